//! buildingSMART's general rules.

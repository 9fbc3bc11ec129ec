//! Changes to one alignment of a model.

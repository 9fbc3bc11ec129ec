//! The schema's own rules.

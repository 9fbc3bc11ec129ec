//! Reference systems.

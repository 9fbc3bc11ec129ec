//! The shapes of products.

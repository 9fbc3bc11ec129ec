//! Stakes and curve tables.

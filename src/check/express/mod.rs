//! The schema's own rules.

use super::rule::Rule;

pub(super) fn rules() -> impl Iterator<Item = &'static Rule> {
    [].iter()
}

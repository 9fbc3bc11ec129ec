//! Keys by which a declaration is found in any letter case, without allocating.

use std::hash::{Hash, Hasher};

use indexmap::Equivalent;

/// A name as the schema spells it.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Name(pub &'static str);

/// A name to look up, whose case does not matter.
pub(super) struct AnyCase<'a>(pub &'a str);

impl Hash for AnyCase<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0
            .bytes()
            .for_each(|byte| state.write_u8(byte.to_ascii_uppercase()));
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        AnyCase(self.0).hash(state);
    }
}

impl Equivalent<Name> for AnyCase<'_> {
    fn equivalent(&self, name: &Name) -> bool {
        self.0.eq_ignore_ascii_case(name.0)
    }
}

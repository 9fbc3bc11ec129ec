//! The identity of an element: IFC's GlobalId, which is BIS's FederationGuid.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use uuid::Uuid;

use crate::error::Error;

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

/// A UUID, written as IFC's 22 characters. The default is nil, which stands for "none yet".
///
/// ```
/// let id: chainage::GlobalId = "018qLdYQlDxm4ZHMU9gytl".parse()?;
/// assert_eq!(id.as_u128(), 0x0123456789abcdef_0123456789abcdef);
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct GlobalId(
    #[cfg_attr(
        test,
        schemars(with = "String", regex(pattern = r"^[0-3][0-9A-Za-z_$]{21}$"))
    )]
    [u8; 16],
);

impl GlobalId {
    /// The id with this UUID.
    pub fn from_u128(uuid: u128) -> Self {
        Self(uuid.to_be_bytes())
    }

    /// The UUID as one number.
    pub fn as_u128(self) -> u128 {
        u128::from_be_bytes(self.0)
    }

    /// An id that depends on `name` alone.
    pub fn from_name(name: &str) -> Self {
        Self::default().derive(name)
    }

    /// An id that depends on this one and `name` alone (a version 5 UUID).
    #[must_use]
    pub fn derive(self, name: impl Display) -> Self {
        Self(Uuid::new_v5(&Uuid::from_bytes(self.0), name.to_string().as_bytes()).into_bytes())
    }

    pub(crate) fn is_nil(&self) -> bool {
        *self == Self::default()
    }

    /// This id, or `fallback` if it is nil.
    pub(crate) fn or_else(self, fallback: impl FnOnce() -> Self) -> Self {
        if self.is_nil() { fallback() } else { self }
    }

    /// The id that `text` spells. A malformed or nil one is replaced by an id derived from the
    /// text.
    pub(crate) fn decode_or_derive(text: &str) -> Self {
        Self::decode(text)
            .filter(|id| !id.is_nil())
            .unwrap_or_else(|| Self::from_name(text))
    }

    /// The stand-in for the `count`th repeat of this id in one file.
    pub(crate) fn repeated(self, count: usize) -> Self {
        self.derive(format_args!("repeat {count}"))
    }

    /// The id that IFC's 22 characters spell, or `None` if `text` is malformed.
    pub(crate) fn decode(text: &str) -> Option<Self> {
        if text.len() != 22 || !matches!(text.as_bytes()[0], b'0'..=b'3') {
            return None;
        }
        let digit = |byte: u8| match byte {
            b'0'..=b'9' => Some(byte - b'0'),
            b'A'..=b'Z' => Some(byte - b'A' + 10),
            b'a'..=b'z' => Some(byte - b'a' + 36),
            b'_' => Some(62),
            b'$' => Some(63),
            _ => None,
        };
        text.bytes()
            .try_fold(0, |sum: u128, byte| {
                Some(sum << 6 | u128::from(digit(byte)?))
            })
            .map(Self::from_u128)
    }

    fn encode(self) -> [u8; 22] {
        let number = self.as_u128();
        std::array::from_fn(|place| DIGITS[(number >> (6 * (21 - place))) as usize & 63])
    }
}

impl FromStr for GlobalId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::decode(text).ok_or_else(|| {
            Error::invalid(format_args!(
                "'{text:.40}' is no GlobalId \
                 (22 characters of 0-9 A-Z a-z _ $, the first from 0 to 3)"
            ))
        })
    }
}

impl Display for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.encode()))
    }
}

impl fmt::Debug for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.encode()
            .into_iter()
            .try_for_each(|byte| f.write_char(byte.into()))
    }
}

impl Serialize for GlobalId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&String::from_utf8_lossy(&self.encode()))
    }
}

impl<'de> Deserialize<'de> for GlobalId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Cow::<str>::deserialize(deserializer)?
            .parse()
            .map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_example_encodes() {
        assert_eq!(
            GlobalId::from_u128(0x0123456789abcdef_0123456789abcdef).to_string(),
            "018qLdYQlDxm4ZHMU9gytl"
        );
    }

    #[test]
    fn malformed_text_is_refused() {
        for text in [
            "",
            "418qLdYQlDxm4ZHMU9gytl",
            "018qLdYQlDxm4ZHMU9gyt",
            "018qLdYQlDxm4ZHMU9gy-l",
        ] {
            assert!(text.parse::<GlobalId>().is_err(), "{text}");
        }
    }
}

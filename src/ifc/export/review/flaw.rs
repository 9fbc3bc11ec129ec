//! One thing that makes an object invalid.

use crate::warning::WarningCode;

/// The characters that an `IfcLabel` or an `IfcIdentifier` may have.
const LONGEST_LABEL: usize = 255;

#[derive(PartialEq)]
pub(super) struct Flaw {
    pub(super) code: WarningCode,
    /// Completes "IfcSignal 'S1' …".
    pub(super) fault: String,
}

impl Flaw {
    pub(super) fn new(code: WarningCode, fault: impl Into<String>) -> Self {
        Self {
            code,
            fault: fault.into(),
        }
    }

    /// The flaw of a `text` that is too long for a label. `what` names the text.
    pub(super) fn of_label(text: &str, what: impl std::fmt::Display) -> Option<Self> {
        // No text has more characters than bytes, which spares counting most.
        let is_long = text.len() > LONGEST_LABEL && text.chars().count() > LONGEST_LABEL;
        is_long.then(|| {
            let fault = format!("has {what} of over {LONGEST_LABEL} characters, IFC's limit");
            Self::new(WarningCode::InvalidValue, fault)
        })
    }
}

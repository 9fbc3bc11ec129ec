//! The kind of a warning, and the macro that makes the rows of the table.

/// Whether a flaw is worth a reader's time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WarningLevel {
    /// A result may be wrong, or something is lost.
    Warning,
    /// The file departs from its standard, but the result is sure and whole.
    Note,
}

/// One kind of flaw. Each row of the table is a constant of this type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WarningCode {
    pub(super) code: &'static str,
    pub(super) level: WarningLevel,
}

impl WarningCode {
    /// The code as users and programs see it.
    pub(crate) fn as_str(self) -> &'static str {
        self.code
    }
}

/// The rows under one heading of the manual.
#[cfg(test)]
pub(super) struct WarningGroup {
    pub(super) heading: &'static str,
    pub(super) rows: &'static [WarningRow],
}

/// One row of the table, as the manual shows it.
#[cfg(test)]
pub(super) struct WarningRow {
    pub(super) kind: WarningCode,
    pub(super) meaning: &'static str,
    pub(super) remedy: &'static str,
}

/// Makes the constants and the manual's rows of a group: a heading, then rows of
/// `Name = Level code, meaning, remedy;`.
macro_rules! warnings {
    ($heading:literal;
     $($name:ident = $level:ident $code:literal, $meaning:literal, $remedy:literal;)*) => {
        #[expect(non_upper_case_globals, reason = "the codes are used like an enum's variants")]
        #[cfg_attr(
            not(feature = "cli"),
            allow(dead_code, reason = "only the command line raises the warnings of queries")
        )]
        impl $crate::warning::code::WarningCode {
            $(#[doc = $meaning]
            pub(crate) const $name: Self = Self {
                code: $code,
                level: $crate::warning::code::WarningLevel::$level,
            };)*
        }

        #[cfg(test)]
        pub(super) const GROUP: $crate::warning::code::WarningGroup =
            $crate::warning::code::WarningGroup {
                heading: $heading,
                rows: &[$($crate::warning::code::WarningRow {
                    kind: $crate::warning::code::WarningCode::$name,
                    meaning: $meaning,
                    remedy: $remedy,
                },)*],
            };
    };
}
pub(super) use warnings;

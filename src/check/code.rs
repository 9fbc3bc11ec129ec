//! The codes of the rules that have no function of their own.

macro_rules! rule_codes {
    ($($variant:ident = $code:literal,)*) => {
        /// A rule that the schema pass or a reader reports as it goes. A test holds these codes
        /// against the table of rules.
        #[derive(Clone, Copy, Debug)]
        pub(super) enum RuleCode {
            $($variant),*
        }

        impl RuleCode {
            #[cfg(test)]
            pub(super) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(super) fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $code),*
                }
            }
        }
    };
}

rule_codes! {
    Unreadable = "unreadable",
    SchemaLabel = "schema-label",
    UncheckedEdition = "unchecked-edition",
    UnknownEntity = "unknown-entity",
    AbstractEntity = "abstract-entity",
    AttributeCount = "attribute-count",
    RequiredAttribute = "required-attribute",
    ValueType = "value-type",
    Select = "select",
    Enumeration = "enumeration",
    AggregateBounds = "aggregate-bounds",
    RepeatedItem = "repeated-item",
    StringLength = "string-length",
    ReferenceType = "reference-type",
    DanglingReference = "dangling-reference",
    MalformedGlobalId = "malformed-global-id",
    DuplicateGlobalId = "duplicate-global-id",
    Unsound = "unsound",
    DoubtfulReading = "doubtful-reading",
}

//! People, addresses, documents, materials and the history of changes.

use crate::check::express::demand::RecordDemand::{Needs, Other, Set, Within};
use crate::check::express::demand::{RecordDemand, RecordRow};
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::Between;

const PRIORITY_IN_PER_CENT: RecordDemand = Within("Priority", Between(0.0, 100.0));

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcApproval.HasIdentifierOrName",
        Set(&["Identifier", "Name"]),
    ),
    (
        "IfcDocumentReference.WR1",
        Other(
            has_name_or_document,
            "A reference has either a Name or a ReferencedDocument.",
            "set one of the two, and unset the other",
        ),
    ),
    (
        "IfcExternalReference.WR1",
        Set(&["Identification", "Location", "Name"]),
    ),
    ("IfcMaterialLayer.NormalizedPriority", PRIORITY_IN_PER_CENT),
    (
        "IfcMaterialProfile.NormalizedPriority",
        PRIORITY_IN_PER_CENT,
    ),
    (
        "IfcOwnerHistory.CorrectChangeAction",
        Other(
            change_is_dated,
            "A ChangeAction that tells of a change has a LastModifiedDate.",
            "set the date, or write .NOCHANGE. or .NOTDEFINED.",
        ),
    ),
    (
        "IfcPerson.IdentifiablePerson",
        Set(&["Identification", "FamilyName", "GivenName"]),
    ),
    (
        "IfcPerson.ValidSetOfNames",
        Needs("MiddleNames", &["FamilyName", "GivenName"]),
    ),
    (
        "IfcPostalAddress.WR1",
        Set(&[
            "InternalLocation",
            "AddressLines",
            "PostalBox",
            "PostalCode",
            "Town",
            "Region",
            "Country",
        ]),
    ),
    (
        "IfcTelecomAddress.MinimumDataProvided",
        Set(&[
            "TelephoneNumbers",
            "FacsimileNumbers",
            "PagerNumber",
            "ElectronicMailAddresses",
            "WWWHomePageURL",
            "MessagingIDs",
        ]),
    ),
];

fn has_name_or_document(reference: JudgedRecord<'_>) -> Option<String> {
    match (reference.has("Name"), reference.has("ReferencedDocument")) {
        (true, true) => Some("has both a Name and a ReferencedDocument".into()),
        (false, false) => Some("has neither a Name nor a ReferencedDocument".into()),
        _ => None,
    }
}

fn change_is_dated(history: JudgedRecord<'_>) -> Option<String> {
    let action = history.word("ChangeAction")?;
    (!matches!(action, "NOTDEFINED" | "NOCHANGE") && !history.has("LastModifiedDate"))
        .then(|| format!("has the ChangeAction {action:.60}, but no LastModifiedDate"))
}

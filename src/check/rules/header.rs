//! Rules for what the header says.

use crate::check::breaches::Breaches;
use crate::check::edition::at_schema_label;
use crate::check::stated::StatedFile;
use crate::error::Error;
use crate::ifc::header_policy::{
    is_add_on_view, is_standard_system, is_standard_time, official_views, stated_views,
};
use crate::schema::Edition;
use crate::step::{Document, Value, header_entity};

const DESCRIPTION: &str = "FILE_DESCRIPTION";
const NAME: &str = "FILE_NAME";

/// The entities of a header, and what messages call their fields.
const FIELDS: [(&str, &[&str]); 3] = [
    (DESCRIPTION, &["description", "implementation level"]),
    (
        NAME,
        &[
            "name",
            "time stamp",
            "author",
            "organization",
            "preprocessor",
            "originating system",
            "authorization",
        ],
    ),
    ("FILE_SCHEMA", &["schema"]),
];

/// `header-values`: no field of the header is unset, and no list empty.
pub(super) fn values(document: &Document, breaches: &mut Breaches) {
    for (entity, names) in FIELDS {
        // A missing entity or a wrong number of fields is a fault of syntax.
        let fields = header_entity(document, entity).filter(|(all, _)| all.len() == names.len());
        let Some((fields, span)) = fields else {
            continue;
        };
        for (name, value) in names.iter().zip(&fields) {
            let fault = match value {
                Value::Unset => "is unset",
                Value::List(items) if items.is_empty() => "is an empty list",
                Value::List(items) if items.contains(&Value::Unset) => "has an unset item",
                _ => continue,
            };
            let error = Error::invalid(format_args!("the {name} of {entity} {fault}"));
            breaches.add(|| error.at(document.bytes(), span.clone()));
        }
    }
}

/// `header-view`: the description names one official view of the edition.
pub(super) fn view(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let edition = file.graph.edition();
    let stated = stated_views(&file.graph.document().header().description);
    if let Some(fault) = view_fault(&stated, edition) {
        let mut error = header_error(file, DESCRIPTION, fault);
        if let [_, ..] = official_views(edition) {
            let views = official_views(edition).join("]` or `ViewDefinition [");
            error = error.advise(format_args!("write `ViewDefinition [{views}]`"));
        }
        breaches.add(|| error);
    }
}

fn view_fault(stated: &[&str], edition: Edition) -> Option<String> {
    let (add_ons, bases): (Vec<&str>, Vec<&str>) =
        stated.iter().partition(|view| is_add_on_view(view));
    let official = official_views(edition);
    match (&bases[..], add_ons.first()) {
        ([], None) => Some("the description names no ViewDefinition".into()),
        ([_, _, ..], _) => Some(format!("the description names {} views", bases.len())),
        // An edition that has no views is reported as a whole.
        ([view], _) if !official.is_empty() && !official.contains(view) => {
            Some(format!("'{view:.60}' is no official view of {edition}"))
        }
        (_, Some(add_on)) if !bases.iter().any(|view| view.contains("CoordinationView")) => {
            Some(format!("'{add_on:.60}' extends only the coordination view"))
        }
        _ => None,
    }
}

/// `header-system`: the originating system is a company, an application and a version.
pub(super) fn originating_system(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let system = &file.graph.document().header().originating_system;
    if !is_standard_system(system) {
        let fault = format!(
            "the originating system '{system:.120}' is not of the form 'Company - Application - 1.2'"
        );
        breaches.add(|| header_error(file, NAME, fault));
    }
}

/// `header-time`: the time stamp is a date and a time in ISO 8601.
pub(super) fn time_stamp(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let time = &file.graph.document().header().time_stamp;
    if !is_standard_time(time) {
        let fault = format!("the time stamp '{time:.60}' is no date and time in ISO 8601");
        breaches.add(|| header_error(file, NAME, fault));
    }
}

/// An error at the header's `entity`.
fn header_error(file: &StatedFile<'_>, entity: &str, message: String) -> Error {
    let document = file.graph.document();
    match header_entity(document, entity) {
        Some((_, span)) => Error::invalid(message).at(document.bytes(), span),
        None => Error::invalid(message),
    }
}

/// `old-edition`: a file with alignments is IFC4X3_ADD2.
pub(super) fn current_edition(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let edition = file.graph.edition();
    if edition == Edition::Add2 || file.alignments.is_empty() {
        return;
    }
    let skipped = if file.nests_layouts() {
        ""
    } else {
        ", and the ALB and ALS rules do not apply to it"
    };
    let error = Error::invalid(format_args!(
        "{edition} is superseded by IFC4X3_ADD2{skipped}"
    ));
    breaches.add(|| at_schema_label(file.graph.document(), error));
}

//! The closing lines of the commands that write a model.

use super::console::Console;
use crate::model::Model;
use crate::report::Report;
use crate::text::counted;

/// "1 alignment, 4 referents, 5 located elements, 9 property sets"
pub(super) fn contents_in_words(model: &Model) -> String {
    let elements = &model.located_elements;
    let referents = elements
        .iter()
        .filter(|element| element.class.is_referent())
        .count();
    let property_sets = model
        .objects()
        .map(|object| object.property_sets.0.len())
        .sum();
    [
        counted(model.alignments.len(), "alignment"),
        counted(referents, "referent"),
        counted(elements.len() - referents, "located element"),
        counted(property_sets, "property set"),
    ]
    .join(", ")
}

/// Says what the reports left out, and returns whether there was anything.
pub(super) fn tell_left_out(console: &Console, reports: &[&Report]) -> bool {
    let left: Vec<_> = reports
        .iter()
        .flat_map(|report| report.left_out())
        .map(|(what, count)| format!("{what} ({count})"))
        .collect();
    if !left.is_empty() {
        console.say(format_args!("left out: {}", left.join(", ")));
    }
    !left.is_empty()
}

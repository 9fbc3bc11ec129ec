//! The units that an existing file needs for properties that are new to it.

use super::edit::Editor;
use super::export::measures::CoherentUnit;
use super::export::store::Store;
use crate::error::Result;
use crate::model::Model;

/// The units of the measures that only the properties of an edited model have.
///
/// A measure that the base uses with no unit stays so, since only its author knows what was meant.
pub(super) struct AddedUnits(Vec<CoherentUnit>);

impl AddedUnits {
    pub(super) fn between(old: &Model, new: &Model) -> Self {
        let [old, new] = [old, new].map(CoherentUnit::used_by);
        Self(new.difference(&old).copied().collect())
    }

    /// Gives the project those of the units that it has none of the same type for.
    pub(super) fn state(&self, editor: &mut Editor<'_>) -> Result<()> {
        let project = editor.graph().instances_of("IfcProject").first().copied();
        let assignments = project.map(|id| editor.readable_references(id, "UnitsInContext"));
        let Some(&[assignment]) = assignments.as_deref().filter(|_| !self.0.is_empty()) else {
            return Ok(());
        };
        let mut units = editor.readable_references(assignment, "Units");
        let stated: Vec<_> = units.iter().filter_map(|&id| editor.get(id).ok()).collect();
        for unit in &self.0 {
            let mut types = stated.iter().map(|known| known.value("UnitType").as_enum());
            if !types.any(|known| known == Some(unit.unit_type)) {
                units.push(editor.add(unit.node())?);
                editor.set_list(assignment, "Units", &units)?;
            }
        }
        Ok(())
    }
}

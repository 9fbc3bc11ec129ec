//! The map conversion of IFC2X3, which has no entity for one.
//!
//! By buildingSMART's guide, two property sets on the site or the project have the attributes of
//! the later entities. Programs differ in the letter case of their names.

use super::stated::StatedConversion;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::ifc::unit_definition::read_scale;
use crate::model::{Crs, Unit};

/// The properties of one set.
#[derive(Default)]
struct MapProperties<'g>(Vec<Entity<'g>>);

/// `None` if the file has no such sets.
pub(super) fn stated_by_sets<'g>(source: &SourceFile<'g>) -> Result<Option<StatedConversion<'g>>> {
    let called = |name: &str| {
        let mut sets = source.sound_instances("IfcPropertySet");
        sets.find(|set| has_name(set, name))
    };
    let Some(record) = called("ePSet_MapConversion") else {
        return Ok(None);
    };
    let numbers = MapProperties::of(&record)?;
    let system = called("ePSet_ProjectedCRS");
    let system = system.map(|set| MapProperties::of(&set)).transpose()?;
    let system = system.unwrap_or_default();
    Ok(Some(StatedConversion {
        crs: Crs {
            name: system.text("Name").or(numbers.text("TargetCRS")),
            description: system.text("Description"),
            geodetic_datum: system.text("GeodeticDatum"),
            vertical_datum: system.text("VerticalDatum"),
            map_projection: system.text("MapProjection"),
            map_zone: system.text("MapZone"),
            well_known_text: None,
        },
        map_unit: numbers.unit("Eastings").or(system.named_unit()),
        origin: [
            numbers.number("Eastings", 0.0)?,
            numbers.number("Northings", 0.0)?,
            numbers.number("OrthogonalHeight", 0.0)?,
        ],
        x_axis: [
            numbers.number("XAxisAbscissa", 1.0)?,
            numbers.number("XAxisOrdinate", 0.0)?,
        ],
        scale: numbers.number("Scale", 1.0)?,
        factors: [1.0; 3],
        record,
    }))
}

fn has_name(entity: &Entity<'_>, name: &str) -> bool {
    let own = entity.text("Name");
    own.is_some_and(|own| own.trim().eq_ignore_ascii_case(name))
}

impl<'g> MapProperties<'g> {
    fn of(set: &Entity<'g>) -> Result<Self> {
        set.follow_all("HasProperties").map(Self)
    }

    fn property(&self, name: &str) -> Option<&Entity<'g>> {
        self.0.iter().find(|property| has_name(property, name))
    }

    fn text(&self, name: &str) -> Option<String> {
        let text = self.property(name)?.text("NominalValue")?;
        (!text.trim().is_empty()).then(|| text.into())
    }

    /// Sets that are filled in by hand often have their numbers as texts.
    fn number(&self, name: &str, default: f64) -> Result<f64> {
        let Some(property) = self.property(name) else {
            return Ok(default);
        };
        let written = self
            .text(name)
            .and_then(|text| text.trim().parse::<f64>().ok());
        match written.filter(|number| number.is_finite()) {
            Some(number) => Ok(number),
            None => Ok(property.optional_real("NominalValue")?.unwrap_or(default)),
        }
    }

    /// The size of a property's own unit.
    fn unit(&self, name: &str) -> Option<f64> {
        let unit = self.property(name)?.follow("Unit").ok()?;
        Some(read_scale(&unit).ok()?.factor)
    }

    /// The size of the unit that the property MapUnit names.
    fn named_unit(&self) -> Option<f64> {
        let name = self.text("MapUnit")?.replace('_', " ");
        Some(name.parse::<Unit>().ok()?.factor)
    }
}

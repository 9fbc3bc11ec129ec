//! The map conversion and its reference system.

use super::node::{Item, Node};
use super::store::Store;
use super::units::length_unit;
use crate::error::Result;
use crate::ifc::extension;
use crate::instance_id::InstanceId;
use crate::model::MapConversion;

/// A scale factor this close to 1 is the rounding of a conversion of units.
const UNSCALED: f64 = 1e-14;

/// `unit` is the size in metres of the file's unit.
pub(super) fn write_map_conversion(
    store: &mut impl Store,
    map: &MapConversion,
    unit: f64,
    context: InstanceId,
) -> Result<()> {
    let crs = store.add(crs_node(map))?;
    store.add(map_conversion_node(map, unit, context, crs))?;
    if let Some(text) = &map.crs.well_known_text {
        store.add(well_known_text_node(text, crs))?;
    }
    Ok(())
}

pub(crate) fn crs_node(map: &MapConversion) -> Node {
    let crs = &map.crs;
    let unnamed = extension::unnamed_crs(crs.well_known_text.is_some());
    Node::new("IfcProjectedCRS")
        .with("Name", crs.name.as_deref().unwrap_or(unnamed))
        .with("Description", crs.description.as_deref())
        .with("GeodeticDatum", crs.geodetic_datum.as_deref())
        .with("VerticalDatum", crs.vertical_datum.as_deref())
        .with("MapProjection", crs.map_projection.as_deref())
        .with("MapZone", crs.map_zone.as_deref())
        .with("MapUnit", length_unit(map.map_unit.factor))
}

pub(crate) fn well_known_text_node(text: &str, crs: InstanceId) -> Node {
    Node::new("IfcWellKnownText")
        .with("WellKnownText", text)
        .with("CoordinateReferenceSystem", Item::reference(crs))
}

/// The conversion from `context` to `crs`. `Scale` converts the file's `unit` to the map's, and the
/// three factors carry any other scale.
pub(crate) fn map_conversion_node(
    map: &MapConversion,
    unit: f64,
    context: InstanceId,
    crs: InstanceId,
) -> Node {
    let [east, north, height] = map.origin.map(|metres| metres / map.map_unit.factor);
    let node = Node::new("IfcMapConversion")
        .with("SourceCRS", Item::reference(context))
        .with("TargetCRS", Item::reference(crs))
        .with("Eastings", east)
        .with("Northings", north)
        .with("OrthogonalHeight", height)
        .with("XAxisAbscissa", map.rotation.cos())
        .with("XAxisOrdinate", map.rotation.sin())
        .with("Scale", unit / map.map_unit.factor);
    let is_scaled = map
        .scale
        .iter()
        .any(|factor| (factor - 1.0).abs() > UNSCALED);
    if !is_scaled {
        return node;
    }
    let [x, y, z] = map.scale;
    let scaled = Node {
        entity: "IfcMapConversionScaled",
        ..node
    };
    scaled
        .with("FactorX", x)
        .with("FactorY", y)
        .with("FactorZ", z)
}

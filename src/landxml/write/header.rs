//! `Units`, `CoordinateSystem`, `Project` and `Application`.

use crate::error::{Error, Hint};
use crate::landxml::element::XmlElement;
use crate::landxml::record::{self, ProjectRecord};
use crate::landxml::units::XmlUnits;
use crate::landxml::zone;
use crate::model::{Crs, MapConversion, Model};
use crate::report::Report;
use crate::warning::WarningCode;

/// The elements that come before the alignments.
pub(super) fn write(
    model: &Model,
    units: XmlUnits,
    report: &mut Report,
) -> Vec<XmlElement<'static>> {
    let map = model.map_conversion.as_ref();
    let system = map.and_then(|map| coordinate_system(map, report));
    let project = project(model, system.as_ref());
    let application = XmlElement::new("Application")
        .with("name", "chainage")
        .with("version", env!("CARGO_PKG_VERSION"));
    let mut elements = vec![units.to_xml()];
    elements.extend(system);
    elements.extend([project, application]);
    elements
}

fn project(model: &Model, coordinate_system: Option<&XmlElement<'_>>) -> XmlElement<'static> {
    let record = ProjectRecord {
        global_id: model.project.global_id,
        map_conversion: model.map_conversion.clone(),
    };
    let feature = record::feature(&record, &record::project_subject(coordinate_system));
    XmlElement::new("Project")
        .with("name", model.project.name.as_deref().unwrap_or_default())
        .with_optional("desc", model.project.description.as_ref())
        .with_children([feature])
}

/// `None` if the coordinates that are written are not the map's.
fn coordinate_system(map: &MapConversion, report: &mut Report) -> Option<XmlElement<'static>> {
    if record::file_frame(map).is_none() {
        report.warn(WarningCode::MapScale, || {
            Error::invalid(
                "the map conversion has a scale, so project coordinates are written, \
                 with no CoordinateSystem",
            )
            .hint(Hint::WriteOnMap)
        });
        return None;
    }
    let crs = &map.crs;
    let (datum, zone) = zone::of_system(crs, epsg_code(crs));
    let system = XmlElement::new("CoordinateSystem")
        .with_optional("name", crs.name.as_ref())
        .with_optional("epsgCode", epsg_code(crs))
        .with_optional("desc", crs.description.as_ref())
        .with_optional("ogcWktCode", crs.well_known_text.as_ref())
        .with_optional("horizontalDatum", datum)
        .with_optional(zone::ZONE, zone)
        .with_optional("verticalDatum", crs.vertical_datum.as_ref());
    Some(system)
}

fn epsg_code(crs: &Crs) -> Option<u32> {
    let name = crs.name.as_ref()?.to_uppercase();
    name.strip_prefix("EPSG:")?.trim().parse().ok()
}

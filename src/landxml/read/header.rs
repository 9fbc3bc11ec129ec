//! What a file says of itself: its edition, `Application`, `Project` and `CoordinateSystem`.

use crate::landxml::element::XmlElement;
use crate::landxml::record::{self, ProjectRecord, RecordStatus};
use crate::landxml::units::XmlUnits;
use crate::landxml::zone::{self, ZONE};
use crate::model::{Crs, MapConversion, Model, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// The version of LandXML. InfraModel, the Finnish subset, is known by its namespace.
pub(super) fn edition(root: &XmlElement<'_>) -> Option<String> {
    let version = root.attribute("version")?;
    let namespace = root.attribute("xmlns").unwrap_or_default();
    if namespace.contains("inframodel") {
        Some(format!("{version} (InfraModel)"))
    } else {
        Some(version.into())
    }
}

/// The name and version of the program that wrote the file.
pub(super) fn exporter(root: &XmlElement<'_>) -> Option<String> {
    let application = root.child("Application")?;
    let name = application.attribute("name")?;
    match application.attribute("version") {
        Some(version) => Some(format!("{name} {version}")),
        None => Some(name.into()),
    }
}

/// A model with the file's project, units and reference system, and no alignments yet.
pub(super) fn empty_model(root: &XmlElement<'_>, units: XmlUnits, report: &mut Report) -> Model {
    let system = root.child("CoordinateSystem");
    let mut model = Model::default();
    model.units = units.to_model();
    model.map_conversion = system.and_then(|system| map_conversion(system, units, report));
    let Some(project) = root.child("Project") else {
        return model;
    };
    model.project.name = project.string("name");
    model.project.description = project.string("desc");
    let status = record::find::<ProjectRecord>(project, || record::project_subject(system));
    if let RecordStatus::Valid(record) = status {
        model.project.global_id = record.global_id;
        model.map_conversion = record.map_conversion;
    }
    model
}

/// LandXML's coordinates are the map's, so the conversion only names the reference system.
fn map_conversion(
    system: &XmlElement<'_>,
    units: XmlUnits,
    report: &mut Report,
) -> Option<MapConversion> {
    if let Ok(Some(angle)) = system.number("rotationAngle")
        && angle != 0.0
    {
        report.warn(WarningCode::RotationAngle, || {
            system.error(
                "rotationAngle is not applied, as LandXML gives it no centre; \
                 coordinates are kept as they are",
            )
        });
    }
    let crs = crs(system);
    (crs != Crs::default()).then(|| MapConversion {
        crs,
        map_unit: Unit::length(units.length),
        ..Default::default()
    })
}

/// The EPSG code names the system if there is one, or a zone that has one. The file's name for the
/// system then describes it.
fn crs(system: &XmlElement<'_>) -> Crs {
    let datum = first_of(system, ["horizontalDatum", "datum"]);
    let zone = system.attribute(ZONE);
    let zone = zone.filter(|text| zone::is_zone(datum.as_deref(), text));
    let zone_code = zone.and_then(|zone| zone::code(datum.as_deref(), zone));
    let stated_name = first_of(system, ["name", ZONE]);
    let code = epsg_name(system).or(zone_code.map(|code| format!("EPSG:{code}")));
    let (name, description) = match code {
        Some(code) => (Some(code), stated_name),
        None => (stated_name, None),
    };
    Crs {
        name,
        description: system.string("desc").or(description),
        geodetic_datum: datum,
        vertical_datum: first_of(system, ["verticalDatum", "verticalCoordinateSystemName"]),
        map_zone: zone.map(String::from),
        well_known_text: system.string("ogcWktCode"),
        ..Crs::default()
    }
}

/// A name such as `EPSG:25832`. The attribute may have a prefix of its own, and 0 means no code.
fn epsg_name(system: &XmlElement<'_>) -> Option<String> {
    let stated = system.attribute("epsgCode")?.trim();
    match stated.trim_start_matches(|c: char| !c.is_ascii_digit()) {
        "" | "0" => None,
        code => Some(format!("EPSG:{code}")),
    }
}

fn first_of(element: &XmlElement<'_>, attributes: [&str; 2]) -> Option<String> {
    attributes.iter().find_map(|name| element.string(name))
}

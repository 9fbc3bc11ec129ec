//! The iModel's place on Earth, from the map conversion.

use serde_json::{Value, json};

use crate::crs::Reprojection;
use crate::error::{Error, ErrorCode, Result};
use crate::itwin::earth::{
    COORDINATE_SYSTEM, ECEF_LOCATION, EcefLocation, GridSimilarity, ProjectArea,
};
use crate::model::Network;
use crate::report::Report;
use crate::warning::WarningCode;

/// A miss of more metres than this shows against aerial images.
const VISIBLE_MISS: f64 = 1.0;

/// The members of the file that geolocate the iModel. If there are none, `report` says why.
pub(super) fn members(network: &Network<'_>, report: &mut Report) -> Vec<(&'static str, Value)> {
    if network.model.map_conversion.is_none() {
        report.warn(WarningCode::NoGeolocation, || {
            Error::invalid("there is no map conversion, so the iModel will not be geolocated")
        });
        return Vec::new();
    }
    geolocate(network, report).unwrap_or_else(|cause| {
        report.warn(WarningCode::NotGeolocated, || {
            Error::invalid(format_args!(
                "the iModel will not be geolocated: {}",
                cause.message()
            ))
            .coded(ErrorCode::ReferenceSystem)
            .advise("the map conversion is kept in jsonProperties, which only chainage reads")
        });
        Vec::new()
    })
}

fn geolocate(network: &Network<'_>, report: &mut Report) -> Result<Vec<(&'static str, Value)>> {
    let reprojection = Reprojection::new(network.model, None, report)?;
    reprojection.check_place(network, report)?;
    let area = ProjectArea::of(network);
    let location = EcefLocation::touching(&reprojection, area.centre)?;
    // An iModel's z is up, so the axes of a left-handed grid would turn it upside down.
    if !location.is_upright_at(area.centre) {
        return Err(Error::invalid(format_args!(
            "{} mirrors the project, or cannot hold it",
            reprojection.name()
        )));
    }
    let miss = location.miss_in_plan(&reprojection, &area.probes);
    if miss > VISIBLE_MISS {
        report.warn(WarningCode::FlatGeolocation, || {
            Error::invalid(format_args!(
                "the iModel's ECEF location is a plane, which puts the ends of the project \
                 {miss:.1} m from their place on the map"
            ))
        });
    }
    let mut members = vec![(ECEF_LOCATION, location.write())];
    members.extend(coordinate_system(&reprojection).map(|props| (COORDINATE_SYSTEM, props)));
    Ok(members)
}

/// The system by its EPSG code, if it has one and the map conversion is a similarity.
fn coordinate_system(reprojection: &Reprojection) -> Option<Value> {
    let similarity =
        GridSimilarity::of(reprojection.conversion())?.write(reprojection.unit().factor);
    Some(json!({
        "horizontalCRS": {"epsg": reprojection.code()?},
        "verticalCRS": {"id": "GEOID"},
        "additionalTransform": {"helmert2DWithZOffset": similarity},
    }))
}

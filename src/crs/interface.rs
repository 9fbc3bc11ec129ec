//! What the other layers ask of reference systems.

use crate::error::{Error, Result};
use crate::model::{Crs, GlobalId, MapConversion, Network, Unit};
use crate::report::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CrsKind {
    Projected,
    Geographic2d,
    Geographic3d,
    Geocentric,
    Vertical,
    Compound,
    Engineering,
}

impl std::fmt::Display for CrsKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{self:?}")
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct EpsgEntry {
    pub(crate) code: u32,
    pub(crate) name: &'static str,
    pub(crate) kind: CrsKind,
    pub(crate) is_deprecated: bool,
    pub(crate) unit: Option<f64>,
    pub(crate) parts: Option<[u32; 2]>,
}

pub(crate) struct Misplacement {
    pub(crate) alignment: GlobalId,
    pub(crate) message: String,
}

pub(crate) fn epsg_entry(_: u32) -> Option<EpsgEntry> {
    None
}

pub(crate) fn system_unit(_: &Crs) -> Option<Unit> {
    None
}

pub(crate) fn map_for_output(
    network: &Network<'_>,
    _: Option<&str>,
    _: &mut Report,
) -> Result<MapConversion> {
    let map = network.model.map_conversion.clone();
    map.ok_or_else(|| Error::query("the file has no map conversion"))
}

pub(crate) fn warn_of_place(_: &Network<'_>, _: &MapConversion, _: &mut Report) {}

pub(crate) fn on_grid(map: &MapConversion, _: &mut Report) -> MapConversion {
    map.clone()
}

pub(crate) fn japanese_zone_code(_: &str, _: &str) -> Option<u32> {
    None
}

pub(crate) fn misplacements(_: &Network<'_>) -> Vec<Misplacement> {
    Vec::new()
}

pub(crate) fn same_system(a: &Crs, b: &Crs) -> Option<bool> {
    Some(a.name.as_ref()? == b.name.as_ref()?)
}

//! The data of a page, as its script reads them. `page/data.js` describes each field.

use serde::Serialize;

use super::elements::{PageElement, PageSheet};
use super::findings::FindingGroup;
use super::lines::PageLine;
use crate::model::{MapConversion, Unit};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PageData<'m> {
    pub(super) project: Option<&'m str>,
    pub(super) file_name: Option<&'m str>,
    pub(super) unit: PageUnit<'m>,
    pub(super) map: Option<PageMap<'m>>,
    /// The index in `lines` of the alignment that the page opens on.
    pub(super) first_line: usize,
    pub(super) lines: Vec<PageLine<'m>>,
    pub(super) elements: Vec<PageElement<'m>>,
    pub(super) sheets: Vec<PageSheet>,
    pub(super) warnings: &'m [FindingGroup],
    pub(super) findings: Option<&'m [FindingGroup]>,
}

/// A unit in which the page shows lengths.
#[derive(Serialize)]
pub(super) struct PageUnit<'m> {
    symbol: &'m str,
    factor: f64,
    metric: bool,
}

/// The conversion from project coordinates to the map's.
#[derive(Serialize)]
pub(super) struct PageMap<'m> {
    name: Option<&'m str>,
    unit: PageUnit<'m>,
    origin: [f64; 3],
    rotation: f64,
    scale: [f64; 3],
}

impl<'m> From<&'m Unit> for PageUnit<'m> {
    fn from(unit: &'m Unit) -> Self {
        Self {
            symbol: unit.symbol(),
            factor: unit.factor,
            metric: unit.is_metric(),
        }
    }
}

impl<'m> From<&'m MapConversion> for PageMap<'m> {
    fn from(map: &'m MapConversion) -> Self {
        Self {
            name: map.crs.name.as_deref(),
            unit: PageUnit::from(&map.map_unit),
            origin: map.origin,
            rotation: map.rotation,
            scale: map.scale,
        }
    }
}

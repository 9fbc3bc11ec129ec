//! Layers, each named for an alignment and for what it shows of it, as in `Main line-Plan`.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::text::DxfEncoding;
use crate::model::{GlobalId, Network};

/// The characters that AutoCAD bars from the name of a layer, and the caret, which escapes others.
const BARRED: &str = "<>/\\\":;?*|,=`^";

/// Stands between the alignment and the content, and so is in no content.
const SEPARATOR: char = '-';

/// The most bytes for the alignment and for the content. With a number that tells alignments apart,
/// they stay under AutoCAD's 255.
const ALIGNMENT_BYTES: usize = 150;
const CONTENT_BYTES: usize = 80;

/// AutoCAD's numbers for colours. White turns black on a light ground.
pub(super) const WHITE: i32 = 7;
const RED: i32 = 1;
const GREEN: i32 = 3;
const MAGENTA: i32 = 6;
const GREY: i32 = 8;
const ORANGE: i32 = 30;
const AZURE: i32 = 150;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct DxfLayer<'m> {
    pub(super) alignment: GlobalId,
    pub(super) content: LayerContent<'m>,
}

/// What a layer shows of its alignment.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LayerContent<'m> {
    Name,
    Plan,
    Spatial,
    NoProfile,
    Ticks,
    StationLabels,
    MainPoints,
    MainPointLabels,
    /// The located elements of one IFC class.
    Elements(&'m str),
    ElementLabels(&'m str),
}

impl LayerContent<'_> {
    fn name(self) -> String {
        match self {
            Self::Name => "Name".into(),
            Self::Plan => "Plan".into(),
            Self::Spatial => "3D".into(),
            Self::NoProfile => "No profile".into(),
            Self::Ticks => "Stations".into(),
            Self::StationLabels => "Station labels".into(),
            Self::MainPoints => "Main points".into(),
            Self::MainPointLabels => "Main point labels".into(),
            Self::Elements(class) => class.replace(SEPARATOR, "_"),
            Self::ElementLabels(class) => format!("{} labels", class.replace(SEPARATOR, "_")),
        }
    }

    fn colour(self) -> i32 {
        match self {
            Self::Name | Self::Plan => RED,
            Self::Spatial => MAGENTA,
            Self::NoProfile => GREY,
            Self::Ticks | Self::StationLabels => WHITE,
            Self::MainPoints | Self::MainPointLabels => AZURE,
            Self::Elements("IfcReferent") | Self::ElementLabels("IfcReferent") => ORANGE,
            Self::Elements(_) | Self::ElementLabels(_) => GREEN,
        }
    }
}

/// A layer as the file states it.
pub(super) struct LayerRecord {
    pub(super) name: Vec<u8>,
    pub(super) colour: i32,
}

/// The layers of one drawing. No two have the same name, in any letter case.
pub(super) struct LayerTable<'m> {
    pub(super) records: Vec<LayerRecord>,
    positions: FxHashMap<DxfLayer<'m>, usize>,
}

impl<'m> LayerTable<'m> {
    pub(super) fn new(
        used: &IndexSet<DxfLayer<'m>>,
        network: &Network<'_>,
        encoding: DxfEncoding,
    ) -> Self {
        let alignments = alignment_names(network, encoding);
        let mut records = Vec::new();
        let mut by_name = FxHashMap::default();
        let mut positions = FxHashMap::default();
        for &layer in used {
            let alignment = alignments.get(&layer.alignment).map_or("", String::as_str);
            let content = legal(&layer.content.name(), CONTENT_BYTES, encoding);
            let name = format!("{alignment}{SEPARATOR}{content}");
            // A class that is spelt in two ways has one layer.
            let position = *by_name.entry(without_case(&name)).or_insert_with(|| {
                records.push(LayerRecord {
                    name: encoding.encode(&name),
                    colour: layer.content.colour(),
                });
                records.len() - 1
            });
            positions.insert(layer, position);
        }
        Self { records, positions }
    }

    /// The name of a layer that is in use.
    pub(super) fn name(&self, layer: DxfLayer<'m>) -> &[u8] {
        let position = self.positions.get(&layer);
        position.map_or(b"0", |&position| &self.records[position].name)
    }
}

/// What the layers of each alignment start with. A name that is taken gets a number.
fn alignment_names(network: &Network<'_>, encoding: DxfEncoding) -> FxHashMap<GlobalId, String> {
    let mut taken = FxHashSet::default();
    let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
    let mut names = FxHashMap::default();
    for line in network.centrelines() {
        let id = line.alignment.global_id;
        let own = line.alignment.name.as_deref().unwrap_or_default();
        let own = Some(legal(own, ALIGNMENT_BYTES, encoding)).filter(|own| !own.is_empty());
        let own = own.unwrap_or_else(|| id.to_string());
        let number = numbers.entry(without_case(&own)).or_insert(1);
        let mut name = own.clone();
        while !taken.insert(without_case(&name)) {
            *number += 1;
            name = format!("{own} ({number})");
        }
        names.insert(id, name);
    }
    names
}

/// `name` with only the characters that a layer may have, in at most `bytes`.
fn legal(name: &str, bytes: usize, encoding: DxfEncoding) -> String {
    let name = name.trim().replace(|c| BARRED.contains(c), "_");
    let name = name.replace(|c: char| c.is_control(), " ");
    encoding.start_of(name.trim(), bytes).trim_end().into()
}

/// Both ways, since some letters have one form in one case and two in the other.
fn without_case(name: &str) -> String {
    name.to_uppercase().to_lowercase()
}

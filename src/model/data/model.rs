//! The root of the data: a project and everything in it.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::alignment::Alignment;
use super::baseline::{Baseline, Listed, ModelHeader, SourceKind};
use super::element::Element;
use super::global_id::GlobalId;
use super::located::LocatedElement;
use super::map::MapConversion;
use super::object::Object;
use super::project::Project;
use super::shared_set::SharedSets;
use super::units::Units;
use super::version::{FormatName, Version};

/// Alignments and what lies along them. Every format converts to and from it.
///
/// A model is plain data, in metres and radians. Edit the fields, then call [`Model::network`] to
/// check and evaluate them. One that was read from a file also remembers what it was then, so that
/// writing it onto a base changes only what has been edited.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Model {
    pub(in crate::model) format: FormatName,
    pub(in crate::model) version: Version,
    /// The project that everything belongs to.
    #[serde(default)]
    pub project: Project,
    /// The source's units, for display and export only.
    #[serde(default)]
    pub units: Units,
    /// Where project coordinates lie on a map.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub map_conversion: Option<MapConversion>,
    /// Alignment types and the types of elements.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<Element>,
    /// Named sets of design alignments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub design_alignments: Vec<Element>,
    /// Elements with no linear location of their own: the spatial structure, and whatever the
    /// others refer to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub elements: Vec<Element>,
    /// The alignments, which are BIS's linear elements.
    #[serde(default)]
    pub alignments: Vec<Alignment>,
    /// Everything that lies along an alignment, referents included.
    #[serde(default)]
    pub located_elements: Vec<LocatedElement>,
    /// Sets that many objects have. Reading the file gives them to their objects.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(in crate::model) shared_property_sets: Vec<SharedSets>,
    #[serde(default, skip_serializing_if = "Baseline::is_empty")]
    pub(crate) baseline: Baseline,
}

impl Model {
    /// An empty model in metres, for a project of this name.
    pub fn new(name: &str) -> Self {
        let global_id = GlobalId::from_name(name).derive("project");
        Self {
            project: Project {
                global_id,
                name: Some(name.into()),
                description: None,
            },
            ..Self::default()
        }
    }

    /// The alignment with this id. [`Network::centreline_of`](crate::Network::centreline_of) gives
    /// it ready to be evaluated.
    pub fn alignment(&self, id: GlobalId) -> Option<&Alignment> {
        self.alignments.iter().find(|line| line.global_id == id)
    }

    /// The alignment with this id, to be edited.
    pub fn alignment_mut(&mut self, id: GlobalId) -> Option<&mut Alignment> {
        self.alignments.iter_mut().find(|line| line.global_id == id)
    }

    /// Makes the model forget what it was when it was read. Writing it onto a base then takes
    /// whatever differs from the base as an edit, and removes whatever the model lacks.
    pub fn forget_baseline(&mut self) {
        self.baseline = Baseline::default();
    }

    /// Remembers the model as it is now, having just been read from `source`.
    pub(crate) fn set_baseline(&mut self, source: SourceKind) {
        let original = self.baseline.original || source == SourceKind::Tables;
        self.baseline = self.as_baseline(source);
        self.baseline.original = original;
    }

    /// Remembers that a model file has version 1, if so, since it is written as a later one.
    pub(crate) fn remember_version(&mut self) {
        if self.version.is_first {
            self.baseline.source.get_or_insert(SourceKind::Version1);
        }
    }

    pub(crate) fn as_baseline(&self, source: SourceKind) -> Baseline {
        let mut baseline = Baseline::new(source, &self.header());
        baseline.add(&self.types);
        baseline.add(&self.design_alignments);
        baseline.add(&self.elements);
        baseline.add(&self.alignments);
        baseline.add(&self.located_elements);
        baseline
    }

    pub(crate) fn header(&self) -> ModelHeader {
        ModelHeader {
            project: self.project.clone(),
            units: self.units.clone(),
            map_conversion: self.map_conversion.clone(),
        }
    }

    pub(crate) fn set_header(&mut self, header: ModelHeader) {
        self.project = header.project;
        self.units = header.units;
        self.map_conversion = header.map_conversion;
    }

    /// The class and name of each chosen object, the linear ones first.
    pub(crate) fn titles(
        &self,
        is_chosen: impl Fn(GlobalId) -> bool,
    ) -> IndexMap<GlobalId, String> {
        titles_of(&self.alignments, &is_chosen)
            .chain(titles_of(&self.located_elements, &is_chosen))
            .chain(titles_of(&self.elements, &is_chosen))
            .chain(titles_of(&self.design_alignments, &is_chosen))
            .chain(titles_of(&self.types, &is_chosen))
            .collect()
    }

    /// Every type, set of design alignments, element, alignment and located element, in that order.
    pub(crate) fn objects(&self) -> impl Iterator<Item = Object<'_>> {
        let plain = self
            .types
            .iter()
            .chain(&self.design_alignments)
            .chain(&self.elements)
            .map(Element::object);
        plain
            .chain(self.alignments.iter().map(Alignment::object))
            .chain(self.located_elements.iter().map(LocatedElement::object))
    }
}

fn titles_of(
    list: &[impl Listed],
    is_chosen: impl Fn(GlobalId) -> bool,
) -> impl Iterator<Item = (GlobalId, String)> {
    let items = list.iter().map(|item| (item.common().global_id, item));
    let chosen = items.filter(move |(id, _)| is_chosen(*id));
    chosen.map(|(id, item)| (id, item.title()))
}

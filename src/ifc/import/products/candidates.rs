//! Finds the products that lie along an alignment, or may.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::inputs::ProductInputs;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::extension::ExtentMark;
use crate::ifc::import::alignments::{AlignmentIndex, Alignments};
use crate::ifc::import::placements::{AlignmentPlace, CartesianFrames, Placements, WorldPlacement};
use crate::ifc::import::records::{ObjectRecord, PropertyCache, basis_curve_of, object_placement};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{AlignmentStation, Basis};
use crate::report::Report;
use crate::threads::Spread;
use crate::warning::WarningCode;

/// Products that one thread reads at a time. They share equal property sets.
const CHUNK: usize = 512;

/// From a segment up to its alignment: the segment, its layout and the alignment.
const NESTING_LEVELS: usize = 3;

/// A product that is, or may turn out to be, a located element.
pub(super) struct ProductCandidate {
    pub object: ObjectRecord,
    pub is_referent: bool,
    /// Where the product lies. At first, this is where its own placement puts it.
    pub place: Option<AlignmentPlace>,
    /// Whether nothing in the file shows that `place` is right.
    pub is_place_guessed: bool,
    /// The end of its placement's span.
    pub span_end: Option<Box<AlignmentPlace>>,
    /// The origin of its placement, in project coordinates.
    pub origin: Option<DVec3>,
    /// From the product's coordinates to the project's, if it has a sound placement that gives it
    /// no `place`.
    pub world: Option<DAffine3>,
    /// The alignment that a relationship ties the product to.
    pub tie: Option<AlignmentTie>,
    /// The referents that position the product, in order of number.
    pub referents: SmallVec<[InstanceId; 2]>,
    /// What a referent says of the stations: at first its word, and then what the count makes of
    /// it.
    pub stationing: Option<AlignmentStation>,
    /// For a referent whose Station is a relative measure, the post that it is measured from.
    pub post: Option<InstanceId>,
    /// Set for a referent that marks one end of a product's shape.
    pub extent_mark: Option<ExtentMark>,
}

impl ProductCandidate {
    /// A plan that is shared belongs to the parent. This moves a place on such a plan to the child
    /// that the product is tied to.
    pub(super) fn follow_tie(&mut self, alignments: &Alignments) {
        let (Some(place), Some(tie)) = (&mut self.place, self.tie) else {
            return;
        };
        let child = &alignments.drafts[tie.alignment];
        let shares_plan = child.parent == Some(place.alignment) && !child.has_own_plan();
        if shares_plan
            && place.basis == Basis::Plan
            && child.variant.is_none()
            && child.curves.is_some()
        {
            place.alignment = tie.alignment;
        }
    }
}

/// A relationship between a product and an alignment.
#[derive(Clone, Copy)]
pub(super) struct AlignmentTie {
    pub alignment: AlignmentIndex,
    /// Whether the alignment itself nests the product, as it should its own referents.
    pub is_nested: bool,
}

/// The candidates in file order, with those of unknown entities last.
pub(super) fn find(inputs: ProductInputs<'_>, report: &mut Report) -> Vec<ProductCandidate> {
    let ProductInputs {
        source,
        alignments,
        placements,
        ..
    } = inputs;
    if alignments.drafts.is_empty() && !placements.may_be_linear {
        return Vec::new();
    }

    let mut ids = source.graph.instances_of("IfcProduct");
    ids.retain(|&id| alignments.index_of(id).is_none() && !source.is_a(id, "IfcLinearElement"));
    ids.extend(located_unknowns(source, placements));
    let reader = CandidateReader { inputs };
    let chunks: Vec<_> = ids
        .par_chunks(CHUNK)
        .spread(1)
        .map(|chunk| reader.read_chunk(chunk))
        .collect();
    let mut candidates = Vec::with_capacity(chunks.iter().map(|(found, _)| found.len()).sum());
    for (found, own_report) in chunks {
        candidates.extend(found);
        report.absorb(own_report);
    }
    candidates
}

/// An instance of an entity that no edition has is a product if it names a located placement.
fn located_unknowns(source: &SourceFile<'_>, placements: &Placements) -> Vec<InstanceId> {
    let graph = source.graph;
    let document = graph.document();
    if document
        .type_names()
        .all(|name| graph.schema().entity(name).is_some())
    {
        return Vec::new();
    }
    let mut is_unknown: FxHashMap<usize, bool> = FxHashMap::default();
    let unknown = document.slots().filter(|&slot| {
        let of_type = is_unknown.entry(document.type_index(slot));
        *of_type.or_insert_with(|| graph.type_at(slot).is_none())
    });
    unknown
        .map(|slot| document.id(slot))
        .filter(|&id| source.mentions(id, |other| placements.located.contains(&other)))
        .collect()
}

/// Reads one product at a time, from any thread.
struct CandidateReader<'a> {
    inputs: ProductInputs<'a>,
}

impl<'a> CandidateReader<'a> {
    fn read_chunk(&self, ids: &[InstanceId]) -> (Vec<ProductCandidate>, Report) {
        let mut found = Vec::with_capacity(ids.len());
        let mut cache = PropertyCache::default();
        let mut frames = self.inputs.placements.frames(self.inputs.source);
        let mut report = Report::default();
        for &id in ids {
            match self.read(id, &mut cache, &mut frames, &mut report) {
                Ok(candidate) => found.extend(candidate),
                Err(error) => report.skip(error),
            }
        }
        (found, report)
    }

    /// `None` for a product that has nothing to do with any alignment. Its flaws do not matter.
    fn read(
        &self,
        id: InstanceId,
        cache: &mut PropertyCache,
        frames: &mut CartesianFrames<'_>,
        report: &mut Report,
    ) -> Result<Option<ProductCandidate>> {
        let is_referent = self.inputs.source.is_a(id, "IfcReferent");
        let referents = self.positioning_referents(id);
        // These are candidates whatever their placement.
        let is_wanted = is_referent || !referents.is_empty();
        let entity = match self.inputs.source.graph.get(id) {
            Ok(entity) => entity,
            Err(error) if is_wanted || self.mentions_located(id) => return Err(error),
            Err(_) => return Ok(None),
        };
        let placement = object_placement(&entity);
        if let Some(lost) = placement.filter(|placement| self.is_lost(&entity, *placement)) {
            self.report_lost(&entity, lost, report)?;
            return Ok(None);
        }
        // A placement that is not located gives only coordinates, and is an error only on a
        // referent.
        let unlocated = placement.filter(|placement| !self.is_located(*placement));
        let placement = placement.filter(|_| is_referent || unlocated.is_none());
        let is_wanted = is_wanted || placement.is_some();
        let world = unlocated
            .filter(|_| is_wanted || self.is_positioned_element(&entity))
            .and_then(|placement| frames.world(placement));
        if !is_wanted && world.is_none() {
            return Ok(None);
        }
        // A referent cannot stand on an alignment of no length, but may give its start station.
        let on_empty = placement
            .filter(|_| is_referent)
            .and_then(|id| self.empty_alignment(id));
        let placement = placement.filter(|_| on_empty.is_none());
        let evaluated = self.evaluated(&entity, placement)?;
        let span_end = placement.and_then(|id| self.inputs.placements.span_ends.get(&id));
        let object = ObjectRecord::read(self.inputs.records, &entity, cache)?;
        Ok(Some(ProductCandidate {
            extent_mark: is_referent.then(|| extent_mark(&object)).flatten(),
            object,
            is_referent,
            place: evaluated.and_then(|evaluated| evaluated.place),
            is_place_guessed: false,
            span_end: span_end.filter(|_| !is_referent).copied().map(Box::new),
            origin: evaluated.map(|evaluated| evaluated.world.translation),
            world,
            tie: self.tie(id, is_referent).or(on_empty),
            referents,
            stationing: None,
            post: None,
        }))
    }

    fn positioning_referents(&self, product: InstanceId) -> SmallVec<[InstanceId; 2]> {
        let source = self.inputs.source;
        let mut referents: SmallVec<[InstanceId; 2]> = source
            .relating(LinkKind::Positions, product)
            .filter(|other| *other != product && source.is_a(*other, "IfcReferent"))
            .collect();
        referents.sort_unstable();
        referents.dedup();
        referents
    }

    /// Whether an alignment positions a product that is an element. It also positions the facility
    /// that it serves, but that as a whole.
    fn is_positioned_element(&self, product: &Entity<'_>) -> bool {
        let positioning = self
            .inputs
            .source
            .relating(LinkKind::Positions, product.id());
        self.first_alignment(positioning).is_some() && product.is_a("IfcElement")
    }

    fn is_located(&self, placement: InstanceId) -> bool {
        self.inputs.placements.located.contains(&placement)
    }

    fn mentions_located(&self, product: InstanceId) -> bool {
        let source = self.inputs.source;
        source.mentions(product, |other| self.is_located(other))
    }

    /// Whether a product's placement is missing, and may have been a linear one.
    fn is_lost(&self, product: &Entity<'_>, placement: InstanceId) -> bool {
        self.inputs.placements.may_be_linear
            && product.entity_type().is_some()
            && !self.inputs.source.is_a(placement, "IfcObjectPlacement")
    }

    /// A lost placement is an error, but for a site or a whole facility that nothing positions.
    /// Those hold what lies along alignments, and do not lie along one themselves.
    fn report_lost(
        &self,
        product: &Entity<'_>,
        placement: InstanceId,
        report: &mut Report,
    ) -> Result<()> {
        let error = product.error(format_args!(
            "the placement {placement} of {} is not in the file, or is no placement",
            label(product)
        ));
        let source = self.inputs.source;
        let mut positioning = source.relating(LinkKind::Positions, product.id());
        let is_positioned = positioning.next().is_some();
        if is_positioned || !(product.is_a("IfcSite") || product.is_a("IfcFacility")) {
            return Err(error);
        }
        report.warn(WarningCode::BrokenRecord, || error);
        Ok(())
    }

    /// The alignment of a placement that has failed because the alignment has no length.
    fn empty_alignment(&self, placement: InstanceId) -> Option<AlignmentTie> {
        let evaluated = self.inputs.placements.evaluated.get(&placement)?;
        evaluated.as_ref().err()?;
        let curve = basis_curve_of(self.inputs.source, placement)?;
        let alignment = self.inputs.alignments.owner_of(curve)?.alignment;
        self.inputs
            .draft(alignment)
            .is_empty
            .then_some(AlignmentTie {
                alignment,
                is_nested: false,
            })
    }

    fn evaluated(
        &self,
        product: &Entity<'_>,
        placement: Option<InstanceId>,
    ) -> Result<Option<&'a WorldPlacement>> {
        match placement.and_then(|placement| self.inputs.placements.evaluated.get(&placement)) {
            Some(Ok(evaluated)) => Ok(Some(evaluated)),
            Some(Err(error)) => Err(error.clone().context(label(product))),
            None => Ok(None),
        }
    }

    /// The alignment that nests a product or, failing that, is on either side of an
    /// `IfcRelPositions` with it.
    fn tie(&self, product: InstanceId, is_referent: bool) -> Option<AlignmentTie> {
        let source = self.inputs.source;
        let nesting = self.first_alignment(source.relating(LinkKind::Nests, product));
        let positioning = source.relating(LinkKind::Positions, product);
        let positioned = source.related(LinkKind::Positions, product);
        let mut alignment = nesting.or_else(|| self.first_alignment(positioning.chain(positioned)));
        if alignment.is_none() && is_referent {
            // Exporters that aggregate an alignment's layouts do the same with its referents.
            let aggregating = self.first_alignment(source.relating(LinkKind::Aggregates, product));
            let aggregating = aggregating.filter(|_| !source.is_as_in_version_1);
            alignment = aggregating.or_else(|| self.alignment_above_layout(product));
        }
        Some(AlignmentTie {
            alignment: alignment?,
            is_nested: nesting.is_some(),
        })
    }

    /// Some programs nest a referent in a layout, or in a segment of one.
    fn alignment_above_layout(&self, referent: InstanceId) -> Option<AlignmentIndex> {
        let owners = |part: InstanceId| self.inputs.source.relating(LinkKind::Nests, part);
        owners(referent)
            .filter(|part| self.inputs.source.is_a(*part, "IfcLinearElement"))
            .find_map(|part| {
                let upwards = std::iter::successors(Some(part), |part| owners(*part).next());
                self.first_alignment(upwards.take(NESTING_LEVELS))
            })
    }

    fn first_alignment(&self, mut ids: impl Iterator<Item = InstanceId>) -> Option<AlignmentIndex> {
        ids.find_map(|id| self.inputs.alignments.index_of(id))
    }
}

fn extent_mark(referent: &ObjectRecord) -> Option<ExtentMark> {
    let element = &referent.element;
    ExtentMark::read(element.global_id, element.description.as_deref()?)
}

/// The entity, the number and the name of a product, for a message.
fn label(product: &Entity<'_>) -> String {
    let (entity, id) = (product.type_name(), product.id());
    match product.text("Name") {
        Some(name) => format!("{entity} {id} '{name:.80}'"),
        None => format!("{entity} {id}"),
    }
}

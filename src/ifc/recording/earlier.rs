//! The referents that an earlier run has written: finding them, judging them and taking them away.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::imported::ImportedFile;
use super::span::{MeasuredShape, as_stated, centreline};
use super::stations::stated_station;
use crate::error::Result;
use crate::graph::{Graph, Link, Relation};
use crate::ifc::edit::{Editor, OriginalFile, remove, remove_orphans, take_out};
use crate::ifc::export::lower::LinearLocation;
use crate::ifc::export::node::Item;
use crate::ifc::extension::{ExtentMark, MeasuringMethod, STATIONING};
use crate::ifc::import::LinearOrigin;
use crate::ifc::link_kind::{LinkKind, PositionName, PositionRole, property_definitions};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Network};
use crate::step::Edits;

/// A recorded value that is this near a new one, in metres, stays. The same line gives that much
/// difference when it comes from another file.
pub(super) const UNCHANGED: f64 = 1e-4;

/// A referent that marks one end of a shape.
#[derive(Clone, Copy)]
pub(super) struct MarkedReferent {
    instance: InstanceId,
    pub(super) mark: ExtentMark,
    /// The link to the product, unless that has gone.
    link: Option<Link>,
}

/// What a new measurement says of a product's recorded span.
pub(super) enum SpanVerdict {
    Holds,
    Outdated,
    /// There is no whole span, or the product is located along another plan than it was measured
    /// on.
    Unknown,
}

/// The marked referents of a file.
pub(super) struct EarlierSpans<'g> {
    graph: &'g Graph<'g>,
    positions: Relation,
    definitions: Relation,
    /// The start and the end, by their product.
    whole: IndexMap<InstanceId, [MarkedReferent; 2], FxBuildHasher>,
    /// The referents that have lost their product or their partner.
    pub(super) loose: Vec<MarkedReferent>,
}

impl<'g> EarlierSpans<'g> {
    pub(super) fn find(graph: &'g Graph<'g>) -> Self {
        let referents = graph.instances_of("IfcReferent").into_iter();
        let marks: Vec<_> = referents
            .filter_map(|instance| Some((instance, mark_of(graph, instance)?)))
            .collect();
        let mut spans = Self {
            graph,
            positions: Relation::default(),
            definitions: Relation::default(),
            whole: IndexMap::default(),
            loose: Vec::new(),
        };
        if !marks.is_empty() {
            spans.positions = LinkKind::Positions.relation(graph);
            spans.definitions = property_definitions(graph);
            spans.pair(marks);
        }
        spans
    }

    fn pair(&mut self, marks: Vec<(InstanceId, ExtentMark)>) {
        let mut by_product: IndexMap<_, SmallVec<[_; 2]>, FxBuildHasher> = IndexMap::default();
        for (instance, mark) in marks {
            let link = self.link_to_product(instance, mark);
            let referent = MarkedReferent {
                instance,
                mark,
                link,
            };
            match link {
                Some(link) => by_product.entry(link.other).or_default().push(referent),
                None => self.loose.push(referent),
            }
        }
        for (product, mut referents) in by_product {
            referents.sort_by_key(|referent| referent.mark.role);
            match referents[..] {
                [start, end] if start.mark.role != end.mark.role => {
                    self.whole.insert(product, [start, end]);
                }
                _ => self.loose.extend(referents),
            }
        }
    }

    /// The link from `referent` that still says which end it marks. Of several products that the
    /// referent positions, its own is the one that the mark names.
    fn link_to_product(&self, referent: InstanceId, mark: ExtentMark) -> Option<Link> {
        let is_alone = self.positioned(referent).nth(1).is_none();
        self.positioned(referent).find(|link| {
            (is_alone || stated_id(self.graph, link.other) == Some(mark.owner))
                && is_named_for(self.graph, link.relationship, mark.role)
        })
    }

    /// The links from `referent` to the products that the file still has.
    fn positioned(&self, referent: InstanceId) -> impl Iterator<Item = Link> {
        let links = self.positions.related(referent);
        links.filter(|link| self.graph.document().find(link.other).is_some())
    }

    /// Holds the span that the product of `shape` has against the one that it would get now.
    pub(super) fn judge(
        &self,
        shape: &MeasuredShape,
        file: &ImportedFile,
        network: &Network<'_>,
    ) -> Result<SpanVerdict> {
        let Some(referents) = self.whole.get(&shape.product) else {
            return Ok(SpanVerdict::Unknown);
        };
        let located = file.located(network, shape.product);
        let with_others = located.filter(|element| element.locations.len() > 1);
        let Some(span) = shape.span(network, with_others)? else {
            return Ok(SpanVerdict::Unknown);
        };
        let line = centreline(network, span.along())?;
        let unit = file.model.units.length.factor;
        let holds = referents.iter().zip(&span.0).all(|(referent, end)| {
            let station = stated_station(self.graph, &self.definitions, referent.instance);
            let wanted = line.station(end.distance);
            station.is_some_and(|station| (station * unit - wanted).abs() <= UNCHANGED)
                && is_at_distance(referent, end, file, network)
                && (file.placement(self.graph, referent.instance)).is_none_or(|placed| {
                    is_at_point(placed, &as_stated(line, end, self.graph.edition()), network)
                })
        });
        Ok(if holds {
            SpanVerdict::Holds
        } else {
            SpanVerdict::Outdated
        })
    }

    /// The edits that take away the loose referents, and the spans of the `products`.
    ///
    /// A referent that somebody has come to use stays as an ordinary one, and only lets go of its
    /// product.
    pub(super) fn removal(&self, products: &FxHashSet<InstanceId>) -> Result<Edits> {
        let original = OriginalFile::new(self.graph);
        let mut editor = Editor::new(&original);
        let spans = self.whole.iter().filter(|(id, _)| products.contains(id));
        let mut gone = Vec::new();
        for referent in self.loose.iter().chain(spans.flat_map(|(_, ends)| ends)) {
            if !self.is_used(&original, referent) {
                gone.push(referent.instance);
                continue;
            }
            editor.set(referent.instance, "Description", Item::UNSET)?;
            if let Some(link) = referent.link {
                let product = FxHashSet::from_iter([link.other]);
                if !take_out(&mut editor, link.relationship, None, &product)? {
                    gone.push(link.relationship);
                }
            }
        }
        remove(&mut editor, gone)?;
        remove_orphans(&mut editor)?;
        Ok(editor.into_edits())
    }

    /// Whether a referent has more to it than a run gives it.
    fn is_used(&self, original: &OriginalFile<'_>, referent: &MarkedReferent) -> bool {
        let id = referent.instance;
        let is_own_set = |link: Link| {
            let set = self.graph.get(link.other);
            set.is_ok_and(|set| matches!(set.text("Name"), Some(STATIONING | MeasuringMethod::SET)))
        };
        let is_own_kind = |referrer| {
            let kinds = [
                "IfcRelNests",
                "IfcRelPositions",
                "IfcRelDefinesByProperties",
            ];
            kinds.iter().any(|kind| original.is_a(referrer, kind))
        };
        let record = self.graph.get(id);
        self.positioned(id).any(|link| Some(link) != referent.link)
            || !self.definitions.relating(id).all(is_own_set)
            || !original.referrers(id).all(is_own_kind)
            || record.is_ok_and(|record| record.reference("Representation").is_some())
    }
}

/// Whether `referent` is at the distance of `wanted`, along the same plan.
fn is_at_distance(
    referent: &MarkedReferent,
    wanted: &LinearLocation,
    file: &ImportedFile,
    network: &Network<'_>,
) -> bool {
    let Some(&(along, distance)) = file.origins.extent_ends.get(&referent.instance) else {
        return false;
    };
    let [own, other] = [along, wanted.along].map(|id| network.centreline_of(id));
    (distance - wanted.distance).abs() <= UNCHANGED
        && (own.zip(other)).is_some_and(|(a, b)| Arc::ptr_eq(&a.curves.plan, &b.curves.plan))
}

/// Whether a linear placement and its cached position are at the point of `wanted`.
fn is_at_point(placed: &LinearOrigin, wanted: &LinearLocation, network: &Network<'_>) -> bool {
    let Some(line) = network.centreline_of(placed.along) else {
        return false;
    };
    let frame = line.curves.local_frame(placed.distance, placed.basis) * placed.own;
    frame.translation.distance(wanted.frame.translation) <= UNCHANGED
        && (placed.cache_miss).is_none_or(|miss| miss.length() <= UNCHANGED)
}

pub(super) fn stated_id(graph: &Graph<'_>, object: InstanceId) -> Option<GlobalId> {
    let record = graph.get(object).ok()?;
    let text = record.values().first().and_then(|value| value.as_str());
    Some(GlobalId::decode_or_derive(text.unwrap_or_default()))
}

fn mark_of(graph: &Graph<'_>, referent: InstanceId) -> Option<ExtentMark> {
    let record = graph.get(referent).ok()?;
    ExtentMark::read(
        GlobalId::decode(record.text("GlobalId")?)?,
        record.text("Description")?,
    )
}

fn is_named_for(graph: &Graph<'_>, relationship: InstanceId, role: PositionRole) -> bool {
    let location = None;
    let word = PositionName { role, location }.to_string();
    let record = graph.get(relationship);
    record.is_ok_and(|record| {
        record
            .text("Name")
            .is_some_and(|name| name.starts_with(&word))
    })
}

//! Writes spans as referents that position their products, and has the alignments nest them.
//!
//! Other programs take an alignment's stations from its first nest of referents. So the referents
//! of extents have a nest of their own, and an alignment that has none before it gets one with its
//! start, as in an export.

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::earlier::stated_id;
use super::imported::ImportedFile;
use super::span::{ExtentSpan, as_stated, centreline, location_at};
use super::stations::{anchor_sets, station_sets};
use crate::error::Result;
use crate::graph::{Graph, Relation};
use crate::ifc::edit::Editor;
use crate::ifc::export::links::{LinkGroup, ObjectInstance, add_group};
use crate::ifc::export::lower::LinearLocation;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::placement::local_placement;
use crate::ifc::export::properties::attach_sets;
use crate::ifc::export::store::Store;
use crate::ifc::extension::{self, ExtentMark, Generated};
use crate::ifc::link_kind::{LinkKind, LinkRole, PositionName, PositionRole};
use crate::ifc::merge::PlacingCurves;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{Basis, Centreline, GlobalId, LocatedElement, Network, format_station};
use crate::text::shortened;

/// So much of a product's name leaves room in a label of 255 characters for which end is meant.
const LONGEST_STEM: usize = 240;

/// A span that a product is to get.
pub(super) struct NewSpan<'m> {
    pub(super) product: InstanceId,
    /// The product, if it has a location already.
    pub(super) located: Option<&'m LocatedElement>,
    pub(super) span: ExtentSpan,
}

/// How an alignment holds the referents of extents.
#[derive(Clone, Copy)]
struct ReferentHolder {
    alignment: ObjectInstance,
    kind: LinkKind,
    /// The index among the plan's locations of the start referent that the alignment needs first.
    start: Option<usize>,
}

/// The referents that are to be written.
pub(super) struct ReferentPlan<'a> {
    spans: &'a [NewSpan<'a>],
    file: &'a ImportedFile,
    network: &'a Network<'a>,
    /// The two ends of each span, and then the starts.
    pub(super) locations: Vec<LinearLocation>,
    /// By the alignment. A bare curve is no object, and has none.
    holders: IndexMap<GlobalId, Option<ReferentHolder>, FxBuildHasher>,
}

impl<'a> ReferentPlan<'a> {
    pub(super) fn new(
        graph: &Graph<'_>,
        file: &'a ImportedFile,
        network: &'a Network<'a>,
        spans: &'a [NewSpan<'a>],
    ) -> Result<Self> {
        let mut locations = Vec::with_capacity(2 * spans.len());
        for new in spans {
            let line = centreline(network, new.span.along())?;
            locations.extend(new.span.0.map(|end| as_stated(line, &end, graph.edition())));
        }
        let mut plan = Self {
            spans,
            file,
            network,
            locations,
            holders: IndexMap::default(),
        };
        let nests = LinkKind::Nests.relation(graph);
        for new in spans {
            let along = new.span.along();
            if !plan.holders.contains_key(&along) {
                let holder = plan.holder(graph, &nests, centreline(network, along)?);
                plan.holders.insert(along, holder);
            }
        }
        Ok(plan)
    }

    /// An alignment only positions the referents if a nest of them would be mistaken: for that of
    /// its layouts, or for stations that it takes from its parent.
    fn holder(
        &mut self,
        graph: &Graph<'_>,
        nests: &Relation,
        line: &Centreline<'_>,
    ) -> Option<ReferentHolder> {
        let (id, objects) = (line.alignment.global_id, &self.file.origins.objects);
        let is_a = |instance, entity| graph.type_of(instance).is_some_and(|it| it.is_a(entity));
        let instance = *objects
            .get(&id)
            .filter(|&&it| is_a(it, "IfcPositioningElement"))?;
        let nests_any = |entity| nests.related(instance).any(|link| is_a(link.other, entity));
        let alignment = line.alignment;
        let inherits = alignment.horizontal.is_none() && alignment.start_station.is_none();
        let has_referents = nests_any("IfcReferent");
        let can_nest = has_referents || (nests_any("IfcLinearElement") && !inherits);
        // After a referent that lies before the start, one at the start would be an equation.
        let needs_start = can_nest
            && !has_referents
            && !objects.contains_key(&Generated::Start.of(id))
            && (line.stationing.marks()).all(|mark| mark.ahead.distance >= 0.0);
        let start = needs_start.then_some(self.locations.len());
        let location = start.map(|_| location_at(line, Basis::Profile, 0.0, DVec3::ZERO));
        self.locations.extend(location);
        Some(ReferentHolder {
            alignment: ObjectInstance::new(id, instance),
            kind: if can_nest {
                LinkKind::Nests
            } else {
                LinkKind::Positions
            },
            start,
        })
    }
}

/// Carries a plan out.
pub(super) struct AnchorWriter<'a, 'g> {
    plan: &'a ReferentPlan<'a>,
    curves: &'a PlacingCurves,
    editor: &'a mut Editor<'g>,
    units: &'a FileUnits,
    /// The ids of the anchors so far.
    given: FxHashSet<GlobalId>,
    /// How many ids have been derived from each that could not serve as an owner's.
    repeats: FxHashMap<GlobalId, usize>,
    /// The anchors so far on each alignment, with their distances.
    anchors: FxHashMap<GlobalId, Vec<(f64, InstanceId)>>,
}

impl<'a, 'g> AnchorWriter<'a, 'g> {
    pub(super) fn write(
        plan: &'a ReferentPlan<'a>,
        curves: &'a PlacingCurves,
        editor: &'a mut Editor<'g>,
        units: &'a FileUnits,
    ) -> Result<()> {
        let mut writer = Self {
            plan,
            curves,
            editor,
            units,
            given: FxHashSet::default(),
            repeats: FxHashMap::default(),
            anchors: FxHashMap::default(),
        };
        for (index, new) in plan.spans.iter().enumerate() {
            writer.add_span(index, new)?;
        }
        for holder in plan.holders.values().flatten() {
            let mut holder = *holder;
            if let Some(index) = holder.start {
                match writer.linear_placement(index)? {
                    Some(placement) => writer.add_start(holder.alignment, placement)?,
                    None => holder.kind = LinkKind::Positions,
                }
            }
            writer.hold(&holder)?;
        }
        Ok(())
    }

    fn add_span(&mut self, index: usize, new: &NewSpan<'_>) -> Result<()> {
        let graph = self.editor.graph();
        let id = stated_id(graph, new.product).unwrap_or_default();
        let product = graph.get(new.product)?;
        let name = product.text("Name").filter(|name| !name.is_empty());
        let stem = shortened(
            name.map_or_else(|| id.to_string(), str::to_owned),
            LONGEST_STEM,
        );
        let before = new.located.map_or(0, |element| element.positions().count());
        let location = new.located.map(|element| element.locations.len() + 1);
        let location = location.and_then(|number| u32::try_from(number).ok());
        let line = centreline(self.plan.network, new.span.along())?;
        for (end, mark) in self.free_marks(id, before).into_iter().enumerate() {
            let distance = new.span.0[end].distance;
            let name = format!("{stem} {}", extension::anchor_suffix(mark.role));
            let placement = self.linear_placement(2 * index + end)?;
            let placement = placement.unwrap_or_else(|| self.point_on(line, distance));
            let node = referent(mark.id(), &name, "POSITION", placement);
            let node = node.with("Description", mark.to_string().as_str());
            let anchor = ObjectInstance::new(mark.id(), self.editor.add(node)?);
            attach_sets(
                self.editor,
                anchor,
                &anchor_sets(line, distance),
                self.units,
            )?;
            let role = mark.role;
            let group = LinkGroup {
                kind: LinkKind::Positions,
                role: LinkRole::Position(PositionName { role, location }),
                relating: anchor.id,
                related: vec![id],
            };
            add_group(
                self.editor,
                &group,
                anchor,
                &[ObjectInstance::new(id, new.product)],
            )?;
            let on_line = self.anchors.entry(new.span.along()).or_default();
            on_line.push((distance, anchor.instance));
        }
        Ok(())
    }

    /// The marks of the span that follows `before` other positions of the product `id`. Files
    /// repeat ids, so the product's own may have been used.
    fn free_marks(&mut self, id: GlobalId, before: usize) -> [ExtentMark; 2] {
        let mut owner = id;
        loop {
            let ends = [
                (PositionRole::Start, before + 1),
                (PositionRole::End, before + 2),
            ];
            let marks = ends.map(|(role, number)| ExtentMark {
                role,
                owner,
                number,
            });
            let ids = marks.map(ExtentMark::id);
            let is_taken =
                |id: &GlobalId| self.given.contains(id) || self.editor.find_original(*id).is_some();
            if !ids.iter().any(is_taken) {
                self.given.extend(ids);
                return marks;
            }
            let repeats = self.repeats.entry(id).or_default();
            *repeats += 1;
            owner = id.repeated(*repeats);
        }
    }

    /// The linear placement of the plan's location `index`, if its alignment can take one.
    fn linear_placement(&self, index: usize) -> Result<Option<Node>> {
        self.curves.placement(index, &self.plan.locations[index])
    }

    /// Stands in for a linear placement. It is on the line itself, where a point tells its
    /// distance.
    fn point_on(&self, line: &Centreline<'_>, distance: f64) -> Node {
        local_placement(
            &line.curves.frame(distance, Basis::Profile),
            self.units.length,
        )
    }

    fn add_start(&mut self, alignment: ObjectInstance, placement: Node) -> Result<()> {
        let line = centreline(self.plan.network, alignment.id)?;
        let is_stationed =
            line.alignment.start_station.is_some() || line.stationing.marks().next().is_some();
        let name = if is_stationed {
            format_station(line.station(0.0), line.unit)
        } else {
            extension::UNSTATIONED_START.into()
        };
        let id = Generated::Start.of(alignment.id);
        let node = referent(id, &name, "STATION", placement);
        let start = ObjectInstance::new(id, self.editor.add(node)?);
        attach_sets(self.editor, start, &station_sets(line, 0.0), self.units)?;
        let group = LinkGroup {
            kind: LinkKind::Nests,
            role: LinkRole::Stationing,
            relating: alignment.id,
            related: vec![id],
        };
        add_group(self.editor, &group, alignment, &[start])
    }

    /// Adds the new anchors to those that the alignment holds, all by rising distance.
    fn hold(&mut self, holder: &ReferentHolder) -> Result<()> {
        let names = holder.kind.declaration();
        let id = (holder.alignment.id).derive(format_args!("extents {}", names.entity));
        let existing = self.editor.find_original(id);
        let earlier = existing.map(|it| self.editor.readable_references(it, names.related));
        let graph = self.editor.graph();
        let with_distance = |id| (self.plan.file.distance_of(graph, id).unwrap_or(0.0), id);
        let mut members: Vec<_> = earlier.into_iter().flatten().map(with_distance).collect();
        members.extend(
            self.anchors
                .remove(&holder.alignment.id)
                .unwrap_or_default(),
        );
        members.sort_by(|a, b| a.0.total_cmp(&b.0));
        let members: Vec<_> = members.into_iter().map(|(_, referent)| referent).collect();
        let node = Node::rooted(names.entity, id)
            .with("Name", extension::EXTENT_HOLDER)
            .with(names.relating, Item::reference(holder.alignment.instance))
            .with(names.related, Item::references(&members));
        self.editor.update_or_add(existing, node)?;
        Ok(())
    }
}

fn referent(id: GlobalId, name: &str, kind: &'static str, placement: Node) -> Node {
    Node::rooted("IfcReferent", id)
        .with("Name", name)
        .with("ObjectPlacement", placement)
        .with("PredefinedType", Item::choice(kind))
}

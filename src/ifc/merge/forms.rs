//! Makes the lowered models follow the base, where it differs in form from an export.
//!
//! A merge writes the difference between two lowered models, so it needs the old one to be what the
//! base has. That is not so where the base leaves a span's relationships unnamed, lists positions
//! in the private set, or gives an alignment a type object. What an edit does not touch stays in
//! the base's form. What it touches is set to the base's form in the old model, so that the
//! difference writes it anew.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::base::BaseFile;
use crate::error::Result;
use crate::ifc::export::links::ObjectLink;
use crate::ifc::export::lower::{Lowered, LoweredObject};
use crate::ifc::extension;
use crate::ifc::link_kind::{LinkKind, LinkRole};
use crate::instance_id::InstanceId;
use crate::model::{Element, GlobalId, LocatedElement, Network, Property};

/// The role of a link that only the base has. No lowered model positions or types by it, so such a
/// link is always removed.
const OUTDATED: LinkRole = LinkRole::Stationing;

/// Changes `old` and `new`, which are the lowered `networks`.
pub(super) fn follow_base(
    base: &BaseFile<'_>,
    networks: [&Network<'_>; 2],
    old: &mut Lowered<'_>,
    new: &mut Lowered<'_>,
) -> Result<()> {
    let mut follower = FormFollower {
        base,
        networks,
        names: FxHashMap::default(),
        absent: FxHashSet::default(),
        wanted: FxHashSet::default(),
        relinked: FxHashSet::default(),
        outdated: Vec::new(),
    };
    let links = [&*old, &*new].map(positioning_links);
    for (element, ..) in networks[0].all_located() {
        follower.follow_positions(element, &links, old)?;
        follower.restate_kept(element, old);
    }
    follower.follow_types(old)?;
    mark_emptied_groups(networks[1], old, new);
    follower.want_starts(old, new);
    follower.finish(old, new);
    Ok(())
}

/// A group that loses its last alignment is read again only if it is marked. A merge adds no mark
/// to an object that had none, so the old group gets a blank one for the new mark to replace.
fn mark_emptied_groups(edited: &Network<'_>, old: &mut Lowered<'_>, new: &Lowered<'_>) {
    for group in &edited.model.design_alignments {
        let is_marked = |object: &LoweredObject<'_>| {
            let sets = &object.property_sets;
            sets.get(extension::SET, extension::BIS_CLASS).is_some()
        };
        if new.objects.get(&group.global_id).is_some_and(is_marked)
            && let Some(before) = old.objects.get_mut(&group.global_id)
            && !is_marked(before)
        {
            let sets = before.property_sets.to_mut();
            sets.insert(extension::SET, extension::BIS_CLASS, Property::label(""));
        }
    }
}

/// For each object, the referents that position it.
type LinksByProduct = FxHashMap<GlobalId, SmallVec<[(GlobalId, LinkRole); 2]>>;

fn positioning_links(lowered: &Lowered<'_>) -> LinksByProduct {
    let mut by_product = LinksByProduct::default();
    for link in &lowered.links {
        if link.kind == LinkKind::Positions && lowered.shape_of(link.relating).is_none() {
            by_product
                .entry(link.related)
                .or_default()
                .push((link.relating, link.role));
        }
    }
    by_product
}

/// A referent of the base that positions a product.
struct BaseLink {
    referent: GlobalId,
    /// The name of the relationship.
    name: Option<String>,
}

struct FormFollower<'a> {
    base: &'a BaseFile<'a>,
    /// The old model and the new.
    networks: [&'a Network<'a>; 2],
    /// The names of the relationships that have been looked at.
    names: FxHashMap<InstanceId, Option<String>>,
    /// The added objects that the base does without, and can go on so.
    absent: FxHashSet<GlobalId>,
    /// The added objects that the base lacks, and an edit needs.
    wanted: FxHashSet<GlobalId>,
    /// The objects whose links from referents are all written anew.
    relinked: FxHashSet<GlobalId>,
    /// The links that only the base has.
    outdated: Vec<ObjectLink>,
}

impl FormFollower<'_> {
    fn instance(&self, id: GlobalId) -> Option<InstanceId> {
        self.base.origins.objects.get(&id).copied()
    }

    fn is_anchor(&self, referent: GlobalId) -> bool {
        self.networks[0].located(referent).is_none()
    }

    fn follow_positions(
        &mut self,
        element: &LocatedElement,
        links: &[LinksByProduct; 2],
        old: &mut Lowered<'_>,
    ) -> Result<()> {
        let id = element.global_id;
        let [before, after] =
            [0, 1].map(|version| links[version].get(&id).map_or(&[][..], |all| all));
        if before.is_empty() {
            return Ok(());
        }
        let referents = before.iter().map(|(referent, _)| *referent);
        let anchors: Vec<GlobalId> = referents.filter(|id| self.is_anchor(*id)).collect();
        let lacking: Vec<GlobalId> = anchors
            .iter()
            .copied()
            .filter(|id| self.instance(*id).is_none())
            .collect();
        let [was, is] = self.networks.map(|network| network.located(id));
        let is_edited =
            before != after || is.is_none_or(|(is, _)| is.locations != element.locations);
        let distances =
            [was, is].map(|version| version.map_or(&[][..], |(_, distances)| distances));
        if !is_edited && distances[0] == distances[1] {
            self.absent.extend(lacking);
            return Ok(());
        }
        let in_base = self.base_links(element);
        let strays: Vec<_> = in_base
            .iter()
            .map(|link| link.referent)
            .filter(|id| !old.contains(*id))
            .collect();
        if !is_edited && strays.is_empty() && distances[0].is_sorted() == distances[1].is_sorted() {
            self.absent.extend(lacking);
            return Ok(());
        }
        self.wanted.extend(lacking);
        if before != after || !says_the_same(&in_base, before) {
            self.relink(id, &in_base);
        }
        if in_base.iter().all(|link| link.name.is_none()) {
            self.forget_measures(element, &anchors, old);
        }
        strays
            .into_iter()
            .try_for_each(|stray| self.add_stand_in(stray, "IfcReferent", old))
    }

    /// The referents by which the base positions `element` along its alignment.
    fn base_links(&mut self, element: &LocatedElement) -> Vec<BaseLink> {
        let Some(product) = self.instance(element.global_id) else {
            return Vec::new();
        };
        let base = self.base;
        let graph = base.original.graph;
        let mut links = Vec::new();
        for link in base.relationships.of(LinkKind::Positions).relating(product) {
            let referent = base
                .original
                .is_a(link.other, "IfcReferent")
                .then(|| graph.get(link.other));
            let id =
                referent.and_then(|referent| GlobalId::decode(referent.ok()?.text("GlobalId")?));
            let Some(id) = id.filter(|id| self.instance(*id) == Some(link.other)) else {
                continue;
            };
            if self.networks[0]
                .located(id)
                .is_none_or(|(referent, _)| referent.along == element.along)
            {
                let name = self.names.entry(link.relationship).or_insert_with(|| {
                    graph
                        .get(link.relationship)
                        .ok()?
                        .text("Name")
                        .map(str::to_owned)
                });
                links.push(BaseLink {
                    referent: id,
                    name: name.clone(),
                });
            }
        }
        links
    }

    fn relink(&mut self, product: GlobalId, in_base: &[BaseLink]) {
        self.relinked.insert(product);
        self.outdated.extend(in_base.iter().map(|link| ObjectLink {
            kind: LinkKind::Positions,
            role: OUTDATED,
            relating: link.referent,
            related: product,
        }));
    }

    /// Where the relationships are unnamed, the measures are in the element's private set if they
    /// are anywhere, and not on its anchors.
    fn forget_measures(
        &mut self,
        element: &LocatedElement,
        anchors: &[GlobalId],
        old: &mut Lowered<'_>,
    ) {
        for &anchor in anchors {
            self.relinked.insert(anchor);
            old.objects[&anchor].property_sets = Default::default();
        }
        let sets = old.objects[&element.global_id].property_sets.to_mut();
        for number in 1..=element.positions().count() {
            for name in [
                extension::position_role,
                extension::position_referent,
                extension::position_measure,
            ] {
                sets.insert(extension::SET, &name(number), Property::label(""));
            }
        }
    }

    /// An edit may leave a referent that was once added just as an export would add it, so the edit
    /// writes the mark that keeps it.
    fn restate_kept(&self, element: &LocatedElement, old: &mut Lowered<'_>) {
        let id = element.global_id;
        if element.class.is_referent()
            && old.objects[&id]
                .property_sets
                .get(extension::SET, extension::IS_KEPT)
                .is_some()
            && self.networks[1]
                .located(id)
                .is_some_and(|(edited, _)| edited != element)
        {
            old.objects[&id]
                .property_sets
                .to_mut()
                .remove(extension::SET, extension::IS_KEPT);
        }
    }

    /// Puts an object of the base into the old model, so that it is removed if the new one lacks
    /// it.
    fn add_stand_in(&self, id: GlobalId, entity: &str, old: &mut Lowered<'_>) -> Result<()> {
        if let Some(instance) = self.instance(id).filter(|_| !old.contains(id)) {
            let record = self.base.original.graph.get(instance)?;
            let name = record.text("Name").unwrap_or_default().to_owned();
            old.objects
                .insert(id, LoweredObject::generated(id, entity, name)?);
        }
        Ok(())
    }

    /// An edit of a type object that alignments have, or of which alignments have it, turns it into
    /// their object type.
    fn follow_types(&mut self, old: &mut Lowered<'_>) -> Result<()> {
        let edited = self.edited_alignment_types();
        for alignment in &self.networks[0].model.alignments {
            let id = alignment.global_id;
            let Some(definition) = alignment.type_definition.filter(|id| edited.contains(id))
            else {
                continue;
            };
            let relationships = &self.base.relationships;
            if !self
                .instance(id)
                .is_some_and(|id| relationships.is_related(LinkKind::Types, id))
            {
                continue;
            }
            let object = &mut old.objects[&id];
            object
                .predefined_type
                .clone_from(&alignment.ifc.predefined_type);
            object.object_type.clone_from(&alignment.ifc.object_type);
            for name in extension::TYPE_HINTS {
                object.property_sets.to_mut().remove(extension::SET, name);
            }
            self.outdated.push(ObjectLink {
                kind: LinkKind::Types,
                role: OUTDATED,
                relating: definition,
                related: id,
            });
            self.add_stand_in(definition, Element::USUAL_TYPE, old)?;
        }
        Ok(())
    }

    fn edited_alignment_types(&self) -> FxHashSet<GlobalId> {
        let [old, new] = self.networks.map(|network| network.model);
        let uses = [old, new].map(|model| -> FxHashSet<_> {
            let alignments = model.alignments.iter();
            alignments
                .filter_map(|line| Some((line.type_definition?, line.global_id)))
                .collect()
        });
        let types: FxHashMap<_, _> = new.types.iter().map(|one| (one.global_id, one)).collect();
        let changed = old
            .types
            .iter()
            .filter(|one| types.get(&one.global_id) != Some(one));
        let retyped = uses[0]
            .symmetric_difference(&uses[1])
            .map(|(definition, _)| *definition);
        changed.map(|one| one.global_id).chain(retyped).collect()
    }

    /// Other programs take an alignment's first nest of referents for its stations. So an alignment
    /// that gets its first nested referent gets its start referent too.
    fn want_starts(&mut self, old: &Lowered<'_>, new: &Lowered<'_>) {
        let nests = |link: &&ObjectLink| link.kind == LinkKind::Nests;
        let gained = new
            .links
            .iter()
            .filter(nests)
            .filter(|link| !old.contains(link.related) || self.wanted.contains(&link.related));
        let growing: FxHashSet<GlobalId> = gained.map(|link| link.relating).collect();
        let bare: FxHashSet<GlobalId> = growing
            .into_iter()
            .filter(|id| !self.nests_referents(*id))
            .collect();
        for link in old.links.iter().filter(nests) {
            if link.role == LinkRole::Stationing
                && bare.contains(&link.relating)
                && self.instance(link.related).is_none()
            {
                self.wanted.insert(link.related);
            }
        }
    }

    fn nests_referents(&self, alignment: GlobalId) -> bool {
        let nests = self.base.relationships.of(LinkKind::Nests);
        let mut nested = self
            .instance(alignment)
            .into_iter()
            .flat_map(|id| nests.related(id));
        nested.any(|link| self.base.original.is_a(link.other, "IfcReferent"))
    }

    fn finish(self, old: &mut Lowered<'_>, new: &mut Lowered<'_>) {
        if !self.relinked.is_empty() {
            let is_referent = |id| {
                old.objects
                    .get(&id)
                    .is_some_and(|one| one.shape().is_none())
            };
            old.links.retain(|link| {
                !(link.kind == LinkKind::Positions
                    && self.relinked.contains(&link.related)
                    && is_referent(link.relating))
            });
        }
        leave_out(old, &self.wanted);
        leave_out(old, &self.absent);
        leave_out(new, &self.absent);
        old.links.extend(self.outdated);
    }
}

/// Whether the base has just the links of a lowered model. A plain link may have any name.
fn says_the_same(in_base: &[BaseLink], lowered: &[(GlobalId, LinkRole)]) -> bool {
    let stated: FxHashSet<_> = in_base
        .iter()
        .map(|link| (link.referent, link.name.clone()))
        .collect();
    match (in_base, lowered) {
        ([link], [(referent, LinkRole::Plain)]) => link.referent == *referent,
        _ => {
            in_base.len() == lowered.len()
                && lowered
                    .iter()
                    .all(|(referent, role)| stated.contains(&(*referent, role.name())))
        }
    }
}

fn leave_out(lowered: &mut Lowered<'_>, ids: &FxHashSet<GlobalId>) {
    if !ids.is_empty() {
        lowered.objects.retain(|id, _| !ids.contains(id));
        lowered
            .links
            .retain(|link| !ids.contains(&link.relating) && !ids.contains(&link.related));
    }
}

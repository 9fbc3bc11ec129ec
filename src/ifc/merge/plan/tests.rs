//! The plans for small edits of the railway sample.
//!
//! The sample has one alignment with 13 segments in plan, a profile and cant. Along it lie a start
//! referent, four kilometre posts, the signals S1 to S4, and the balise B1, which is on the cant.

use super::changes::{
    AlignmentPlacement, LayoutChange, MapChange, MergePlan, ObjectAction, PlacementAction,
    SegmentMatches,
};
use super::{Versions, plan};
use crate::ifc::axes::Axes;
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::base::{BaseFile, base_graph, sound_model};
use crate::model::{
    DistanceExpression, HorizontalAlignment, HorizontalKind, LayoutKind, LocatedClass,
    LocatedElement, Location, Model, Property,
};
use crate::report::Report;
use crate::step::Document;
use crate::warning::Warnings;

const RAILWAY: &[u8] = include_bytes!("../../../../samples/railway.ifc");

/// Hands `inspect` the plan for `edit`.
fn planned(edit: impl FnOnce(&mut Model), inspect: impl FnOnce(&MergePlan<'_>)) {
    let document = Document::parse(RAILWAY.to_vec(), &mut Warnings::default()).unwrap();
    let (model, origins) = sound_model(&document, Axes::default()).unwrap();
    let mut edited = model.clone();
    edit(&mut edited);
    let [old, new] = [&model, &edited].map(|model| model.network().unwrap());
    let versions = Versions::new(&old, &new, &mut Report::default()).unwrap();
    let graph = base_graph(&document).unwrap();
    let base = BaseFile::new(&graph, &origins, &model).unwrap();
    inspect(&plan(&base, &versions, Axes::default()).unwrap());
}

/// The names of the parts of a plan that do anything.
fn busy_parts(plan: &MergePlan<'_>) -> Vec<&'static str> {
    let alignment = &plan.alignments[0];
    let is_moved = matches!(alignment.placement, AlignmentPlacement::Move { .. });
    let has_project = plan.project.record.is_some() || plan.project.map != MapChange::Keep;
    let removals = &plan.removals;
    let parts = [
        ("move", is_moved),
        ("layouts", !written_layouts(plan).is_empty()),
        ("structure", alignment.is_restructured),
        ("objects", !plan.objects.is_empty()),
        ("following", !plan.placements.following.is_empty()),
        ("placements", !plan.placements.objects.is_empty()),
        ("unlinks", !plan.links.removed.is_empty()),
        ("links", !plan.links.added.is_empty()),
        ("order", !plan.links.referent_order.alignments.is_empty()),
        ("project", has_project),
        ("removed layouts", !removals.layouts.is_empty()),
        ("removed objects", !removals.linear.is_empty()),
        ("removed containers", !removals.containers.is_empty()),
    ];
    let busy = parts.into_iter().filter(|(_, is_busy)| *is_busy);
    busy.map(|(name, _)| name).collect()
}

/// The layouts that are written, each with what happens to its segments.
fn written_layouts<'p>(plan: &'p MergePlan<'_>) -> Vec<(LayoutKind, &'p SegmentMatches)> {
    let mut written = Vec::new();
    for change in plan.alignments[0].layouts.values() {
        if let Some(LayoutChange::Write(rewrite)) = change {
            written.push((rewrite.kind, &rewrite.old.as_ref().unwrap().matches));
        }
    }
    written
}

fn named<'m>(model: &'m mut Model, name: &str) -> &'m mut LocatedElement {
    let mut elements = model.located_elements.iter_mut();
    elements
        .find(|element| element.name.as_deref() == Some(name))
        .unwrap()
}

fn at(distance: f64) -> Location {
    Location::At(DistanceExpression::absolute(distance))
}

fn horizontal(model: &mut Model) -> &mut HorizontalAlignment {
    model.alignments[0].horizontal.as_mut().unwrap()
}

#[test]
fn no_edit_plans_nothing() {
    planned(
        |_| {},
        |plan| {
            assert_eq!(busy_parts(plan), [""; 0]);
            assert_eq!(plan.alignments[0].placement, AlignmentPlacement::Keep);
        },
    );
}

#[test]
fn a_moved_product_gets_a_placement_and_nothing_else() {
    let edit = |model: &mut Model| named(model, "S1").locations = vec![at(260.0)];
    planned(edit, |plan| {
        assert_eq!(busy_parts(plan), ["placements"]);
        let [change] = &plan.placements.objects[..] else {
            panic!("one product has moved");
        };
        let PlacementAction::Write {
            location, curve, ..
        } = change.action
        else {
            panic!("the signal is linearly placed");
        };
        assert_eq!(change.object.label(), "IfcSignal 'S1'");
        assert_eq!(location.distance, 260.0);
        assert_eq!(curve.kind, LayoutKind::Vertical);
    });
}

#[test]
fn a_moved_referent_is_nested_in_its_new_place() {
    let edit = |model: &mut Model| named(model, "km 13").locations = vec![at(1700.0)];
    planned(edit, |plan| {
        assert_eq!(busy_parts(plan), ["placements", "order"]);
        // It comes after the start and km 14, which is at 1600.
        let moved = plan.placements.objects[0].object.id;
        assert_eq!(plan.links.referent_order.referents[2], moved);
    });
}

#[test]
fn an_appended_segment_leaves_the_others_their_instances() {
    let edit = |model: &mut Model| {
        horizontal(model)
            .append(HorizontalKind::Line, 50.0, 0.0)
            .unwrap();
    };
    planned(edit, |plan| {
        assert_eq!(busy_parts(plan), ["layouts", "following"]);
        let expected = SegmentMatches {
            continued: (0..13).map(Some).chain([None]).collect(),
            dropped: Vec::new(),
        };
        assert_eq!(written_layouts(plan), [(LayoutKind::Horizontal, &expected)]);
        // Nothing lies on the new segment, so no cached position changes.
        assert!(
            plan.placements
                .following
                .iter()
                .all(|placement| placement.position.is_none())
        );
    });
}

#[test]
fn the_segments_after_a_removed_one_keep_their_instances() {
    let edit = |model: &mut Model| {
        model.alignments[0]
            .cant
            .as_mut()
            .unwrap()
            .segments
            .remove(0);
    };
    planned(edit, |plan| {
        let expected = SegmentMatches {
            continued: (1..13).map(Some).collect(),
            dropped: vec![0],
        };
        assert_eq!(written_layouts(plan), [(LayoutKind::Cant, &expected)]);
    });
}

#[test]
fn a_dropped_profile_is_removed_and_what_stood_on_it_goes_on_the_plan() {
    let edit = |model: &mut Model| {
        model.alignments[0].main_vertical = None;
        model.alignments[0].cant = None;
    };
    planned(edit, |plan| {
        let busy = ["structure", "following", "placements", "removed layouts"];
        assert_eq!(busy_parts(plan), busy);
        let removed = plan.removals.layouts.iter();
        let counts: Vec<_> = removed
            .map(|layout| layout.origin.unwrap().segments.len())
            .collect();
        assert_eq!(counts, [7, 13]);
        assert_eq!(plan.placements.objects.len(), 10);
        for change in &plan.placements.objects {
            let PlacementAction::Write { curve, .. } = change.action else {
                panic!("everything is linearly placed");
            };
            assert_eq!(curve.kind, LayoutKind::Horizontal);
        }
    });
}

#[test]
fn a_moved_alignment_takes_its_layouts_and_placements_along() {
    let edit = |model: &mut Model| model.alignments[0].placement.origin[0] += 12.0;
    planned(edit, |plan| {
        assert_eq!(busy_parts(plan), ["move", "following"]);
        let alignment = Some(plan.alignments[0].object.id);
        assert_eq!(plan.placements.following.len(), 10);
        for following in &plan.placements.following {
            // A cached position is in the alignment's own coordinates.
            assert_eq!(
                (following.relative_to, following.position),
                (alignment, None)
            );
        }
    });
}

#[test]
fn a_removed_element_leaves_its_alignment_and_its_container() {
    let is_kept = |element: &LocatedElement| element.name.as_deref() != Some("S2");
    let edit = |model: &mut Model| model.located_elements.retain(is_kept);
    planned(edit, |plan| {
        assert_eq!(busy_parts(plan), ["unlinks", "removed objects"]);
        let [removed] = &plan.removals.linear[..] else {
            panic!("one product is removed");
        };
        assert_eq!(removed.object.label(), "IfcSignal 'S2'");
        let unlinks = plan.links.removed.iter();
        let unlinks: Vec<_> = unlinks.map(|unlink| (unlink.kind, unlink.member)).collect();
        let kinds = [LinkKind::Positions, LinkKind::Contains];
        assert_eq!(unlinks, kinds.map(|kind| (kind, removed.instance)));
    });
}

#[test]
fn a_new_referent_is_created_placed_and_linked() {
    let edit = |model: &mut Model| {
        let along = model.alignments[0].global_id;
        let referent = LocatedElement::new("New", LocatedClass::Referent, along, at(10.0));
        model.located_elements.push(referent);
    };
    planned(edit, |plan| {
        assert_eq!(
            busy_parts(plan),
            ["objects", "placements", "links", "order"]
        );
        assert!(matches!(plan.objects[0].action, ObjectAction::Create));
        let kinds: Vec<_> = plan.links.added.iter().map(|group| group.kind).collect();
        assert_eq!(kinds, [LinkKind::Positions, LinkKind::Nests]);
    });
}

#[test]
fn a_changed_property_is_named_with_its_set() {
    let edit = |model: &mut Model| {
        let sets = &mut named(model, "S2").property_sets;
        sets.insert("Signalling", "MastHeight", Property::length(6.0));
    };
    planned(edit, |plan| {
        assert_eq!(busy_parts(plan), ["objects"]);
        let [change] = &plan.objects[..] else {
            panic!("one product has changed");
        };
        let ObjectAction::Update { record, sets, .. } = &change.action else {
            panic!("the signal is in the base");
        };
        assert!(record.is_none());
        assert_eq!(sets.len(), 1);
        assert_eq!(&*sets[0].name, "Signalling");
        assert_eq!(sets[0].properties, ["MastHeight".into()]);
    });
}

#[test]
fn a_new_name_changes_that_attribute_alone() {
    let edit = |model: &mut Model| named(model, "S1").name = Some("A1".into());
    planned(edit, |plan| {
        assert_eq!(busy_parts(plan), ["objects"]);
        let ObjectAction::Update { record, .. } = &plan.objects[0].action else {
            panic!("the signal is in the base");
        };
        let record = record.as_ref().unwrap();
        assert!(record.keeps_entity);
        assert_eq!(record.node.attributes, [("Name", "A1".into())]);
    });
}

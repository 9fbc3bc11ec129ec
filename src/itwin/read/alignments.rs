//! Alignments with their plans and profiles.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::curves::{self, pieces};
use super::dump::Item;
use super::elements::List;
use super::layouts::{self, FIT};
use super::paths::{Path, UNCHANGED};
use super::{Reader, current_text, order};
use crate::error::{Error, Result};
use crate::geometry::Plan;
use crate::itwin::classes;
use crate::itwin::extension::Generated;
use crate::itwin::placement::{self, is_level, lift, number, optional};
use crate::model::{
    Alignment, AlignmentRole, Curves, Element, GlobalId, HorizontalAlignment, HorizontalKind,
    Transform, VerticalAlignment, prepare_plan,
};
use crate::warning::WarningCode;

/// An alignment whose plan may still turn out to be its parent's, or to differ from the stored one.
struct Draft<'a> {
    item: &'a Item,
    alignment: Alignment,
    /// The plan as BIS has it and its placement, while the alignment has our exact one or its parent's.
    in_bis: Option<(HorizontalAlignment, Transform)>,
    /// How far the two may be apart.
    tolerance: f64,
}

/// Whether the curves follow the plan, to within `tolerance`.
fn follows(curves: &Curves, plan: &Plan, placement: DAffine3, tolerance: f64) -> bool {
    let is_near = |index: usize| {
        let middle = plan
            .start_distance(index)
            .midpoint(plan.start_distance(index + 1));
        let [own, other] =
            [(&*curves.plan, curves.placement), (plan, placement)].map(|(plan, placement)| {
                placement
                    .transform_point3(plan.at(middle).position.extend(0.0))
                    .truncate()
            });
        own.distance(other) <= tolerance
    };
    (curves.plan.length() - plan.length()).abs() <= tolerance
        && (0..plan.segments().len()).all(is_near)
}

impl<'a> Reader<'a> {
    pub(super) fn read_alignments(&mut self) {
        let dump = self.dump;
        let mut items: Vec<_> = dump
            .elements
            .iter()
            .filter(|item| dump.is(item, classes::ALIGNMENT))
            .collect();
        items.sort_by_key(|item| order(item));
        let mut drafts = Vec::new();
        for item in items {
            let draft = self.draft(item);
            drafts.extend(self.or_skip(item, draft));
        }
        // A child that leaves its parent takes its cant along, which can reshape the parent's Viennese bends.
        for _ in 0..2 {
            self.settle_plans(&mut drafts);
        }
        let own_placements = drafts
            .iter()
            .map(|draft| (draft.alignment.global_id, draft.alignment.placement));
        let placements: FxHashMap<_, _> = own_placements.collect();
        for Draft {
            item,
            mut alignment,
            ..
        } in drafts
        {
            let plan_owner = alignment
                .parent
                .filter(|_| alignment.horizontal.is_none())
                .unwrap_or(alignment.global_id);
            let read = self.read_verticals(
                item,
                &mut alignment,
                placements.get(&plan_owner).map_or(0.0, lift),
            );
            if self.or_skip(item, read).is_some() {
                self.model.alignments.push(alignment);
            }
        }
    }

    fn draft(&mut self, item: &'a Item) -> Result<Draft<'a>> {
        let dump = self.dump;
        let (element, extension) = self.object(item)?;
        let Element {
            global_id,
            name,
            description,
            ifc,
            type_definition,
            property_sets,
            ..
        } = element;
        let container = dump.follow(item, "model");
        let set = container.filter(|container| dump.is(container, classes::DESIGN_ALIGNMENTS));
        let is_linear = dump.follow(item, "category").and_then(Item::code)
            == Some(classes::LINEAR_CATEGORY)
            || (container.is_some() && set.is_none());
        let owner = dump
            .follow(item, "parent")
            .filter(|parent| dump.is(parent, classes::ALIGNMENT));
        let alignment = Alignment {
            global_id,
            name,
            description,
            ifc,
            type_definition,
            role: if is_linear {
                AlignmentRole::Linear
            } else {
                AlignmentRole::Design
            },
            design_alignments: set
                .filter(|set| !self.is_usual_set(set))
                .map(|set| self.want(set, List::DesignAlignments)),
            linear_element_source: self.reference(item, "linearElementSource", List::Elements),
            parent: owner.map(|owner| self.guid(owner)).or(extension.parent),
            start_station: optional(&item.props, "startStation", number)?,
            start_value: optional(&item.props, "startValue", number)?.unwrap_or(0.0),
            cant: extension.cant,
            property_sets,
            ..Alignment::default()
        };
        let mut draft = Draft {
            item,
            alignment,
            in_bis: None,
            tolerance: 0.0,
        };
        match dump.need(item, "horizontal")? {
            Some(horizontal) => self
                .read_horizontal(horizontal, &mut draft)
                .map_err(|error| dump.about(horizontal, error))?,
            None if item.props["geom"].is_null() => {}
            None => self.read_stroke(&mut draft)?,
        }
        Ok(draft)
    }

    fn plan(&mut self, item: &Item, geometry: &Value) -> Result<HorizontalAlignment> {
        let mut fitted = Vec::new();
        let segments = layouts::plan(pieces(geometry)?, &mut fitted)?;
        self.warn_of_fits(item, &fitted);
        if segments
            .iter()
            .any(|segment| segment.kind == HorizontalKind::VienneseBend)
        {
            self.warn(WarningCode::Vienna, item, || {
                "a vienna spiral is read with no sway, since BIS has no cant".into()
            });
        }
        Ok(HorizontalAlignment::new(segments))
    }

    fn warn_of_fits(&mut self, item: &Item, fitted: &[String]) {
        for name in fitted {
            self.warn(WarningCode::Approximated, item, || {
                format!("{name} is approximated to within {FIT:e} m")
            });
        }
    }

    /// The id of a layout, unless it was made for BIS's sake.
    fn layout_id(&mut self, item: &'a Item, generated: GlobalId) -> GlobalId {
        self.used.insert(item.id());
        Some(self.guid(item))
            .filter(|guid| *guid != generated)
            .unwrap_or_default()
    }

    fn read_horizontal(&mut self, item: &'a Item, draft: &mut Draft<'a>) -> Result<()> {
        let Path {
            geometry,
            mut placement,
            definition,
        } = self.path::<HorizontalAlignment>(item, "horizontalGeometry")?;
        let global_id = self.layout_id(item, Generated::Horizontal.of(draft.alignment.global_id));
        let plan = HorizontalAlignment {
            global_id,
            name: item.name().map(str::to_owned),
            ..self.plan(item, geometry)?
        };
        // A profile gives elevations, whatever height the plan is drawn at.
        placement.translation *= if is_level(&placement) {
            DVec3::new(1.0, 1.0, 0.0)
        } else {
            DVec3::ONE
        };
        let (alignment, placement) = (&mut draft.alignment, Transform::from_affine(placement));
        let Some(definition) = definition else {
            (alignment.horizontal, alignment.placement) = (Some(plan), placement);
            return Ok(());
        };
        let named = |exact: HorizontalAlignment| HorizontalAlignment {
            name: current_text(item.name(), exact.name),
            ..exact
        };
        (alignment.horizontal, alignment.placement) =
            (definition.exact.map(named), definition.placement);
        (draft.in_bis, draft.tolerance) = (Some((plan, placement)), definition.tolerance);
        Ok(())
    }

    /// With no horizontal, the path that the alignment shows is all there is.
    fn read_stroke(&mut self, draft: &mut Draft<'a>) -> Result<()> {
        let (item, alignment) = (draft.item, &mut draft.alignment);
        alignment.horizontal = Some(
            self.plan(item, &item.props["geom"])
                .map_err(|error| error.context("geom"))?,
        );
        alignment.placement = Transform::from_affine(
            optional(&item.props, "placement", placement::read)?.unwrap_or_default(),
        );
        let chords = curves::chords(&item.props["geom"]);
        alignment.main_vertical =
            chords.map(|chords| VerticalAlignment::new(layouts::profile_of_chords(&chords)));
        let layouts = if alignment.main_vertical.is_some() {
            "plan and heights are"
        } else {
            "plan, with no heights, is"
        };
        self.warn(WarningCode::StrokeOnly, item, || {
            format!("it has no horizontal, so its {layouts} read from the path that it shows")
        });
        Ok(())
    }

    /// Gives an alignment BIS's plan where our definition, or its parent's plan, now leads somewhere else.
    fn settle_plans(&mut self, drafts: &mut [Draft<'a>]) {
        let flat = |draft: &Draft<'_>| Alignment {
            main_vertical: None,
            ..draft.alignment.clone()
        };
        let prepared = Curves::prepare_all(&drafts.iter().map(flat).collect::<Vec<_>>());
        let own_plans = drafts
            .iter()
            .filter(|draft| draft.alignment.horizontal.is_some());
        let is_exact: FxHashMap<_, _> = own_plans
            .map(|draft| (draft.alignment.global_id, draft.in_bis.is_some()))
            .collect();
        for (draft, curves) in drafts.iter_mut().zip(prepared) {
            let plan_owner = draft
                .alignment
                .parent
                .filter(|_| draft.alignment.horizontal.is_none());
            // Lengths drift apart along approximated curves, by less than the tolerance for each.
            let is_current = |(plan, placement): &(HorizontalAlignment, Transform)| {
                let bends = curves
                    .iter()
                    .flatten()
                    .map(|curves| curves.plan.segments().len())
                    .sum::<usize>();
                let tolerance = (draft.tolerance + UNCHANGED) * (1 + bends) as f64;
                let both = curves
                    .as_ref()
                    .ok()
                    .and_then(Option::as_ref)
                    .zip(prepare_plan(plan, None).ok());
                plan_owner.is_none_or(|owner| is_exact.get(&owner) == Some(&true))
                    && both.is_some_and(|(curves, plan)| {
                        follows(curves, &plan, placement.affine(), tolerance)
                    })
            };
            if let Some((plan, placement)) = draft.in_bis.take_if(|in_bis| !is_current(in_bis)) {
                (draft.alignment.horizontal, draft.alignment.placement) = (Some(plan), placement);
                self.warn_of_edit(draft.item);
            }
        }
    }

    /// The alignment's placement adds `lift` to its heights.
    fn read_verticals(
        &mut self,
        item: &'a Item,
        alignment: &mut Alignment,
        lift: f64,
    ) -> Result<()> {
        let dump = self.dump;
        let main = dump.need(item, "mainVertical")?;
        let is_other = |other: &&Item| {
            dump.is(other, classes::VERTICAL) && main.is_none_or(|main| main.id() != other.id())
        };
        for (number, vertical) in main
            .into_iter()
            .chain(dump.contents(item).filter(is_other))
            .enumerate()
        {
            let generated = Generated::Vertical(number).of(alignment.global_id);
            let layout = self
                .vertical(vertical, generated, lift)
                .map_err(|error| dump.about(vertical, error))?;
            match (number, main) {
                (0, Some(_)) => alignment.main_vertical = Some(layout),
                _ => alignment.other_verticals.push(layout),
            }
        }
        Ok(())
    }

    fn vertical(
        &mut self,
        item: &'a Item,
        generated: GlobalId,
        current_lift: f64,
    ) -> Result<VerticalAlignment> {
        let Path {
            geometry,
            placement,
            definition,
        } = self.path::<VerticalAlignment>(item, "verticalGeometry")?;
        let global_id = self.layout_id(item, generated);
        let exact = definition
            .and_then(|definition| Some((definition.exact?, lift(&definition.placement))));
        let (mut layout, shift) = match exact {
            Some((exact, lift)) => (exact, DVec3::Y * lift),
            None if !placement.matrix3.abs_diff_eq(glam::DMat3::IDENTITY, 1e-12) => {
                return Err(Error::invalid(
                    "its placement turns it, so that x is no longer the distance along",
                ));
            }
            None => {
                let mut fitted = Vec::new();
                let segments = layouts::profile(pieces(geometry)?, &mut fitted)?;
                self.warn_of_fits(item, &fitted);
                (
                    VerticalAlignment {
                        global_id,
                        name: None,
                        segments,
                    },
                    placement.translation,
                )
            }
        };
        for segment in &mut layout.segments {
            segment.start_distance += shift.x;
            segment.start_height += shift.y - current_lift;
        }
        Ok(VerticalAlignment {
            name: current_text(item.name(), layout.name),
            ..layout
        })
    }
}

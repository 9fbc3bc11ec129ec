//! Puts the model together: ids, located elements, and the elements that others refer to.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::alignments::{Draft, Drafts};
use super::identity::{Described, Ids, describe, forget_derived_ids};
use super::located::{self, Located, Surroundings};
use super::origins::{GeometryOrigin, LinearOrigin};
use super::placements::Placements;
use super::products::Product;
use super::properties::Seen;
use super::{Origins, Source, referents};
use crate::error::Result;
use crate::graph::{Link, Relation};
use crate::ifc::extension::{self, Generated};
use crate::instance_id::InstanceId;
use crate::model::{
    AlignmentRole, AlignmentStation, Element, GlobalId, LocatedClass, LocatedElement, Model,
    Project,
};
use crate::report::Report;
use crate::warning::WarningCode;

struct Assembly<'a, 'g> {
    source: &'a Source<'g>,
    report: &'a mut Report,
    model: Model,
    ids: Ids,
    seen: Seen,
    /// Instances that have an id but are not in the model.
    absent: FxHashSet<InstanceId>,
    /// Elements that are referred to, whose own references are yet to be followed.
    pending: Vec<Described>,
}

pub(super) fn assemble(
    source: &Source<'_>,
    mut drafts: Drafts,
    mut products: Vec<Product>,
    placements: &Placements,
    report: &mut Report,
) -> Result<(Model, Origins)> {
    let mut model = Model::default();
    model.units = source.units.for_model();
    let mut assembly = Assembly {
        source,
        report,
        model,
        ids: Ids::default(),
        seen: Seen::default(),
        absent: FxHashSet::default(),
        pending: Vec::new(),
    };
    // Products ask for their ids first: other systems know an asset by its id, and an alignment more often by name.
    assembly.ids.reserve(products.len());
    products.iter_mut().for_each(|product| {
        assembly
            .ids
            .claim(source, &mut product.described, assembly.report)
    });
    assembly.project()?;
    let described = assembly.describe_alignments(&mut drafts)?;
    let elements = assembly.locate(&mut drafts, products)?;
    let mut origins = Origins {
        cartesian_axes: placements.cartesian_axes,
        located: placements.located.clone(),
        ..Origins::default()
    };
    for &placement in &placements.linear {
        if let Some(Ok(placed)) = placements.all.get(&placement)
            && let Some(on) = placed.on
        {
            let (along, is_plain) = (drafts.all[on.draft].alignment.global_id, placed.is_plain);
            origins.linear.push(LinearOrigin {
                placement,
                along,
                basis: on.basis,
                distance: on.distance,
                own: on.own,
                is_plain,
                cache_miss: placed.cache_miss,
            });
        }
    }
    assembly.add_marked();
    assembly.add_alignments(drafts, described, &mut origins);
    assembly.add_located(elements);
    assembly.add_pending();
    for flaw in source.properties.flaws() {
        assembly.report.warn(WarningCode::BrokenProperty, || {
            flaw.advise("the property is left out")
        });
    }
    origins.objects = assembly.ids.numbers;
    Ok((assembly.model, origins))
}

/// The id of the owner that our own property set names.
fn stated_parent(described: &Described) -> Option<GlobalId> {
    described
        .extension_text(extension::PARENT)
        .and_then(GlobalId::decode)
}

impl Assembly<'_, '_> {
    fn describe(&mut self, number: InstanceId) -> Result<Described> {
        let mut described = describe(self.source, &self.source.graph.get(number)?, &mut self.seen)?;
        self.ids.claim(self.source, &mut described, self.report);
        Ok(described)
    }

    fn project(&mut self) -> Result<()> {
        let Some(project) = &self.source.project else {
            self.model.project.global_id =
                GlobalId::from_name(&self.source.graph.document().header().name);
            return Ok(());
        };
        let described = self.describe(project.id())?;
        if let Some(radians) = described
            .extension(extension::ANGLE_UNIT)
            .and_then(|unit| unit.value.as_number())
        {
            self.model.units.angle = crate::model::Unit::angle(radians);
        }
        let Element {
            global_id,
            name,
            description,
            ..
        } = described.element;
        self.model.project = Project {
            global_id,
            name,
            description,
        };
        Ok(())
    }

    fn describe_alignments(&mut self, drafts: &mut Drafts) -> Result<Vec<Option<Described>>> {
        let mut all = Vec::new();
        for draft in &mut drafts.all {
            let is_alignment = drafts.by_number.contains_key(&draft.number);
            let described = (is_alignment && !draft.is_skipped)
                .then(|| self.describe(draft.number))
                .transpose()?;
            draft.alignment.global_id = match &described {
                Some(described) => described.element.global_id,
                None => self.ids.claim_id(draft.number, draft.file_id),
            };
            if let Some(described) = &described {
                let stated = |name| {
                    described
                        .extension(name)
                        .and_then(|property| property.value.as_number())
                };
                draft.alignment.start_value = stated(extension::START_VALUE).unwrap_or(0.0);
                draft.alignment.start_station = draft
                    .alignment
                    .start_station
                    .or(stated(extension::START_STATION));
            }
            if draft.is_skipped || draft.variant_of.is_some() {
                self.absent.insert(draft.number);
            }
            all.push(described);
        }
        Ok(all)
    }

    /// The located elements, each after the record that it came from.
    fn locate(
        &mut self,
        drafts: &mut Drafts,
        products: Vec<Product>,
    ) -> Result<Vec<(InstanceId, Option<GlobalId>, LocatedElement)>> {
        let source = self.source;
        let (mut sound, mut marks) = (
            Vec::with_capacity(products.len()),
            Vec::with_capacity(products.len()),
        );
        for mut product in products {
            located::follow_hint(drafts, &mut product);
            match self
                .report
                .or_skip(referents::take_stationing(source, &mut product))
            {
                Some(mark) => (sound.push(product), marks.push(mark)).0,
                None => drop(self.absent.insert(product.described.number)),
            }
        }
        referents::place(source, drafts, &mut sound, &marks, self.report);
        let referents = sound
            .iter()
            .filter(|product| product.is_referent)
            .filter_map(|p| Some((p.described.number, p.on?)))
            .collect();
        let starts = drafts.all.iter().filter_map(|draft| {
            self.ids
                .numbers
                .get(&Generated::Start.of(draft.alignment.global_id))
                .copied()
        });
        let mut around = Surroundings {
            source,
            drafts,
            ids: &self.ids,
            referents,
            generated: starts.collect(),
        };
        sound
            .iter()
            .for_each(|product| around.note_anchors(product));
        let places: Vec<_> = sound
            .par_iter()
            .with_min_len(1024)
            .map(|product| around.locate(product))
            .collect();
        let generated = around.generated;
        referents::settle_start_stations(drafts, &sound, &mut marks);
        let mut elements = Vec::with_capacity(sound.len());
        for ((product, mark), place) in sound.into_iter().zip(marks).zip(places) {
            let number = product.described.number;
            match self
                .report
                .or_skip(place)
                .flatten()
                .filter(|_| !generated.contains(&number))
            {
                Some(place) => elements.push((
                    number,
                    stated_parent(&product.described),
                    self.element(drafts, product, mark, place),
                )),
                None => drop(self.absent.insert(number)),
            }
        }
        Ok(elements)
    }

    fn element(
        &self,
        drafts: &Drafts,
        product: Product,
        mark: Option<AlignmentStation>,
        place: Located,
    ) -> LocatedElement {
        let stated = product
            .described
            .extension_text(extension::BIS_CLASS)
            .and_then(LocatedClass::from_bis_name);
        let class = match (mark, stated) {
            (Some(mark), _) => LocatedClass::AlignmentStation(mark),
            (None, Some(stated)) if stated.is_referent() == product.is_referent => stated,
            _ => crate::ifc::vocabulary::implied_class(
                product
                    .described
                    .element
                    .ifc
                    .class
                    .as_deref()
                    .unwrap_or_default(),
            ),
        };
        let along = drafts.all[place.draft].alignment.global_id;
        let mut element =
            LocatedElement::from_element(product.described.element, class, along, place.locations);
        element
            .ifc
            .class
            .take_if(|name| name == class.usual_ifc_class());
        (element.basis, element.orientation) = (place.basis, place.orientation);
        element
    }

    /// The id of an instance that something refers to. One that is not in the model yet is added to it.
    fn refer(&mut self, number: InstanceId) -> Option<GlobalId> {
        if self.absent.contains(&number) {
            return None;
        }
        if let Some(id) = self.ids.by_number.get(&number) {
            return Some(*id);
        }
        let described = self
            .describe(number)
            .map_err(|error| self.report.warn(WarningCode::BrokenRecord, || error))
            .ok();
        let is_own_site = |described: &Described| {
            described.element.global_id == Generated::Site.of(self.model.project.global_id)
        };
        let Some(described) = described.filter(|described| !is_own_site(described)) else {
            self.absent.insert(number);
            return None;
        };
        let id = described.element.global_id;
        self.pending.push(described);
        Some(id)
    }

    /// The first of `links` that leads to a product, an alignment only if `or_alignment`.
    fn refer_to_product(
        &mut self,
        links: impl Iterator<Item = Link>,
        or_alignment: bool,
    ) -> Option<GlobalId> {
        let source = self.source;
        let is_element = |number: &InstanceId| match source.graph.type_of(*number) {
            Some(known) if known.is_a("IfcAlignment") => or_alignment,
            known => known
                .is_some_and(|known| known.is_a("IfcProduct") && !known.is_a("IfcLinearElement")),
        };
        links
            .map(|link| link.other)
            .find(is_element)
            .and_then(|number| self.refer(number))
    }

    fn parent_of(
        &mut self,
        number: InstanceId,
        stated: Option<GlobalId>,
        may_be_contained: bool,
    ) -> Option<GlobalId> {
        if let Some(stated) = stated.filter(|id| {
            self.ids
                .numbers
                .get(id)
                .is_some_and(|number| !self.absent.contains(number))
        }) {
            return Some(stated);
        }
        let source = self.source;
        let container = may_be_contained
            .then(|| source.contains().relating(number))
            .into_iter()
            .flatten();
        let hosts = source
            .is_a(number, "IfcFeatureElement")
            .then(|| source.features())
            .into_iter()
            .flatten();
        let owners = hosts
            .flat_map(|relation| relation.relating(number))
            .chain(source.aggregates.relating(number));
        self.refer_to_product(
            owners.chain(container).filter(|link| link.other != number),
            false,
        )
    }

    fn first_of(
        &mut self,
        relation: &Relation,
        number: InstanceId,
        entity: &str,
    ) -> Option<GlobalId> {
        let found = relation
            .relating(number)
            .find(|link| self.source.is_a(link.other, entity))?;
        self.refer(found.other)
    }

    /// Adds the elements that only our own property set marks as part of the model.
    fn add_marked(&mut self) {
        let source = self.source;
        let candidates = ["IfcProduct", "IfcTypeProduct", "IfcGroup"]
            .into_iter()
            .filter(|_| source.properties.is_extended);
        for number in candidates.flat_map(|entity| source.graph.instances_of(entity)) {
            if self.ids.by_number.contains_key(&number) || source.is_a(number, "IfcLinearElement") {
                continue;
            }
            let described = source
                .graph
                .get(number)
                .and_then(|entity| describe(source, &entity, &mut self.seen));
            let marks = [
                extension::PLAIN_ELEMENT,
                extension::OWNER,
                extension::TYPE_DEFINITION,
                extension::DESIGN_ALIGNMENTS,
            ];
            if described.is_ok_and(|described| {
                described
                    .extension_text(extension::BIS_CLASS)
                    .is_some_and(|class| marks.contains(&class))
            }) {
                self.refer(number);
            }
        }
    }

    fn add_alignments(
        &mut self,
        drafts: Drafts,
        described: Vec<Option<Described>>,
        origins: &mut Origins,
    ) {
        let source = self.source;
        let ids: Vec<_> = drafts
            .all
            .iter()
            .map(|draft| (!draft.is_skipped).then_some(draft.alignment.global_id))
            .collect();
        let mut used: FxHashSet<GlobalId> = FxHashSet::default();
        for (draft, described) in drafts
            .all
            .into_iter()
            .zip(described)
            .filter(|(draft, _)| !draft.is_skipped)
        {
            let Draft {
                number,
                mut alignment,
                origin,
                other_origins,
                parent,
                variant_of,
                ..
            } = draft;
            let id = alignment.global_id;
            let variants = other_origins
                .into_iter()
                .zip(1..)
                .map(|(origin, n): (GeometryOrigin, _)| (Generated::Variant(n).of(id), origin));
            origins.geometry.extend(variants.chain([(id, origin)]));
            if variant_of.is_some() {
                continue;
            }
            alignment.parent = parent.and_then(|parent| ids[parent]);
            if let Some(described) = described {
                let is_present = |number: &InstanceId| {
                    source.is_a(*number, "IfcAlignment") && !self.absent.contains(number)
                };
                let stated = stated_parent(&described)
                    .filter(|id| self.ids.numbers.get(id).is_some_and(is_present));
                alignment.parent = alignment.parent.or(stated);
                alignment.role = described
                    .extension(extension::IS_LINEAR)
                    .map_or(AlignmentRole::Design, |_| AlignmentRole::Linear);
                let Element {
                    name,
                    description,
                    mut ifc,
                    property_sets,
                    ..
                } = described.element;
                ifc.class = None;
                (
                    alignment.name,
                    alignment.description,
                    alignment.ifc,
                    alignment.property_sets,
                ) = (name, description, ifc, property_sets);
                alignment.type_definition = self.first_of(source.types(), number, "IfcTypeProduct");
                let mut groups = source
                    .groups()
                    .relating(number)
                    .filter_map(|link| self.ids.by_number.get(&link.other));
                alignment.design_alignments = groups.next().copied();
                let providers = [
                    source.references(),
                    source.contains(),
                    source.assigns(),
                    &source.aggregates,
                ];
                alignment.linear_element_source = self.refer_to_product(
                    providers.into_iter().flat_map(|r| r.relating(number)),
                    false,
                );
            }
            forget_derived_ids(&mut alignment, |id| {
                !self.ids.numbers.contains_key(&id) && used.insert(id)
            });
            self.model.alignments.push(alignment);
        }
    }

    fn add_located(&mut self, elements: Vec<(InstanceId, Option<GlobalId>, LocatedElement)>) {
        let source = self.source;
        self.model.located_elements.reserve_exact(elements.len());
        for (number, stated_parent, mut element) in elements {
            element.parent = self.parent_of(number, stated_parent, !element.class.is_referent());
            element.type_definition = self.first_of(source.types(), number, "IfcTypeProduct");
            element.subject = self.refer_to_product(
                source
                    .assigns()
                    .relating(number)
                    .filter(|link| link.other != number),
                true,
            );
            self.model.located_elements.push(element);
        }
    }

    fn add_pending(&mut self) {
        let source = self.source;
        let mut added: Vec<(InstanceId, Element)> = Vec::new();
        while let Some(described) = self.pending.pop() {
            let (number, stated) = (described.number, stated_parent(&described));
            let mut element = described.element;
            if source.is_a(number, "IfcProduct") {
                element.parent = self.parent_of(number, stated, true);
                element.type_definition = self.first_of(source.types(), number, "IfcTypeProduct");
            }
            added.push((number, element));
        }
        added.sort_by_key(|(number, _)| *number);
        for (number, element) in added {
            let list = match source.graph.type_of(number) {
                Some(known) if known.is_a("IfcTypeProduct") => &mut self.model.types,
                Some(known) if known.is_a("IfcGroup") => &mut self.model.design_alignments,
                _ => &mut self.model.elements,
            };
            list.push(element);
        }
    }
}

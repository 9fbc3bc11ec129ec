//! The links from objects to their owners, types and groups.
//!
//! The model has only what lies along alignments and what that refers to. So an object is read when
//! a link first leads to it, and waits in a list until its own links are followed.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::added_site::is_added_site;
use super::alignment_types::take_type;
use crate::ifc::extension;
use crate::ifc::import::products::{IdRegistry, LocatedProduct};
use crate::ifc::import::records::{ObjectRecord, Records};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{Alignment, Element, GlobalId, LocatedElement, Model};
use crate::report::Report;
use crate::warning::WarningCode;

/// The classes by which the private property set marks an object that nothing need refer to.
const MARKS: [&str; 4] = [
    extension::PLAIN_ELEMENT,
    extension::OWNER,
    extension::TYPE_DEFINITION,
    extension::DESIGN_ALIGNMENTS,
];

/// The relationships that tie an alignment to the element that it is the line of, the most telling
/// first.
const SOURCE_LINKS: [LinkKind; 4] = [
    LinkKind::References,
    LinkKind::Contains,
    LinkKind::Assigns,
    LinkKind::Aggregates,
];

/// Whether the spatial element that contains a product can be its owner.
#[derive(Clone, Copy, PartialEq)]
enum ContainerRule {
    Counts,
    /// IFC allows a referent no container.
    Ignored,
}

/// Follows links, and gathers the objects that they lead to.
pub(super) struct Linker<'a> {
    source: &'a SourceFile<'a>,
    records: &'a Records<'a>,
    report: &'a mut Report,
    ids: IdRegistry,
    /// The instances that are not in the model, so that no link may lead to them.
    absent: FxHashSet<InstanceId>,
    project: GlobalId,
    /// The objects that are linked to, and whose own links are yet to be followed.
    pending: Vec<ObjectRecord>,
    /// The types that alignments state, and that have no instance.
    alignment_types: IndexMap<GlobalId, Element, FxBuildHasher>,
    /// The file's types by their ids, once an alignment has asked for one.
    types_by_id: Option<FxHashMap<GlobalId, InstanceId>>,
    /// Whether each group that has been looked at has only alignments.
    is_of_alignments: FxHashMap<InstanceId, bool>,
    /// The groups and types that neither the private set nor a type relationship leads to.
    pub(super) by_templates: FxHashSet<GlobalId>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(
        records: &'a Records<'a>,
        ids: IdRegistry,
        absent: FxHashSet<InstanceId>,
        project: GlobalId,
        report: &'a mut Report,
    ) -> Self {
        Self {
            source: &records.source,
            records,
            report,
            ids,
            absent,
            project,
            pending: Vec::new(),
            alignment_types: IndexMap::default(),
            types_by_id: None,
            is_of_alignments: FxHashMap::default(),
            by_templates: FxHashSet::default(),
        }
    }

    /// Whether an object has been given this id.
    pub(super) fn is_taken(&self, id: GlobalId) -> bool {
        self.ids.instance_of(id).is_some()
    }

    /// Adds the objects that only the private property set marks as part of the model.
    pub(super) fn add_marked_objects(&mut self) {
        if !self.records.properties.is_extended {
            return;
        }
        for entity in ["IfcProduct", "IfcTypeProduct", "IfcGroup"] {
            for instance in self.source.graph.instances_of(entity) {
                let is_new = self.ids.id_of(instance).is_none();
                if is_new
                    && !self.source.is_a(instance, "IfcLinearElement")
                    && self.is_marked(instance)
                {
                    self.link_to(instance);
                }
            }
        }
    }

    fn is_marked(&mut self, instance: InstanceId) -> bool {
        let Ok(object) = self.ids.read(self.records, instance) else {
            return false;
        };
        object
            .extension_text(extension::BIS_CLASS)
            .is_some_and(|class| MARKS.contains(&class))
    }

    pub(super) fn link_alignment(&mut self, alignment: &mut Alignment, record: &ObjectRecord) {
        let source = self.source;
        let stated_parent = record.stated_parent().filter(|id| {
            self.present_instance(*id)
                .is_some_and(|parent| source.is_a(parent, "IfcAlignment"))
        });
        alignment.parent = alignment.parent.or(stated_parent);
        alignment.type_definition = self.type_of(record.id).or_else(|| {
            let definition = take_type(alignment, record)?;
            Some(self.add_alignment_type(definition))
        });
        alignment.design_alignments = self.group_of(record.id);
        let related = SOURCE_LINKS.map(|kind| source.relating(kind, record.id));
        let element = related
            .into_iter()
            .flatten()
            .find(|other| self.is_element(*other));
        alignment.linear_element_source = element.and_then(|element| self.link_to(element));
    }

    /// The id that a type which an alignment states has in the model. The file may have an object
    /// for it too, with what did not fit on the alignment.
    fn add_alignment_type(&mut self, mut definition: Element) -> GlobalId {
        let source = self.source;
        let types = self.types_by_id.get_or_insert_with(|| {
            let types = source.sound_instances("IfcTypeProduct");
            types
                .filter_map(|one| Some((GlobalId::decode(one.text("GlobalId")?)?, one.id())))
                .collect()
        });
        let instance = types.get(&definition.global_id).copied();
        if let Some(id) = instance.and_then(|instance| self.link_to(instance)) {
            return id;
        }
        while self.is_taken(definition.global_id) {
            definition.global_id = definition.global_id.repeated(1);
        }
        let id = definition.global_id;
        self.by_templates.insert(id);
        self.alignment_types.entry(id).or_insert(definition);
        id
    }

    /// The set of design alignments that an alignment belongs to: a group that the private set
    /// marks, or else the first that has only alignments. A group with other members means
    /// something else.
    fn group_of(&mut self, alignment: InstanceId) -> Option<GlobalId> {
        let source = self.source;
        let groups = || {
            source
                .relating(LinkKind::Groups, alignment)
                .filter(|group| source.is_a(*group, "IfcGroup"))
        };
        let known = groups().filter_map(|group| self.ids.id_of(group));
        if let Some(marked) = known.into_iter().find(|id| !self.by_templates.contains(id)) {
            return Some(marked);
        }
        let group = groups().find(|&group| {
            *self.is_of_alignments.entry(group).or_insert_with(|| {
                let mut members = source.related(LinkKind::Groups, group);
                members.all(|member| source.is_a(member, "IfcLinearPositioningElement"))
            })
        })?;
        let id = self.link_to(group)?;
        self.by_templates.insert(id);
        Some(id)
    }

    pub(super) fn link_located(&mut self, product: LocatedProduct) -> LocatedElement {
        let LocatedProduct {
            instance,
            mut element,
            stated_parent,
            ..
        } = product;
        let container = if element.class.is_referent() {
            ContainerRule::Ignored
        } else {
            ContainerRule::Counts
        };
        element.parent = self.parent_of(instance, stated_parent, container);
        element.type_definition = self.type_of(instance);
        element.subject = self.subject_of(instance);
        element
    }

    /// Follows the links of the pending objects until none is left, and adds them all to `model`
    /// in order of number.
    pub(super) fn add_linked_objects(mut self, model: &mut Model) -> IdRegistry {
        let mut linked: Vec<(InstanceId, Element)> = Vec::new();
        while let Some(object) = self.pending.pop() {
            let stated_parent = object.stated_parent();
            let is_chosen = object.extension_text(extension::CHOSEN_ENTITY)
                == object.element.ifc.class.as_deref();
            let mut element = object.element;
            element.ifc.class.take_if(|_| is_chosen);
            if self.source.is_a(object.id, "IfcProduct") {
                element.parent = self.parent_of(object.id, stated_parent, ContainerRule::Counts);
                element.type_definition = self.type_of(object.id);
            }
            linked.push((object.id, element));
        }
        linked.sort_by_key(|(instance, _)| *instance);
        for (instance, element) in linked {
            if self.source.is_a(instance, "IfcTypeProduct") {
                model.types.push(element);
            } else if self.source.is_a(instance, "IfcGroup") {
                model.design_alignments.push(element);
            } else {
                model.elements.push(element);
            }
        }
        let stated = self.alignment_types.into_values();
        model
            .types
            .extend(stated.filter(|one| self.ids.instance_of(one.global_id).is_none()));
        self.ids
    }

    /// The id of an instance that a link leads to. One that is not in the model yet is added to it.
    pub(super) fn link_to(&mut self, instance: InstanceId) -> Option<GlobalId> {
        if self.absent.contains(&instance) {
            return None;
        }
        if let Some(id) = self.ids.id_of(instance) {
            return Some(id);
        }
        let object = self.report.or_warn(WarningCode::BrokenRecord, |report| {
            self.ids.read_and_register(self.records, instance, report)
        });
        let Some(object) =
            object.filter(|object| !is_added_site(self.records, object, self.project))
        else {
            self.absent.insert(instance);
            return None;
        };
        let id = object.element.global_id;
        self.pending.push(object);
        Some(id)
    }

    /// The instance with this id, if it is in the model.
    fn present_instance(&self, id: GlobalId) -> Option<InstanceId> {
        self.ids
            .instance_of(id)
            .filter(|instance| !self.absent.contains(instance))
    }

    /// Whether an instance is a product, and neither an alignment nor a part of one.
    fn is_element(&self, instance: InstanceId) -> bool {
        self.source.graph.type_of(instance).is_some_and(|known| {
            known.is_a("IfcProduct")
                && !known.is_a("IfcLinearPositioningElement")
                && !known.is_a("IfcLinearElement")
        })
    }

    /// The owner of a product: the one that it states, or else the first of the element that it is
    /// a feature of, the whole that it is a part of, and its container.
    fn parent_of(
        &mut self,
        product: InstanceId,
        stated: Option<GlobalId>,
        container: ContainerRule,
    ) -> Option<GlobalId> {
        if stated.is_some_and(|id| self.present_instance(id).is_some()) {
            return stated;
        }
        let source = self.source;
        let containers = (container == ContainerRule::Counts)
            .then(|| source.relating(LinkKind::Contains, product));
        let hosts = source
            .is_a(product, "IfcFeatureElement")
            .then(|| LinkKind::FEATURES.map(|(kind, _)| source.relating(kind, product)));
        let owner = (hosts.into_iter().flatten().flatten())
            .chain(source.relating(LinkKind::Aggregates, product))
            .chain(containers.into_iter().flatten())
            .find(|other| *other != product && self.is_element(*other))?;
        self.link_to(owner)
    }

    fn type_of(&mut self, object: InstanceId) -> Option<GlobalId> {
        let source = self.source;
        let mut types = source.relating(LinkKind::Types, object);
        self.link_to(types.find(|other| source.is_a(*other, "IfcTypeProduct"))?)
    }

    /// The element or alignment that a located product is assigned to, and so describes.
    fn subject_of(&mut self, product: InstanceId) -> Option<GlobalId> {
        let source = self.source;
        let subject = source
            .relating(LinkKind::Assigns, product)
            .filter(|other| *other != product)
            .find(|other| self.is_element(*other) || source.is_a(*other, "IfcAlignment"))?;
        self.link_to(subject)
    }
}

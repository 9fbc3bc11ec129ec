//! What every object has: an id, names, a class and property sets.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Source;
use super::properties::Seen;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::extension::{self, Generated};
use crate::ifc::vocabulary::{self, SegmentKind};
use crate::instance_id::InstanceId;
use crate::model::{
    Alignment, CantKind, Element, GlobalId, HorizontalKind, IfcClass, Property, PropertySet,
    SegmentIdentity, VerticalKind,
};
use crate::report::Report;
use crate::step::Value;
use crate::warning::WarningCode;

/// An object as its own record and its property sets describe it. The id is the file's, and may be taken.
pub(super) struct Described {
    pub(super) number: InstanceId,
    pub(super) element: Element,
    /// Our own property set, which is not among the element's.
    extension: Option<Arc<PropertySet>>,
    has_malformed_id: bool,
    /// Whether IFC4X3_ADD2 has no entity for it.
    is_unknown: bool,
}

pub(super) fn describe(
    source: &Source<'_>,
    entity: &Entity<'_>,
    seen: &mut Seen,
) -> Result<Described> {
    // By place and not by name, so that an unknown entity has them too.
    let text = |position: usize| entity.values().get(position).and_then(Value::as_str);
    let id_text = text(0).unwrap_or_default();
    let named = |attribute| entity.text(attribute).map(str::to_owned);
    let predefined = entity.value("PredefinedType");
    let selected = if let Value::Typed(name, _) = predefined {
        Some(&**name)
    } else {
        None
    };
    let current = vocabulary::current_entity(entity.type_name(), selected);
    let mut ifc = IfcClass {
        class: Some(
            current
                .map_or("IfcBuildingElementProxy", |current| current.name())
                .into(),
        ),
        predefined_type: predefined.as_enum().map(str::to_owned),
        object_type: named("ObjectType")
            .or_else(|| named("ElementType"))
            .or(current.is_none().then(|| entity.type_name().into())),
        tag: named("Tag"),
    };
    if let Some(current) = current.filter(|_| ifc.predefined_type.is_some()) {
        (ifc.predefined_type, ifc.object_type) = vocabulary::valid_types(current, &ifc);
    }
    let mut property_sets = source.properties.of(entity, seen)?;
    let extension = source
        .properties
        .is_extended
        .then(|| property_sets.0.shift_remove(extension::SET))
        .flatten();
    let global_id = GlobalId::decode_or_derive(id_text);
    // Where IFC needs a name and the model has none, an export writes the id.
    let name = text(2)
        .filter(|name| *name != id_text || entity.is_a("IfcProduct"))
        .map(str::to_owned);
    let element = Element {
        global_id,
        name,
        description: text(3).map(str::to_owned),
        ifc,
        property_sets,
        ..Element::default()
    };
    let has_malformed_id = GlobalId::decode(id_text).is_none_or(|id| id.is_nil());
    Ok(Described {
        number: entity.id(),
        element,
        extension,
        has_malformed_id,
        is_unknown: current.is_none(),
    })
}

impl Described {
    /// A property of our own set.
    pub(super) fn extension(&self, name: &str) -> Option<&Property> {
        self.extension.as_ref()?.get(name)
    }

    pub(super) fn extension_text(&self, name: &str) -> Option<&str> {
        self.extension(name)?.value.as_text()
    }

    pub(super) fn is_extended(&self) -> bool {
        self.extension.is_some()
    }
}

/// Gives out ids, each once. Whoever asks first keeps the file's.
#[derive(Default)]
pub(super) struct Ids {
    pub(super) by_number: FxHashMap<InstanceId, GlobalId>,
    pub(super) numbers: FxHashMap<GlobalId, InstanceId>,
    repeats: FxHashMap<GlobalId, usize>,
}

impl Ids {
    pub(super) fn reserve(&mut self, count: usize) {
        self.by_number.reserve(count);
        self.numbers.reserve(count);
    }

    /// Settles the object's id, and warns of what is odd about its identity.
    pub(super) fn claim(
        &mut self,
        source: &Source<'_>,
        object: &mut Described,
        report: &mut Report,
    ) {
        let (number, wanted) = (object.number, object.element.global_id);
        let id = self.claim_id(number, wanted);
        if object.has_malformed_id {
            report.warn(WarningCode::MalformedId, || {
                source.error_at(
                    number,
                    format_args!("the GlobalId is malformed; {id} stands for it"),
                )
            });
        } else if id != wanted {
            let first = self.numbers[&wanted];
            report.warn(WarningCode::RepeatedId, || {
                source.error_at(
                    number,
                    format_args!("{first} has the GlobalId {wanted} too; here {id} stands for it"),
                )
            });
        }
        if object.is_unknown {
            report.warn(WarningCode::UnknownEntity, || {
                source.error_at(
                    number,
                    "IFC4X3_ADD2 has no such entity; it is kept as a proxy",
                )
            });
        }
        object.element.global_id = id;
    }

    pub(super) fn claim_id(&mut self, number: InstanceId, wanted: GlobalId) -> GlobalId {
        let mut id = wanted;
        while *self.numbers.entry(id).or_insert(number) != number {
            let repeats = self.repeats.entry(wanted).or_default();
            *repeats += 1;
            id = wanted.repeated(*repeats);
        }
        self.by_number.insert(number, id);
        id
    }
}

/// An id that an export would derive anyway, or that is taken, is not worth keeping.
pub(super) fn forget_derived_ids(
    alignment: &mut Alignment,
    mut is_free: impl FnMut(GlobalId) -> bool,
) {
    let id = alignment.global_id;
    let mut forget =
        |layout: &mut GlobalId,
         derived: GlobalId,
         segments: &mut dyn Iterator<Item = &mut SegmentIdentity>| {
            if *layout == derived || !is_free(*layout) {
                *layout = GlobalId::default();
            }
            let owner = layout.or_else(|| derived);
            for (index, segment) in segments.enumerate() {
                if segment.global_id == Generated::Segment(index).of(owner)
                    || !is_free(segment.global_id)
                {
                    segment.global_id = GlobalId::default();
                }
            }
        };
    if let Some(layout) = &mut alignment.horizontal {
        let derived = Generated::Layout(HorizontalKind::LAYOUT).of(id);
        forget(
            &mut layout.global_id,
            derived,
            &mut layout
                .segments
                .iter_mut()
                .map(|segment| &mut segment.identity),
        );
    }
    let others = alignment
        .other_verticals
        .iter_mut()
        .zip(1..)
        .map(|(layout, number)| (layout, Generated::Variant(number).of(id)));
    for (layout, owner) in alignment
        .main_vertical
        .iter_mut()
        .map(|layout| (layout, id))
        .chain(others)
    {
        let derived = Generated::Layout(VerticalKind::LAYOUT).of(owner);
        forget(
            &mut layout.global_id,
            derived,
            &mut layout
                .segments
                .iter_mut()
                .map(|segment| &mut segment.identity),
        );
    }
    if let Some(layout) = &mut alignment.cant {
        let derived = Generated::Layout(CantKind::LAYOUT).of(id);
        forget(
            &mut layout.global_id,
            derived,
            &mut layout
                .segments
                .iter_mut()
                .map(|segment| &mut segment.identity),
        );
    }
}

//! The fields of each kind of object: the parts that a merge takes from one side or the other.
//!
//! Values that make sense only together, such as the segments of a layout, are one field. The names
//! are hashed into users' files, so they cannot change.

use rustc_hash::FxHashMap;

use super::digest::Digest;
use super::fact::Fact;
use crate::model::data::alignment::Alignment;
use crate::model::data::defaults::is_default;
use crate::model::data::element::Element;
use crate::model::data::global_id::GlobalId;
use crate::model::data::located::LocatedElement;
use crate::model::data::location::{DistanceExpression, Location};
use crate::model::data::map::MapConversion;
use crate::model::data::object::{IfcClass, Object};
use crate::model::data::project::Project;
use crate::model::data::property::PropertySets;
use crate::model::data::transform::Orientation;
use crate::model::data::units::Units;

/// One field of the objects of type `T`.
pub(crate) struct Field<T> {
    /// As the model file has it.
    pub(crate) name: &'static str,
    name_digest: Digest,
    /// `None` if the field has its default, which the model file leaves out.
    digest: fn(&T) -> Option<Digest>,
    /// Gives the first object the value that the second has.
    pub(crate) copy: fn(&mut T, &T),
}

/// Something that a merge takes field by field.
pub(crate) trait Fields: Clone + PartialEq + Sync + 'static {
    const FIELDS: &'static [Field<Self>];

    fn field_facts(&self) -> impl Iterator<Item = Fact> {
        Self::FIELDS.iter().filter_map(|field| field.fact(self))
    }
}

/// A member of one of the model's lists.
pub(crate) trait Listed: Fields {
    fn common(&self) -> Object<'_>;

    fn property_sets_mut(&mut self) -> &mut PropertySets;

    /// The IFC entity, or a plain word if the model leaves that open.
    fn class_name(&self) -> &str;

    /// How a message refers to the object: by class, name and id.
    fn title(&self) -> String {
        format!("{} {}", self.class_name(), self.common())
    }

    /// The facts of the fields and of the properties.
    fn facts(&self) -> impl Iterator<Item = Fact> {
        let properties = self.common().property_sets.iter();
        let properties = properties.map(|(set, name, value)| Fact::of_property(set, name, value));
        self.field_facts().chain(properties)
    }
}

pub(crate) fn by_id<T: Listed>(list: &[T]) -> FxHashMap<GlobalId, &T> {
    let pairs = list.iter().map(|item| (item.common().global_id, item));
    pairs.collect()
}

/// What a model has besides its lists.
#[derive(Clone, PartialEq)]
pub(crate) struct ModelHeader {
    pub(crate) project: Project,
    pub(crate) units: Units,
    pub(crate) map_conversion: Option<MapConversion>,
}

impl<T> Field<T> {
    const fn new(
        name: &'static str,
        digest: fn(&T) -> Option<Digest>,
        copy: fn(&mut T, &T),
    ) -> Self {
        Self {
            name,
            name_digest: Digest::EMPTY.bytes(name.as_bytes()),
            digest,
            copy,
        }
    }

    /// `None` if the field has its default.
    pub(crate) fn fact(&self, object: &T) -> Option<Fact> {
        Some(Fact::new(self.name_digest, (self.digest)(object)?))
    }
}

/// The [`Field`] that is one member of a struct, with the function that digests its value.
macro_rules! field {
    ($name:literal, $($member:ident).+, $digest:expr) => {
        Field::new(
            $name,
            |object| (!is_default(&object.$($member).+)).then(|| $digest(&object.$($member).+)),
            |to, from| to.$($member).+.clone_from(&from.$($member).+),
        )
    };
}

/// The [`Field`] that is one offset of every position.
macro_rules! offset_field {
    ($name:literal, $offset:ident) => {
        Field::new(
            $name,
            |element| offset_digest(element, |position| position.$offset),
            |to, from| copy_positions(to, from, |to, from| to.$offset = from.$offset),
        )
    };
}

/// Implements the traits for a type that has the fields of an [`Object`], given the name of its
/// class where it states none, and its further fields.
macro_rules! listed {
    ($object:ty, $class:expr $(, $field:expr)* $(,)?) => {
        impl Fields for $object {
            const FIELDS: &'static [Field<Self>] = &[
                field!("name", name, Digest::of),
                field!("description", description, Digest::of),
                Field::new(
                    "ifc.class",
                    |object| class_digest(&object.ifc),
                    |to, from| copy_class(&mut to.ifc, &from.ifc),
                ),
                field!("ifc.objectType", ifc.object_type, Digest::of),
                field!("ifc.tag", ifc.tag, Digest::of),
                field!("typeDefinition", type_definition, Digest::of),
                field!("parent", parent, Digest::of),
                $($field),*
            ];
        }

        impl Listed for $object {
            fn common(&self) -> Object<'_> {
                self.object()
            }

            fn property_sets_mut(&mut self) -> &mut PropertySets {
                &mut self.property_sets
            }

            fn class_name(&self) -> &str {
                self.ifc.class.as_deref().unwrap_or($class(self))
            }
        }
    };
}

impl Fields for ModelHeader {
    const FIELDS: &'static [Field<Self>] = &[
        field!("name", project.name, Digest::of),
        field!("description", project.description, Digest::of),
        field!("units", units, Digest::of_json),
        field!("mapConversion", map_conversion, Digest::of_json),
    ];
}

listed!(Element, |_| "element");

listed!(
    Alignment,
    |_| "IfcAlignment",
    field!("role", role, Digest::of_json),
    field!("designAlignments", design_alignments, Digest::of),
    field!("linearElementSource", linear_element_source, Digest::of),
    field!("startStation", start_station, Digest::of),
    field!("startValue", start_value, Digest::of),
    field!("placement", placement, Digest::of_json),
    field!("horizontal", horizontal, Digest::of_json),
    field!("mainVertical", main_vertical, Digest::of_json),
    field!("otherVerticals", other_verticals, Digest::of_json),
    field!("cant", cant, Digest::of_json),
);

listed!(
    LocatedElement,
    LocatedElement::ifc_class,
    field!("class", class, Digest::of_json),
    field!("subject", subject, Digest::of),
    field!("basis", basis, Digest::of_json),
    field!("orientation", orientation, orientation_digest),
    field!("marker", marker, Digest::of_json),
    // This goes before the offsets, since it says how many there are.
    Field::new("locations", distances_digest, copy_distances),
    offset_field!("lateralOffsetFromILinearElement", lateral_offset),
    offset_field!("verticalOffsetFromILinearElement", vertical_offset),
    offset_field!("longitudinalOffset", longitudinal_offset),
);

/// A predefined type belongs to its entity, so the two are one field.
fn class_digest(ifc: &IfcClass) -> Option<Digest> {
    let is_stated = ifc.class.is_some() || ifc.predefined_type.is_some();
    is_stated.then(|| Digest::of(&ifc.class).and(&ifc.predefined_type))
}

fn copy_class(to: &mut IfcClass, from: &IfcClass) {
    to.class.clone_from(&from.class);
    to.predefined_type.clone_from(&from.predefined_type);
}

fn orientation_digest(orientation: &Orientation) -> Digest {
    Digest::of(&orientation.axis[..]).and(&orientation.ref_direction[..])
}

/// The alignment, and the form and the distances of the locations on it.
fn distances_digest(element: &LocatedElement) -> Option<Digest> {
    let mut digest = Digest::of(&element.along);
    for location in &element.locations {
        digest = digest.word(location.positions().count() as u64);
        for position in location.positions() {
            digest = digest
                .and(&position.distance_along_from_start)
                .and(&position.distance_along_from_referent)
                .and(&position.referent);
        }
    }
    Some(digest)
}

/// The offsets stay, unless the number of positions changes. That changes their digests too.
fn copy_distances(to: &mut LocatedElement, from: &LocatedElement) {
    let former: Vec<_> = to.positions().map(DistanceExpression::offsets).collect();
    to.along = from.along;
    to.locations.clone_from(&from.locations);
    if former.len() == from.positions().count() {
        let positions = to.locations.iter_mut().flat_map(Location::positions_mut);
        for (position, offsets) in positions.zip(former) {
            *position = position.with_offsets(offsets);
        }
    }
}

fn offset_digest(
    element: &LocatedElement,
    offset: fn(&DistanceExpression) -> f64,
) -> Option<Digest> {
    match &element.locations[..] {
        [Location::At(only)] if offset(only) == 0.0 => None,
        _ => {
            let offsets = element.positions().map(offset);
            Some(offsets.fold(Digest::EMPTY, |digest, offset| digest.and(&offset)))
        }
    }
}

fn copy_positions(
    to: &mut LocatedElement,
    from: &LocatedElement,
    copy: fn(&mut DistanceExpression, &DistanceExpression),
) {
    let positions = to.locations.iter_mut().flat_map(Location::positions_mut);
    for (to, from) in positions.zip(from.positions()) {
        copy(to, from);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A key that no field covers would be taken from the model alone, and undo later work.
    fn assert_covered<T: Fields + schemars::JsonSchema>() {
        let schema = schemars::schema_for!(T).to_value();
        for key in schema["properties"].as_object().unwrap().keys() {
            let is_field = T::FIELDS.iter().any(|field| field.name == key);
            let is_apart = ["globalId", "ifc", "along", "propertySets"].contains(&key.as_str());
            assert!(is_field || is_apart, "{key}");
        }
    }

    #[test]
    fn every_key_of_an_object_is_a_field() {
        assert_covered::<Element>();
        assert_covered::<Alignment>();
        assert_covered::<LocatedElement>();
    }
}

//! Instances to be written, as trees with named attributes, so that one description serves any edition.

use glam::{DAffine3, DVec2, DVec3};

use crate::error::{Error, Result};
use crate::ifc::vocabulary::{entity_in, value_among};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::schema::{Edition, EntityType};
use crate::step::Value;

/// An instance and those that only it refers to. Names are those of IFC4X3_ADD2.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    pub(crate) entity: &'static str,
    pub(crate) attributes: Vec<(&'static str, Item)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Item {
    Value(Value<'static>),
    /// A length where a curve's measure is wanted, whose type depends on the edition.
    Measure(f64),
    Node(Node),
    List(Vec<Item>),
}

/// Where instances go.
pub(crate) trait Store {
    fn edition(&self) -> Edition;

    /// Stores an instance under a new number.
    fn add_values(
        &mut self,
        entity: &'static EntityType,
        values: Vec<Value<'static>>,
    ) -> Result<InstanceId>;

    fn add(&mut self, node: Node) -> Result<InstanceId>
    where
        Self: Sized,
    {
        let entity = node.declaration(self.edition())?;
        let mut values = blank_values(entity);
        for (name, item) in node.attributes {
            if let Some(position) = position_of(entity, name, &item)? {
                values[position] = self.add_item(item)?;
                translate(entity, position, &mut values[position])?;
            }
        }
        self.add_values(entity, values)
    }

    fn add_item(&mut self, item: Item) -> Result<Value<'static>>
    where
        Self: Sized,
    {
        Ok(match item {
            Item::Value(value) => value,
            Item::Measure(length) if self.edition() == Edition::Add2 => {
                typed("IFCLENGTHMEASURE", Value::Real(length))
            }
            Item::Measure(length) => typed("IFCNONNEGATIVELENGTHMEASURE", Value::Real(length)),
            Item::Node(node) => Value::Reference(self.add(node)?),
            Item::List(items) => Value::List(
                items
                    .into_iter()
                    .map(|item| self.add_item(item))
                    .collect::<Result<_>>()?,
            ),
        })
    }
}

/// A record that says as little as the schema allows.
pub(crate) fn blank_values(entity: &EntityType) -> Vec<Value<'static>> {
    let blank = |attribute: &crate::schema::Attribute| match entity
        .edition()
        .schema()
        .enum_values(attribute)
    {
        _ if attribute.derived => Value::Derived,
        Some(values) if !attribute.optional && values.contains(&"NOTDEFINED") => {
            Value::Enum("NOTDEFINED".into())
        }
        _ => Value::Unset,
    };
    entity
        .attributes()
        .iter()
        .map(|attribute| {
            if attribute.optional && !attribute.derived {
                Value::Unset
            } else {
                blank(attribute)
            }
        })
        .collect()
}

/// Where `item` goes in a record. It goes nowhere if it is unset, and the attribute is missing or has to be set.
pub(crate) fn position_of(entity: &EntityType, name: &str, item: &Item) -> Result<Option<usize>> {
    match entity.position(name) {
        position if *item == Item::UNSET => {
            Ok(position.filter(|&position| entity.attributes()[position].optional))
        }
        Some(position) => Ok(Some(position)),
        None => Err(lacking(
            entity.edition(),
            format_args!("{}.{name}", entity.name()),
        )),
    }
}

/// Gives an enumeration value the name that the entity's edition has for it.
pub(crate) fn translate(
    entity: &EntityType,
    position: usize,
    value: &mut Value<'static>,
) -> Result<()> {
    if let (Value::Enum(name), true) = (&mut *value, entity.edition() != Edition::Add2)
        && let Some(values) = entity
            .edition()
            .schema()
            .enum_values(&entity.attributes()[position])
    {
        *name = value_among(values, name)
            .ok_or_else(|| {
                lacking(
                    entity.edition(),
                    format_args!("{} of type {name}", entity.name()),
                )
            })?
            .into();
    }
    Ok(())
}

fn lacking(edition: Edition, what: std::fmt::Arguments<'_>) -> Error {
    Error::invalid(format_args!(
        "the edition {} has no {what}",
        edition.label()
    ))
    .advise("run `chainage upgrade` on the base first")
}

pub(crate) fn typed(
    name: impl Into<std::borrow::Cow<'static, str>>,
    value: Value<'static>,
) -> Value<'static> {
    Value::Typed(name.into(), Box::new(value))
}

impl Node {
    pub(crate) fn new(entity: &'static str) -> Self {
        Self {
            entity,
            attributes: Vec::new(),
        }
    }

    /// An instance with a GlobalId.
    pub(crate) fn rooted(entity: &'static str, id: GlobalId) -> Self {
        Self::new(entity).with("GlobalId", Value::String(id.to_string().into()))
    }

    pub(crate) fn with(mut self, attribute: &'static str, item: impl Into<Item>) -> Self {
        self.attributes.push((attribute, item.into()));
        self
    }

    /// Only the attributes that `old` has otherwise, so that a merge leaves the others as the file spells them.
    pub(crate) fn changed_from(mut self, old: &Self) -> Self {
        self.attributes
            .retain(|attribute| !old.attributes.contains(attribute));
        self
    }

    /// Like [`Self::changed_from`] for a curve segment, whose start, length and parent mean something only together.
    pub(crate) fn changed_together(mut self, old: &Self) -> Self {
        let is_stretch =
            |name: &str| matches!(name, "SegmentStart" | "SegmentLength" | "ParentCurve");
        let has_changed = self
            .attributes
            .iter()
            .any(|attribute| is_stretch(attribute.0) && !old.attributes.contains(attribute));
        self.attributes.retain(|attribute| {
            !old.attributes.contains(attribute) || (has_changed && is_stretch(attribute.0))
        });
        self
    }

    pub(crate) fn declaration(&self, edition: Edition) -> Result<&'static EntityType> {
        entity_in(edition, self.entity)
            .ok_or_else(|| lacking(edition, format_args!("{}", self.entity)))
    }

    pub(crate) fn point(coordinates: &[f64]) -> Self {
        Self::new("IfcCartesianPoint").with("Coordinates", Item::list(coordinates.iter().copied()))
    }

    pub(crate) fn direction(ratios: &[f64]) -> Self {
        Self::new("IfcDirection").with("DirectionRatios", Item::list(ratios.iter().copied()))
    }

    pub(crate) fn placement_2d(origin: DVec2, direction: DVec2) -> Self {
        let direction = Self::direction(&direction.to_array());
        Self::new("IfcAxis2Placement2D")
            .with("Location", Self::point(&origin.to_array()))
            .with("RefDirection", direction)
    }

    /// `unit` is the size in metres of the file's unit.
    pub(crate) fn placement_3d(frame: &DAffine3, unit: f64) -> Self {
        let direction = |axis: DVec3| Self::direction(&axis.to_array());
        Self::new("IfcAxis2Placement3D")
            .with(
                "Location",
                Self::point(&(frame.translation / unit).to_array()),
            )
            .with("Axis", direction(frame.z_axis))
            .with("RefDirection", direction(frame.x_axis))
    }
}

impl Item {
    pub(crate) const UNSET: Self = Self::Value(Value::Unset);

    pub(crate) fn reference(number: InstanceId) -> Self {
        Self::Value(Value::Reference(number))
    }

    pub(crate) fn references(numbers: &[InstanceId]) -> Self {
        Self::list(numbers.iter().copied().map(Self::reference))
    }

    pub(crate) fn choice(name: impl Into<std::borrow::Cow<'static, str>>) -> Self {
        Self::Value(Value::Enum(name.into()))
    }

    pub(crate) fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl From<Value<'static>> for Item {
    fn from(value: Value<'static>) -> Self {
        Self::Value(value)
    }
}

impl From<f64> for Item {
    fn from(number: f64) -> Self {
        Self::Value(Value::Real(number + 0.0))
    }
}

impl From<&str> for Item {
    fn from(text: &str) -> Self {
        Self::Value(Value::String(text.to_owned().into()))
    }
}

impl From<Node> for Item {
    fn from(node: Node) -> Self {
        Self::Node(node)
    }
}

impl<T: Into<Self>> From<Option<T>> for Item {
    fn from(item: Option<T>) -> Self {
        item.map_or(Self::UNSET, Into::into)
    }
}

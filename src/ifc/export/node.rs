//! Instances to be written, as trees with named attributes, so that one description serves any
//! edition.

use std::borrow::Cow;

use glam::{DAffine3, DVec2, DVec3};

use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::step::Value;

/// An instance, with the instances that nothing else refers to inside it. The names are those of
/// IFC4X3_ADD2.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    pub(crate) entity: &'static str,
    /// The nested nodes are numbered in this order. Of two entries with one name, the last counts.
    pub(crate) attributes: Vec<(&'static str, Item)>,
}

/// What a [`Node`] has for one attribute.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Item {
    Value(Value<'static>),
    /// A length where a curve's measure is wanted, whose type depends on the edition.
    Measure(f64),
    Node(Node),
    List(Vec<Item>),
}

/// A value with its type named, such as `IFCLABEL('A')`.
pub(crate) fn typed(name: impl Into<Cow<'static, str>>, value: Value<'static>) -> Value<'static> {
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

    /// Keeps the attributes whose names pass `is_wanted`.
    pub(crate) fn retaining(mut self, is_wanted: impl Fn(&str) -> bool) -> Self {
        self.attributes.retain(|(name, _)| is_wanted(name));
        self
    }

    /// Keeps the attributes that differ from those of `old`, so that a merge leaves the others as
    /// the file spells them.
    pub(crate) fn changed_from(mut self, old: &Self) -> Self {
        self.attributes
            .retain(|attribute| !old.attributes.contains(attribute));
        self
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

    pub(crate) fn reference(id: InstanceId) -> Self {
        Self::Value(Value::Reference(id))
    }

    pub(crate) fn references(ids: &[InstanceId]) -> Self {
        Self::list(ids.iter().copied().map(Self::reference))
    }

    /// A value of an enumeration, such as `.LINE.`.
    pub(crate) fn choice(name: impl Into<Cow<'static, str>>) -> Self {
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
        // Adding zero turns -0 into 0.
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

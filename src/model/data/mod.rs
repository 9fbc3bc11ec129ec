//! The model as plain data, one file for each kind of thing.
//!
//! Nothing here is validated or cached, so any field can be assigned. The serde attributes define
//! the model file, and the doc comments become the descriptions in `docs/model.schema.json`.

mod alignment;
pub(crate) mod baseline;
mod cant;
mod defaults;
mod element;
mod finite;
mod frozen_text;
mod global_id;
mod horizontal;
mod identity;
mod located;
mod location;
mod map;
mod model;
mod object;
mod project;
mod property;
mod property_unit;
mod shared_set;
mod transform;
mod unique_keys;
mod units;
mod unseen;
mod version;
mod vertical;

pub use alignment::{Alignment, AlignmentRole};
pub(crate) use cant::USUAL_RAIL_HEAD_DISTANCE;
pub use cant::{CantAlignment, CantKind, CantSegment};
pub(crate) use defaults::is_default;
pub use element::Element;
pub(crate) use finite::check_finite;
pub(super) use frozen_text::Frozen;
pub use global_id::GlobalId;
pub(crate) use horizontal::reciprocal;
pub use horizontal::{HorizontalAlignment, HorizontalKind, HorizontalSegment};
pub use identity::SegmentIdentity;
pub use located::{AlignmentStation, LocatedClass, LocatedElement};
pub use location::{Basis, DistanceExpression, Location};
pub use map::{Crs, MapConversion};
pub use model::Model;
pub use object::IfcClass;
pub(crate) use object::Object;
pub use project::Project;
pub(crate) use property::PropertySet;
pub use property::{Property, PropertySets, PropertyValue};
pub use property_unit::PropertyUnit;
pub(crate) use property_unit::{Dimensions, PREFIXES, Scale, UnitDefinition, measured_quantity};
pub(super) use shared_set::SharedSets;
pub use transform::{Orientation, Transform};
pub(super) use units::USABLE_FACTORS;
pub use units::{Unit, Units};
pub(super) use version::VERSION;
pub use vertical::{ProfileRole, VerticalAlignment, VerticalKind, VerticalSegment};

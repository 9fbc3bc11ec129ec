//! Writes the marker once, and a shape that maps it for each product that shows it.

use glam::DAffine3;

use super::context::subcontext;
use super::node::{Item, Node};
use super::shapes::{product_shape, shape_representation};
use super::store::Store;
use crate::error::Result;
use crate::ifc::extension::{MARKER_CORNERS, MARKER_HEIGHT, MARKER_SECTION};
use crate::instance_id::InstanceId;

/// What viewers call the representation that they draw, and its context.
pub(crate) const BODY: &str = "Body";

/// The instances that all markers of a file share.
#[derive(Clone, Copy)]
pub(crate) struct SharedMarker {
    context: InstanceId,
    map: InstanceId,
    /// The transformation that leaves the map as it is.
    target: InstanceId,
}

/// Adds a context for bodies under the model's.
pub(crate) fn add_body_context(store: &mut impl Store, model: InstanceId) -> Result<InstanceId> {
    store.add(subcontext(BODY, model))
}

impl SharedMarker {
    /// Writes the post in the body `context`. `unit` is the size in metres of the file's unit.
    pub(crate) fn write(store: &mut impl Store, context: InstanceId, unit: f64) -> Result<Self> {
        let mut outline = Vec::new();
        for corner in MARKER_CORNERS {
            outline.push(store.add(Node::point(&(corner / unit).to_array()))?);
        }
        outline.push(outline[0]);
        let section = Node::new("IfcArbitraryClosedProfileDef")
            .with("ProfileType", Item::choice("AREA"))
            .with("ProfileName", MARKER_SECTION)
            .with(
                "OuterCurve",
                Node::new("IfcPolyline").with("Points", Item::references(&outline)),
            );
        let origin = Node::placement_3d(&DAffine3::IDENTITY, unit);
        let post = Node::new("IfcExtrudedAreaSolid")
            .with("SweptArea", section)
            .with("Position", origin.clone())
            .with("ExtrudedDirection", Node::direction(&[0.0, 0.0, 1.0]))
            .with("Depth", MARKER_HEIGHT / unit);
        let body = shape_representation(context, BODY, "SweptSolid", &[store.add(post)?]);
        let map = Node::new("IfcRepresentationMap")
            .with("MappingOrigin", origin)
            .with("MappedRepresentation", body);
        let map = store.add(map)?;
        Self::of_map(store, context, map)
    }

    /// For a file that has the post already, as `map` in the body `context`.
    pub(crate) fn of_map(
        store: &mut impl Store,
        context: InstanceId,
        map: InstanceId,
    ) -> Result<Self> {
        let target = Node::new("IfcCartesianTransformationOperator3D")
            .with("LocalOrigin", Node::point(&[0.0; 3]));
        let target = store.add(target)?;
        Ok(Self {
            context,
            map,
            target,
        })
    }

    /// The Representation of one product.
    pub(crate) fn shape(self, store: &mut impl Store) -> Result<Node> {
        let item = Node::new("IfcMappedItem")
            .with("MappingSource", Item::reference(self.map))
            .with("MappingTarget", Item::reference(self.target));
        let body = shape_representation(
            self.context,
            BODY,
            "MappedRepresentation",
            &[store.add(item)?],
        );
        Ok(product_shape([body]))
    }
}

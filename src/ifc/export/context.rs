//! The project with its units, its representation contexts and its map conversion.

use glam::DAffine3;

use super::node::{Item, Node, Store, typed};
use super::properties;
use crate::error::Result;
use crate::ifc::extension;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{
    MapConversion, Network, Project, Property, PropertySets, PropertyValue, Unit, plan_joints,
    profile_joints,
};
use crate::step::Value;

/// The least Precision, in metres.
const FINEST_PRECISION: f64 = 1e-5;

/// What the shapes of one file have in common.
pub(crate) struct Context {
    pub(crate) units: FileUnits,
    /// The representation context of axes.
    pub(crate) axis: InstanceId,
    /// The same for footprints.
    pub(crate) footprint: InstanceId,
    /// In metres.
    pub(crate) precision: f64,
}

/// buildingSMART's rules know radians and degrees only.
pub(super) fn written_angle_unit(unit: &Unit) -> f64 {
    if Unit::angle(unit.factor).name == "degree" {
        unit.factor
    } else {
        1.0
    }
}

/// A round length in metres that covers every gap between segments.
pub(crate) fn precision(network: &Network<'_>) -> f64 {
    let largest_gap = |line: &crate::model::Centreline<'_>| {
        let others: Vec<_> = line
            .alignment
            .other_verticals
            .iter()
            .filter_map(|vertical| vertical.prepare().ok())
            .collect();
        let in_profile = line
            .curves
            .profile
            .iter()
            .chain(&others)
            .flat_map(profile_joints);
        plan_joints(&line.curves.plan)
            .chain(in_profile)
            .map(|joint| joint.gap)
            .fold(0.0, f64::max)
    };
    // The margin is for other programs, which put a segment's end a little elsewhere.
    let needed = network
        .centrelines()
        .iter()
        .map(largest_gap)
        .fold(0.0, f64::max)
        * 1.5;
    let rounded = (-5..20).flat_map(|power| {
        [1, 2, 5].map(|digit| format!("{digit}e{power}").parse().unwrap_or(needed))
    });
    rounded
        .into_iter()
        .find(|size| *size >= needed)
        .unwrap_or(needed)
        .max(FINEST_PRECISION)
}

fn si_unit(kind: &'static str, prefix: Option<&'static str>, name: &'static str) -> Node {
    Node::new("IfcSIUnit")
        .with("UnitType", Item::choice(kind))
        .with("Prefix", prefix.map(Item::choice))
        .with("Name", Item::choice(name))
}

fn converted_unit(base: Node, kind: &'static str, measure: &'static str, unit: &Unit) -> Node {
    let mut dimensions = Node::new("IfcDimensionalExponents").with(
        "LengthExponent",
        Value::Integer((kind == "LENGTHUNIT").into()),
    );
    for name in [
        "MassExponent",
        "TimeExponent",
        "ElectricCurrentExponent",
        "ThermodynamicTemperatureExponent",
        "AmountOfSubstanceExponent",
        "LuminousIntensityExponent",
    ] {
        dimensions = dimensions.with(name, Value::Integer(0));
    }
    let size = Node::new("IfcMeasureWithUnit")
        .with("ValueComponent", typed(measure, Value::Real(unit.factor)))
        .with("UnitComponent", base);
    Node::new("IfcConversionBasedUnit")
        .with("Dimensions", dimensions)
        .with("UnitType", Item::choice(kind))
        .with("Name", unit.name.as_str())
        .with("ConversionFactor", size)
}

fn length_unit(metres: f64) -> Node {
    let metre = |prefix| si_unit("LENGTHUNIT", prefix, "METRE");
    let prefixed = crate::ifc::units::PREFIXES
        .iter()
        .find(|prefix| prefix.1 == metres)
        .map(|prefix| metre(Some(prefix.0)));
    match prefixed {
        _ if metres == 1.0 => metre(None),
        Some(unit) => unit,
        None => converted_unit(
            metre(None),
            "LENGTHUNIT",
            "IFCLENGTHMEASURE",
            &Unit::length(metres),
        ),
    }
}

fn unit_assignment(store: &mut impl Store, units: &FileUnits) -> Result<Node> {
    let radian = si_unit("PLANEANGLEUNIT", None, "RADIAN");
    let angle = match units.angle {
        1.0 => radian,
        other => converted_unit(
            radian,
            "PLANEANGLEUNIT",
            "IFCPLANEANGLEMEASURE",
            &Unit::angle(other),
        ),
    };
    // The model's other measures are in SI units, whatever its length is written in.
    let second = store.add(si_unit("TIMEUNIT", None, "SECOND"))?;
    let factor = |unit: Item, exponent| {
        Node::new("IfcDerivedUnitElement")
            .with("Unit", unit)
            .with("Exponent", Value::Integer(exponent))
    };
    let factors = [
        factor(length_unit(1.0).into(), 1),
        factor(Item::reference(second), -1),
    ];
    let all = [
        length_unit(units.length),
        angle,
        si_unit("AREAUNIT", None, "SQUARE_METRE"),
        si_unit("VOLUMEUNIT", None, "CUBIC_METRE"),
        si_unit("MASSUNIT", Some("KILO"), "GRAM"),
        Node::new("IfcDerivedUnit")
            .with("Elements", Item::list(factors))
            .with("UnitType", Item::choice("LINEARVELOCITYUNIT")),
    ];
    Ok(Node::new("IfcUnitAssignment").with(
        "Units",
        Item::list(
            all.into_iter()
                .map(Item::Node)
                .chain([Item::reference(second)]),
        ),
    ))
}

/// `precision` is in the file's unit.
pub(crate) fn model_context(precision: f64) -> Node {
    Node::new("IfcGeometricRepresentationContext")
        .with("ContextType", "Model")
        .with("CoordinateSpaceDimension", Value::Integer(3))
        .with("Precision", precision)
        .with(
            "WorldCoordinateSystem",
            Node::placement_3d(&DAffine3::IDENTITY, 1.0),
        )
}

pub(crate) fn project_node(project: &Project) -> Node {
    let name = project
        .name
        .clone()
        .unwrap_or_else(|| project.global_id.to_string());
    Node::rooted("IfcProject", project.global_id)
        .with("Name", name.as_str())
        .with("Description", project.description.as_deref())
}

/// Returns the project's number too.
pub(super) fn write_project(
    store: &mut impl Store,
    network: &Network<'_>,
    units: FileUnits,
) -> Result<(InstanceId, Context)> {
    let (model, precision) = (network.model, precision(network));
    let parent = store.add(model_context(precision / units.length))?;
    let assignment = unit_assignment(store, &units)?;
    let project = project_node(&model.project)
        .with("RepresentationContexts", Item::references(&[parent]))
        .with("UnitsInContext", assignment);
    let project = store.add(project)?;
    let mut subcontext = |identifier: &str| {
        let node = Node::new("IfcGeometricRepresentationSubContext")
            .with("ContextIdentifier", identifier)
            .with("ContextType", "Model");
        store.add(
            node.with("ParentContext", Item::reference(parent))
                .with("TargetView", Item::choice("MODEL_VIEW")),
        )
    };
    let (axis, footprint) = (subcontext("Axis")?, subcontext("FootPrint")?);
    if let Some(map) = &model.map_conversion {
        let crs = store.add(crs_node(map))?;
        store.add(map_conversion_node(map, units.length, parent, crs))?;
        map.crs
            .well_known_text
            .as_deref()
            .map(|text| store.add(well_known_text_node(text, crs)))
            .transpose()?;
    }
    if units.angle != model.units.angle.factor {
        let mut sets = PropertySets::default();
        sets.insert(
            extension::SET,
            extension::ANGLE_UNIT,
            Property::new("IfcReal", PropertyValue::Real(model.units.angle.factor)),
        );
        properties::attach_sets(store, (model.project.global_id, project), &sets, &units)?;
    }
    Ok((
        project,
        Context {
            units,
            axis,
            footprint,
            precision,
        },
    ))
}

pub(crate) fn crs_node(map: &MapConversion) -> Node {
    let crs = &map.crs;
    Node::new("IfcProjectedCRS")
        .with(
            "Name",
            crs.name
                .as_deref()
                .unwrap_or(extension::unnamed_crs(crs.well_known_text.is_some())),
        )
        .with("Description", crs.description.as_deref())
        .with("GeodeticDatum", crs.geodetic_datum.as_deref())
        .with("VerticalDatum", crs.vertical_datum.as_deref())
        .with("MapProjection", crs.map_projection.as_deref())
        .with("MapZone", crs.map_zone.as_deref())
        .with("MapUnit", length_unit(map.map_unit.factor))
}

pub(crate) fn well_known_text_node(text: &str, crs: InstanceId) -> Node {
    Node::new("IfcWellKnownText")
        .with("WellKnownText", text)
        .with("CoordinateReferenceSystem", Item::reference(crs))
}

/// `Scale` converts the units, and the three factors carry any other scale.
pub(crate) fn map_conversion_node(
    map: &MapConversion,
    length_unit: f64,
    context: InstanceId,
    crs: InstanceId,
) -> Node {
    let [east, north, height] = map.origin.map(|metres| metres / map.map_unit.factor);
    let is_scaled = map.scale.iter().any(|factor| (factor - 1.0).abs() > 1e-14);
    let node = Node::new(if is_scaled {
        "IfcMapConversionScaled"
    } else {
        "IfcMapConversion"
    })
    .with("SourceCRS", Item::reference(context))
    .with("TargetCRS", Item::reference(crs))
    .with("Eastings", east)
    .with("Northings", north)
    .with("OrthogonalHeight", height)
    .with("XAxisAbscissa", map.rotation.cos())
    .with("XAxisOrdinate", map.rotation.sin())
    .with("Scale", length_unit / map.map_unit.factor);
    let factors = ["FactorX", "FactorY", "FactorZ"]
        .into_iter()
        .zip(map.scale)
        .filter(|_| is_scaled);
    factors.fold(node, |node, (name, factor)| node.with(name, factor))
}

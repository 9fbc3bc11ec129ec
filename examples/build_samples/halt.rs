//! `halt.ifc`: a short line with shapes, so that a 3D viewer has something to draw.

use std::f64::consts::PI;

use chainage::{
    Alignment, AlignmentStation, Basis, DistanceExpression, Element, GlobalId, HorizontalAlignment,
    HorizontalKind, HorizontalSegment, LocatedClass, LocatedElement, Location, MapConversion,
    Model, Network, Orientation, Placement, Result, VerticalAlignment, VerticalKind,
    VerticalSegment,
};
use glam::DAffine3;

use super::bodies::Body;
use super::mesh::{Mesh, Section, affine};
use super::parts::{at, typed};

/// The length of the line, in metres.
const LENGTH: f64 = 240.0;

/// The metres between the cross sections of a swept shape.
const STEP: f64 = 5.0;

const GRAVEL: [f64; 3] = [0.55, 0.5, 0.45];
const STEEL: [f64; 3] = [0.3, 0.3, 0.35];
const CONCRETE: [f64; 3] = [0.8, 0.8, 0.78];
const RED: [f64; 3] = [0.85, 0.1, 0.1];

/// 240 m of track from kilometre 4.9, with a platform on a curve. At the platform's middle the
/// stations jump from 5+020 to 5+100.
///
/// # Errors
/// If a segment cannot be appended.
pub fn halt() -> Result<Model> {
    let railway = Element::new("Mill branch", "IfcRailway");
    let mut line = Alignment::new("Track 1", plan()?);
    line.main_vertical = Some(profile()?);
    line.start_station = Some(4900.0);
    line.linear_element_source = Some(railway.global_id);

    let mut map = MapConversion::new("EPSG:25832");
    map.origin = [543_200.0, 5_624_500.0, 230.0];
    let mut model = Model::new("Mill halt");
    model.map_conversion = Some(map);
    model.located_elements.push(equation(line.global_id));
    for mut element in equipment(line.global_id) {
        element.parent = Some(railway.global_id);
        model.located_elements.push(element);
    }
    model.elements.push(railway);
    model.alignments.push(line);
    Ok(model)
}

fn plan() -> Result<HorizontalAlignment> {
    use HorizontalKind::{CircularArc, Clothoid, Line};

    let first = HorizontalSegment::new(Line, [0.0, 0.0], 0.4, 30.0, [0.0; 2]);
    let mut plan = HorizontalAlignment::new(vec![first]);
    plan.append(Clothoid, 40.0, 300.0)?
        .append(CircularArc, 100.0, 300.0)?
        .append(Clothoid, 40.0, 0.0)?
        .append(Line, 30.0, 0.0)?;
    Ok(plan)
}

fn profile() -> Result<VerticalAlignment> {
    use VerticalKind::{ConstantGradient, ParabolicArc};

    let first = VerticalSegment::new(ConstantGradient, 0.0, 30.0, 1.0, [0.01; 2]);
    let mut profile = VerticalAlignment::new(vec![first]);
    profile
        .append(ParabolicArc, 40.0, 0.0)?
        .append(ConstantGradient, 170.0, 0.0)?;
    Ok(profile)
}

fn equation(line: GlobalId) -> LocatedElement {
    let mut stationing = AlignmentStation::new(5100.0);
    stationing.incoming_station = Some(5020.0);
    let class = LocatedClass::AlignmentStation(stationing);
    let position = DistanceExpression::absolute(120.0);
    let mut equation = at("5+020 = 5+100", class, line, position);
    equation.ifc.predefined_type = Some("STATION".into());
    equation
}

/// The track, the platform, and a signal past each of its ends.
fn equipment(line: GlobalId) -> [LocatedElement; 6] {
    let whole = [0.0, LENGTH];
    [
        span("Ballast", ["IfcCourse", "BALLASTBED"], line, whole, 0.0),
        span("Left rail", ["IfcRail", "RAIL"], line, whole, -0.75),
        span("Right rail", ["IfcRail", "RAIL"], line, whole, 0.75),
        span("Platform", ["IfcSlab", "PAVING"], line, [80.0, 160.0], 1.7),
        signal("N1", line, 175.0, 3.0),
        signal("P1", line, 65.0, -3.0),
    ]
}

/// An element between two distances, `right` metres beside the line.
fn span(
    name: &str,
    [class, predefined_type]: [&str; 2],
    line: GlobalId,
    distances: [f64; 2],
    right: f64,
) -> LocatedElement {
    let [from, to] = distances.map(|at| DistanceExpression::absolute(at).offset(right, 0.0));
    let physical = LocatedClass::LinearPhysicalElement;
    let mut element = LocatedElement::new(name, physical, line, Location::FromTo(from, to));
    element.ifc = typed(class, predefined_type);
    element
}

/// A signal on the left is for trains that run the other way, and so is turned round.
fn signal(name: &str, line: GlobalId, distance: f64, right: f64) -> LocatedElement {
    let position = DistanceExpression::absolute(distance).offset(right, 0.0);
    let mut signal = at(name, LocatedClass::LinearPhysicalElement, line, position);
    signal.ifc = typed("IfcSignal", "VISUAL");
    if right < 0.0 {
        signal.orientation = Orientation::turned(PI);
    }
    signal
}

/// The shape of each physical element of [`halt`].
pub fn bodies(model: &Model) -> Result<Vec<Body>> {
    let network = model.network()?;
    let mut bodies = Vec::new();
    for placement in network.placements() {
        let swept = |left, up, colour| {
            let frames = frames_of_span(&network, &placement)?;
            Result::Ok(vec![Mesh::swept(Section { left, up }, &frames, colour)])
        };
        let meshes = match placement.element.ifc_class() {
            "IfcCourse" => swept([-1.7, 1.7], [-0.7, -0.17], GRAVEL)?,
            "IfcRail" => swept([-0.035, 0.035], [-0.17, 0.0], STEEL)?,
            "IfcSlab" => swept([-3.0, 0.0], [-0.7, 0.55], CONCRETE)?,
            "IfcSignal" => signal_meshes(),
            _ => continue,
        };
        let product = placement.element.global_id;
        bodies.push(Body { product, meshes });
    }
    Ok(bodies)
}

/// The frames along a span at its offset, in the coordinates of its placement.
fn frames_of_span(network: &Network<'_>, span: &Placement<'_>) -> Result<Vec<DAffine3>> {
    let start = span.at.distance;
    let end = span.to.map_or(start, |to| to.distance);
    let steps = ((end - start) / STEP).round() as u32;
    let distances: Vec<f64> = (0..=steps)
        .map(|step| start + f64::from(step) * STEP)
        .collect();
    let frames = network
        .centreline("Track 1")?
        .frames(&distances, Basis::Profile)?;
    let into_product = affine(span.at.frame).inverse();
    let offset = DAffine3::from_translation([0.0, -span.at.offset_right, 0.0].into());
    let own = frames
        .into_iter()
        .map(|frame| into_product * affine(frame) * offset);
    Ok(own.collect())
}

/// A mast, a head, and a lamp on the side from which its trains come.
fn signal_meshes() -> Vec<Mesh> {
    let section = |half_width: f64, up| Section {
        left: [-half_width, half_width],
        up,
    };
    vec![
        Mesh::cuboid([-0.08, 0.08], section(0.08, [-0.7, 4.0]), CONCRETE),
        Mesh::cuboid([-0.15, 0.15], section(0.35, [4.0, 5.2]), STEEL),
        Mesh::cuboid([-0.35, -0.15], section(0.15, [4.7, 5.0]), RED),
    ]
}

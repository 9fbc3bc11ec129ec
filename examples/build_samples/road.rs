//! `road.ifc`.

use chainage::{
    Alignment, AlignmentStation, DistanceExpression, Element, GlobalId, HorizontalAlignment,
    HorizontalKind, HorizontalSegment, LocatedClass, LocatedElement, Location, Model, Property,
    PropertyValue, Result, Unit, VerticalAlignment, VerticalKind, VerticalSegment,
};

use super::parts::{at, typed};

const FOOT: f64 = 0.3048;

/// 5,200 ft of highway from station 100+00, with an equation, a guard rail and a design speed.
///
/// # Errors
/// If a segment cannot be appended.
pub fn road() -> Result<Model> {
    let road = Element::new("County road 7", "IfcRoad");
    let mut line = Alignment::new("CR 7", road_plan()?);
    line.main_vertical = Some(road_profile()?);
    line.start_station = Some(10_000.0 * FOOT);
    line.linear_element_source = Some(road.global_id);

    let mut model = Model::new("County road 7");
    model.units.length = Unit::length(FOOT);
    model.units.angle = Unit::angle(1_f64.to_radians());
    let equation = station_equation(line.global_id);
    let rail = guard_rail(line.global_id, road.global_id);
    let sign = sign_past(&equation, road.global_id);
    let speed = design_speed(line.global_id, road.global_id);
    model.located_elements.extend([equation, rail, sign, speed]);
    model.elements.push(road);
    model.alignments.push(line);
    Ok(model)
}

fn road_plan() -> Result<HorizontalAlignment> {
    use HorizontalKind::{CircularArc, Clothoid, Line};

    let start = [5000.0 * FOOT, 8000.0 * FOOT];
    let first = HorizontalSegment::new(Line, start, 20_f64.to_radians(), 1200.0 * FOOT, [0.0; 2]);
    let mut plan = HorizontalAlignment::new(vec![first]);
    for (kind, length, radius) in [
        (Clothoid, 200.0, -1800.0),
        (CircularArc, 900.0, -1800.0),
        (Clothoid, 200.0, 0.0),
        (Line, 1000.0, 0.0),
        (CircularArc, 1100.0, 2500.0),
        (Line, 600.0, 0.0),
    ] {
        plan.append(kind, length * FOOT, radius * FOOT)?;
    }
    Ok(plan)
}

fn road_profile() -> Result<VerticalAlignment> {
    use VerticalKind::{ConstantGradient, ParabolicArc};

    let height = 640.0 * FOOT;
    let first = VerticalSegment::new(ConstantGradient, 0.0, 1500.0 * FOOT, height, [0.025; 2]);
    let mut profile = VerticalAlignment::new(vec![first]);
    profile.append(ParabolicArc, 800.0 * FOOT, -0.015)?.append(
        ConstantGradient,
        2900.0 * FOOT,
        -0.015,
    )?;
    Ok(profile)
}

fn feet(distance: f64) -> DistanceExpression {
    DistanceExpression::absolute(distance * FOOT)
}

fn station_equation(line: GlobalId) -> LocatedElement {
    let mut stationing = AlignmentStation::new(13_150.0 * FOOT);
    stationing.incoming_station = Some(13_000.0 * FOOT);
    let class = LocatedClass::AlignmentStation(stationing);
    let mut equation = at("130+00 = 131+50", class, line, feet(3000.0));
    equation.ifc.predefined_type = Some("STATION".into());
    equation
}

fn guard_rail(line: GlobalId, road: GlobalId) -> LocatedElement {
    let [from, to] = [1300.0, 2400.0].map(|distance| feet(distance).offset(-18.0 * FOOT, 0.0));
    let class = LocatedClass::LinearPhysicalElement;
    let mut rail = LocatedElement::new("Guard rail 1", class, line, Location::FromTo(from, to));
    rail.ifc = typed("IfcRailing", "GUARDRAIL");
    rail.parent = Some(road);
    rail
}

/// A sign that is measured from `referent`.
fn sign_past(referent: &LocatedElement, road: GlobalId) -> LocatedElement {
    let ahead = DistanceExpression::relative(referent.global_id, 250.0 * FOOT);
    let class = LocatedClass::LinearPhysicalElement;
    let position = ahead.offset(22.0 * FOOT, 0.0);
    let mut sign = at("Curve ahead", class, referent.along, position);
    sign.ifc = typed("IfcSign", "PICTORAL");
    sign.parent = Some(road);
    sign
}

fn design_speed(line: GlobalId, road: GlobalId) -> LocatedElement {
    let whole_road = Location::FromTo(feet(0.0), feet(5200.0));
    let class = LocatedClass::LinearlyLocatedAttribution;
    let mut speed = LocatedElement::new("55 mph", class, line, whole_road);
    speed.subject = Some(road);
    let value = Property::new("IfcLinearVelocityMeasure", PropertyValue::Real(24.5872));
    speed.property_sets.insert("Design", "Speed", value);
    speed
}

//! Builds the files of `samples/` through the public API:
//! `cargo run --example build_samples [FOLDER]`.

use std::path::PathBuf;

use chainage::{
    Alignment, AlignmentStation, Basis, CantAlignment, CantKind, CantSegment, DistanceExpression,
    Element, GlobalId, HorizontalAlignment, HorizontalKind, HorizontalSegment, IfcClass,
    LocatedClass, LocatedElement, Location, MapConversion, Model, Orientation, Property,
    PropertyValue, Result, Unit, VerticalAlignment, VerticalKind, VerticalSegment, WriteOptions,
};

/// The header's time, fixed so that the files change only when their content does.
const TIME: i64 = 1_767_225_600;

fn main() -> Result<()> {
    let folder = std::env::args_os()
        .nth(1)
        .map_or_else(|| PathBuf::from("samples"), PathBuf::from);
    let mut options = WriteOptions::default();
    options.time = Some(TIME);
    options.write(&railway()?, folder.join("railway.ifc"))?;
    options.write(&road()?, folder.join("road.ifc"))?;
    Ok(())
}

fn at(
    name: &str,
    class: LocatedClass,
    line: GlobalId,
    position: DistanceExpression,
) -> LocatedElement {
    LocatedElement::new(name, class, line, Location::At(position))
}

fn typed(class: &str, predefined_type: &str) -> IfcClass {
    let mut ifc = IfcClass::new(class);
    ifc.predefined_type = Some(predefined_type.into());
    ifc
}

/// The station, in metres, at which the railway starts.
const RAILWAY_START: f64 = 12_400.0;

/// One curve of the railway, and the straight that follows it. Lengths are in metres.
struct TrackCurve {
    transition: HorizontalKind,
    ramp: CantKind,
    transition_length: f64,
    /// Positive to the left.
    radius: f64,
    arc_length: f64,
    /// How far the outer rail is raised.
    cant: f64,
    straight_length: f64,
}

const TRACK_CURVES: [TrackCurve; 3] = [
    TrackCurve {
        transition: HorizontalKind::Clothoid,
        ramp: CantKind::Linear,
        transition_length: 120.0,
        radius: 900.0,
        arc_length: 380.0,
        cant: 0.11,
        straight_length: 350.0,
    },
    TrackCurve {
        transition: HorizontalKind::Clothoid,
        ramp: CantKind::Linear,
        transition_length: 140.0,
        radius: -750.0,
        arc_length: 520.0,
        cant: 0.13,
        straight_length: 430.0,
    },
    TrackCurve {
        transition: HorizontalKind::Bloss,
        ramp: CantKind::Bloss,
        transition_length: 100.0,
        radius: 1400.0,
        arc_length: 310.0,
        cant: 0.07,
        straight_length: 470.0,
    },
];

/// The heights of the left and the right rail where there is no cant.
const LEVEL: [f64; 2] = [0.0; 2];

/// 3.6 km of single track for 120 km/h, from kilometre 12.4.
///
/// # Errors
/// If a segment cannot be appended.
pub fn railway() -> Result<Model> {
    let railway = Element::new("Valley line", "IfcRailway");
    let (plan, cant) = railway_plan_and_cant()?;
    let mut line = Alignment::new("Main line", plan);
    line.main_vertical = Some(railway_profile()?);
    line.cant = Some(cant);
    line.start_station = Some(RAILWAY_START);
    line.linear_element_source = Some(railway.global_id);

    let mut map = MapConversion::new("EPSG:25832");
    map.origin = [540_000.0, 5_620_000.0, 0.0];
    let mut model = Model::new("Valley line");
    model.map_conversion = Some(map);
    model
        .located_elements
        .extend((13..=16).map(|kilometre| kilometre_post(line.global_id, kilometre)));
    for mut equipment in railway_equipment(line.global_id) {
        equipment.parent = Some(railway.global_id);
        model.located_elements.push(equipment);
    }
    model.elements.push(railway);
    model.alignments.push(line);
    Ok(model)
}

fn railway_plan_and_cant() -> Result<(HorizontalAlignment, CantAlignment)> {
    use HorizontalKind::{CircularArc, Line};

    let first = HorizontalSegment::new(Line, [1000.0, 2000.0], 0.35, 420.0, [0.0; 2]);
    let mut plan = HorizontalAlignment::new(vec![first]);
    let mut cant = vec![CantSegment::new(
        CantKind::Constant,
        0.0,
        420.0,
        LEVEL,
        LEVEL,
    )];
    for curve in TRACK_CURVES {
        let TrackCurve {
            transition,
            ramp,
            radius,
            ..
        } = curve;
        let canted = if radius > 0.0 {
            [0.0, curve.cant]
        } else {
            [curve.cant, 0.0]
        };
        let mut before = LEVEL;
        for (kind, ramp, length, end_radius, after) in [
            (transition, ramp, curve.transition_length, radius, canted),
            (
                CircularArc,
                CantKind::Constant,
                curve.arc_length,
                radius,
                canted,
            ),
            (transition, ramp, curve.transition_length, 0.0, LEVEL),
            (Line, CantKind::Constant, curve.straight_length, 0.0, LEVEL),
        ] {
            let [left, right] = [0, 1].map(|rail| [before[rail], after[rail]]);
            cant.push(CantSegment::new(ramp, plan.length(), length, left, right));
            plan.append(kind, length, end_radius)?;
            before = after;
        }
    }
    Ok((plan, CantAlignment::new(1.5, cant)))
}

fn railway_profile() -> Result<VerticalAlignment> {
    use VerticalKind::{CircularArc, ConstantGradient, ParabolicArc};

    let first = VerticalSegment::new(ConstantGradient, 0.0, 700.0, 212.5, [0.004; 2]);
    let mut profile = VerticalAlignment::new(vec![first]);
    profile
        .append(CircularArc, 120.0, 0.012)?
        .append(ConstantGradient, 900.0, 0.012)?
        .append(ParabolicArc, 270.0, -0.006)?
        .append(ConstantGradient, 1010.0, -0.006)?
        .append(CircularArc, 90.0, 0.0)?
        .append(ConstantGradient, 510.0, 0.0)?;
    Ok(profile)
}

fn kilometre_post(line: GlobalId, kilometre: u8) -> LocatedElement {
    let distance = f64::from(kilometre) * 1000.0 - RAILWAY_START;
    let position = DistanceExpression::absolute(distance).offset(3.2, 0.0);
    let name = format!("km {kilometre}");
    let mut post = at(&name, LocatedClass::Referent, line, position);
    post.ifc.predefined_type = Some("KILOPOINT".into());
    post
}

/// Four signals, and a balise that leans with the track.
fn railway_equipment(line: GlobalId) -> [LocatedElement; 5] {
    let position = DistanceExpression::absolute(730.0).offset(0.0, -0.1);
    let mut balise = at("B1", LocatedClass::LinearPhysicalElement, line, position);
    balise.ifc = typed("IfcCommunicationsAppliance", "TRANSPONDER");
    balise.basis = Basis::Cant;
    [
        signal("S1", line, 250.0, 3.0, "distant"),
        signal("S2", line, 1250.0, 3.0, "home"),
        signal("S3", line, 2450.0, -3.0, "home"),
        signal("S4", line, 3450.0, -3.0, "distant"),
        balise,
    ]
}

/// A signal on the left is for trains that run the other way, and so is turned round.
fn signal(name: &str, line: GlobalId, distance: f64, right: f64, function: &str) -> LocatedElement {
    let position = DistanceExpression::absolute(distance).offset(right, 0.0);
    let mut signal = at(name, LocatedClass::LinearPhysicalElement, line, position);
    signal.ifc = typed("IfcSignal", "VISUAL");
    if right < 0.0 {
        signal.orientation = Orientation::turned(std::f64::consts::PI);
    }
    let sets = &mut signal.property_sets;
    sets.insert("Signalling", "Function", Property::label(function));
    sets.insert("Signalling", "MastHeight", Property::length(5.2));
    signal
}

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

//! `railway.ifc`.

use chainage::{
    Alignment, Basis, CantAlignment, CantKind, CantSegment, DistanceExpression, Element, GlobalId,
    HorizontalAlignment, HorizontalKind, HorizontalSegment, LocatedClass, LocatedElement,
    MapConversion, Model, Orientation, Property, Result, VerticalAlignment, VerticalKind,
    VerticalSegment,
};

use super::parts::{at, typed};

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

//! Builds the files of `samples/` through the public API: `cargo run --example build_samples [FOLDER]`.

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

/// 3.6 km of single track for 120 km/h, from kilometre 12.4.
pub fn railway() -> Result<Model> {
    use {HorizontalKind as H, VerticalKind as V};

    let mut plan = HorizontalAlignment::new(vec![HorizontalSegment::new(
        H::Line,
        [1000.0, 2000.0],
        0.35,
        420.0,
        [0.0; 2],
    )]);
    let mut cant = vec![CantSegment::new(
        CantKind::Constant,
        0.0,
        420.0,
        [0.0; 2],
        [0.0; 2],
    )];
    // Each curve has a kind and length of transition, a radius, an arc, a cant and a straight after it.
    for (kind, ramp, transition, radius, arc, raise, straight) in [
        (
            H::Clothoid,
            CantKind::Linear,
            120.0,
            900.0,
            380.0,
            0.11,
            350.0,
        ),
        (
            H::Clothoid,
            CantKind::Linear,
            140.0,
            -750.0,
            520.0,
            0.13,
            430.0,
        ),
        (H::Bloss, CantKind::Bloss, 100.0, 1400.0, 310.0, 0.07, 470.0),
    ] {
        let outer = if radius > 0.0 {
            [0.0, raise]
        } else {
            [raise, 0.0]
        };
        for (kind, ramp, length, radius, [from, to]) in [
            (kind, ramp, transition, radius, [[0.0; 2], outer]),
            (H::CircularArc, CantKind::Constant, arc, radius, [outer; 2]),
            (kind, ramp, transition, 0.0, [outer, [0.0; 2]]),
            (H::Line, CantKind::Constant, straight, 0.0, [[0.0; 2]; 2]),
        ] {
            cant.push(CantSegment::new(
                ramp,
                plan.length(),
                length,
                [from[0], to[0]],
                [from[1], to[1]],
            ));
            plan.append(kind, length, radius)?;
        }
    }
    let mut profile = VerticalAlignment::new(vec![VerticalSegment::new(
        V::ConstantGradient,
        0.0,
        700.0,
        212.5,
        [0.004; 2],
    )]);
    profile
        .append(V::CircularArc, 120.0, 0.012)?
        .append(V::ConstantGradient, 900.0, 0.012)?;
    profile
        .append(V::ParabolicArc, 270.0, -0.006)?
        .append(V::ConstantGradient, 1010.0, -0.006)?;
    profile
        .append(V::CircularArc, 90.0, 0.0)?
        .append(V::ConstantGradient, 510.0, 0.0)?;

    let mut model = Model::new("Valley line");
    let mut map = MapConversion::new("EPSG:25832");
    map.origin = [540_000.0, 5_620_000.0, 0.0];
    model.map_conversion = Some(map);
    let railway = Element::new("Valley line", "IfcRailway");
    let mut line = Alignment::new("Main line", plan);
    line.main_vertical = Some(profile);
    line.cant = Some(CantAlignment::new(1.5, cant));
    line.start_station = Some(12_400.0);
    line.linear_element_source = Some(railway.global_id);
    let id = line.global_id;

    for kilometre in 13..=16 {
        let position =
            DistanceExpression::absolute(f64::from(kilometre) * 1000.0 - 12_400.0).offset(3.2, 0.0);
        let mut post = at(
            &format!("km {kilometre}"),
            LocatedClass::Referent,
            id,
            position,
        );
        post.ifc.predefined_type = Some("KILOPOINT".into());
        model.located_elements.push(post);
    }
    for (name, distance, right, function) in [
        ("S1", 250.0, 3.0, "distant"),
        ("S2", 1250.0, 3.0, "home"),
        ("S3", 2450.0, -3.0, "home"),
        ("S4", 3450.0, -3.0, "distant"),
    ] {
        let mut signal = at(
            name,
            LocatedClass::LinearPhysicalElement,
            id,
            DistanceExpression::absolute(distance).offset(right, 0.0),
        );
        (signal.ifc, signal.parent) = (typed("IfcSignal", "VISUAL"), Some(railway.global_id));
        if right < 0.0 {
            signal.orientation = Orientation::turned(std::f64::consts::PI);
        }
        signal
            .property_sets
            .insert("Signalling", "Function", Property::label(function));
        signal
            .property_sets
            .insert("Signalling", "MastHeight", Property::length(5.2));
        model.located_elements.push(signal);
    }
    let mut balise = at(
        "B1",
        LocatedClass::LinearPhysicalElement,
        id,
        DistanceExpression::absolute(730.0).offset(0.0, -0.1),
    );
    (balise.ifc, balise.parent, balise.basis) = (
        typed("IfcCommunicationsAppliance", "TRANSPONDER"),
        Some(railway.global_id),
        Basis::Cant,
    );
    model.located_elements.push(balise);
    model.elements.push(railway);
    model.alignments.push(line);
    Ok(model)
}

/// 5,200 ft of highway from station 100+00, with an equation, a guard rail and a design speed.
pub fn road() -> Result<Model> {
    use {HorizontalKind as H, VerticalKind as V};
    const FOOT: f64 = 0.3048;

    let first = HorizontalSegment::new(
        H::Line,
        [5000.0 * FOOT, 8000.0 * FOOT],
        20_f64.to_radians(),
        1200.0 * FOOT,
        [0.0; 2],
    );
    let mut plan = HorizontalAlignment::new(vec![first]);
    for (kind, length, radius) in [
        (H::Clothoid, 200.0, -1800.0),
        (H::CircularArc, 900.0, -1800.0),
        (H::Clothoid, 200.0, 0.0),
        (H::Line, 1000.0, 0.0),
        (H::CircularArc, 1100.0, 2500.0),
        (H::Line, 600.0, 0.0),
    ] {
        plan.append(kind, length * FOOT, radius * FOOT)?;
    }
    let first = VerticalSegment::new(
        V::ConstantGradient,
        0.0,
        1500.0 * FOOT,
        640.0 * FOOT,
        [0.025; 2],
    );
    let mut profile = VerticalAlignment::new(vec![first]);
    profile
        .append(V::ParabolicArc, 800.0 * FOOT, -0.015)?
        .append(V::ConstantGradient, 2900.0 * FOOT, -0.015)?;

    let mut model = Model::new("County road 7");
    (model.units.length, model.units.angle) = (Unit::length(FOOT), Unit::angle(1_f64.to_radians()));
    let road = Element::new("County road 7", "IfcRoad");
    let mut line = Alignment::new("CR 7", plan);
    (
        line.main_vertical,
        line.start_station,
        line.linear_element_source,
    ) = (Some(profile), Some(10_000.0 * FOOT), Some(road.global_id));
    let (id, feet) = (line.global_id, |distance: f64| {
        DistanceExpression::absolute(distance * FOOT)
    });

    let mut stationing = AlignmentStation::new(13_150.0 * FOOT);
    stationing.incoming_station = Some(13_000.0 * FOOT);
    let mut equation = at(
        "130+00 = 131+50",
        LocatedClass::AlignmentStation(stationing),
        id,
        feet(3000.0),
    );
    equation.ifc.predefined_type = Some("STATION".into());
    let stretch = Location::FromTo(
        feet(1300.0).offset(-18.0 * FOOT, 0.0),
        feet(2400.0).offset(-18.0 * FOOT, 0.0),
    );
    let mut rail = LocatedElement::new(
        "Guard rail 1",
        LocatedClass::LinearPhysicalElement,
        id,
        stretch,
    );
    (rail.ifc, rail.parent) = (typed("IfcRailing", "GUARDRAIL"), Some(road.global_id));
    let ahead =
        DistanceExpression::relative(equation.global_id, 250.0 * FOOT).offset(22.0 * FOOT, 0.0);
    let mut sign = at(
        "Curve ahead",
        LocatedClass::LinearPhysicalElement,
        id,
        ahead,
    );
    (sign.ifc, sign.parent) = (typed("IfcSign", "PICTORAL"), Some(road.global_id));
    let mut speed = LocatedElement::new(
        "55 mph",
        LocatedClass::LinearlyLocatedAttribution,
        id,
        Location::FromTo(feet(0.0), feet(5200.0)),
    );
    speed.subject = Some(road.global_id);
    speed.property_sets.insert(
        "Design",
        "Speed",
        Property::new("IfcLinearVelocityMeasure", PropertyValue::Real(24.5872)),
    );
    model.located_elements.extend([equation, rail, sign, speed]);
    model.elements.push(road);
    model.alignments.push(line);
    Ok(model)
}

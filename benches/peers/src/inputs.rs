//! Inputs for when none is given.

use chainage::{
    Alignment, DistanceExpression, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    IfcClass, LocatedClass, LocatedElement, Location, Model, Property, Result, VerticalAlignment,
    VerticalKind, VerticalSegment,
};

/// With their property sets, about 17 MB of IFC.
const SLEEPERS: u32 = 14_000;

/// A winding line of at least `length` metres. With `only_clothoids` it has no straights or arcs after its first metre.
pub fn line(name: &str, length: f64, only_clothoids: bool) -> Result<Alignment> {
    let mut plan = HorizontalAlignment::new(vec![HorizontalSegment::new(
        HorizontalKind::Line,
        [5e5, 56e5],
        0.3,
        1.0,
        [0.0; 2],
    )]);
    for radius in [600.0, -900.0, 1500.0, -500.0, -1200.0, 800.0]
        .into_iter()
        .cycle()
    {
        if plan.length() >= length {
            break;
        }
        let between = |kind, length, radius, plan: &mut HorizontalAlignment| match only_clothoids {
            true => Ok(()),
            false => plan.append(kind, length, radius).map(drop),
        };
        plan.append(HorizontalKind::Clothoid, 120.0, radius)?;
        between(HorizontalKind::CircularArc, 200.0, radius, &mut plan)?;
        plan.append(HorizontalKind::Clothoid, 120.0, 0.0)?;
        between(HorizontalKind::Line, 300.0, 0.0, &mut plan)?;
    }
    let profile = VerticalSegment::new(
        VerticalKind::ParabolicArc,
        0.0,
        plan.length(),
        100.0,
        [0.01, -0.01],
    );
    let mut line = Alignment::new(name, plan);
    line.main_vertical = Some(VerticalAlignment::new(vec![profile]));
    Ok(line)
}

pub fn make(tracks: u32, path: &str) -> Result<()> {
    let mut model = Model::new("Benchmark");
    for track in 0..tracks {
        let line = line(&format!("Track {track}"), f64::from(SLEEPERS) * 0.6, false)?;
        for number in 0..SLEEPERS {
            let (name, at) = (
                format!("Sleeper {number}"),
                Location::At(DistanceExpression::absolute(f64::from(number) * 0.6)),
            );
            let mut sleeper = LocatedElement::new(
                &name,
                LocatedClass::LinearPhysicalElement,
                line.global_id,
                at,
            );
            sleeper.ifc = IfcClass::new("IfcTrackElement");
            sleeper
                .property_sets
                .insert("Material", "Kind", Property::label("concrete"));
            sleeper
                .property_sets
                .insert("Size", "Length", Property::length(2.6));
            sleeper.property_sets.insert(
                "Asset",
                "Batch",
                Property::label(&(number / 500).to_string()),
            );
            model.located_elements.push(sleeper);
        }
        model.alignments.push(line);
    }
    chainage::write(&model, path).map(drop)
}

pub fn move_every_tenth(from: &str, to: &str) -> Result<()> {
    let mut model = chainage::read(from)?.model;
    for element in model.located_elements.iter_mut().step_by(10) {
        if let Some(Location::At(position)) = element.locations.first_mut() {
            position.lateral_offset += 0.25;
        }
    }
    chainage::write(&model, to).map(drop)
}

//! Alignments that have design parameters, against closed forms.

use super::probes::point;
use crate::support::common::*;
use crate::support::step_text::Ifc;

#[test]
fn a_child_shares_its_parents_plan_and_stations() {
    let mut file = Ifc::straight();
    file.station("Start", 0.0, &[("Station", "IFCLENGTHMEASURE(1000.)")]);
    let parameters =
        file.add("IFCALIGNMENTVERTICALSEGMENT($,$,100.,500.,50.,0.,0.1,$,.PARABOLICARC.)");
    let segment = file.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{parameters}"));
    let (layout, child) = (
        file.rooted("IFCALIGNMENTVERTICAL", "$,$,$,$,$"),
        file.rooted("IFCALIGNMENT", "'Child',$,$,$,$,$"),
    );
    file.rooted("IFCRELNESTS", &format!("$,$,{layout},({segment})"));
    file.rooted("IFCRELNESTS", &format!("$,$,{child},({layout})"));
    file.rooted("IFCRELAGGREGATES", &format!("$,$,#34,({child})"));
    let model = read(file.text()).model;
    let network = model.network().unwrap();
    let child = network.centreline("Child").unwrap();
    let (covered, uncovered) = (child.at_station(1200.0).unwrap(), child.at(50.0).unwrap());
    assert_near(
        [covered.x, covered.y, covered.z.unwrap()],
        [100.0, 400.0, 51.0],
        1e-9,
    );
    assert_eq!((uncovered.z, child.length()), (None, 400.0));
}

#[test]
fn a_cubic_takes_the_coefficient_that_meets_the_next_segment() {
    // y = x³/180000 reaches (100, 5.5556) after the arc length that its series gives.
    let slope: f64 = 1.0 / 6.0;
    let length = 100.0
        * (1.0 + slope.powi(2) / 10.0 - slope.powi(4) / 72.0 + slope.powi(6) / 208.0
            - slope.powi(8) * 5.0 / 2176.0);
    let mut file = Ifc::straight();
    let end = file.point(&format!("{:?},300.", 100.0 - 50.0 / 9.0));
    let parameters = file.add(&format!(
        "IFCALIGNMENTHORIZONTALSEGMENT($,$,{end},1.7,0.,0.,0.,$,.LINE.)"
    ));
    let closing = file.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{parameters}"));
    let text = edited(
        &file.text(),
        "0.,0.,400.,$,.LINE.",
        &format!("0.,310.,{length:?},$,.CUBIC."),
    )
    .replace("(#16)", &format!("(#16,{closing})"));
    let [x, y, _] = point(&text, "Line", 50.0);
    assert_near([100.0 - x], [(y - 200.0).powi(3) / 180_000.0], 1e-8);
}

/// The distance from `point` to the nearest point between the two ends of `chord`.
fn distance_to_chord(point: [f64; 3], chord: &[[f64; 3]]) -> f64 {
    let along = [0, 1, 2].map(|i| chord[1][i] - chord[0][i]);
    let to_point = [0, 1, 2].map(|i| point[i] - chord[0][i]);
    let share = (dot(along, to_point) / dot(along, along)).clamp(0.0, 1.0);
    let miss = [0, 1, 2].map(|i| to_point[i] - share * along[i]);
    dot(miss, miss).sqrt()
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

#[test]
fn the_stroked_path_keeps_its_tolerance() {
    let model = read(sample("railway.ifc")).model;
    let network = model.network().unwrap();
    let (line, tolerance) = (&network.centrelines()[0], 0.01);
    let path = line.stroke(tolerance).unwrap();
    let ends = line
        .frames(&[0.0, 3600.0], chainage::Basis::Profile)
        .unwrap();
    assert_eq!(
        (ends[0].origin, Some(&ends[1].origin)),
        ([1000.0, 2000.0, 212.5], path.last())
    );
    for step in 0..=360 {
        let p = line.at(f64::from(step) * 10.0).unwrap();
        let off = |chord: &[[f64; 3]]| distance_to_chord([p.x, p.y, p.z.unwrap()], chord);
        assert!(
            path.windows(2).map(off).fold(f64::MAX, f64::min) <= tolerance,
            "at {}",
            p.distance
        );
    }
    assert!(path.len() < 600, "{}", path.len());
}

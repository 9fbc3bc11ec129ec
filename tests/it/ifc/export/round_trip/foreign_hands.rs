//! Exports survive other programs, and what those programs edit is read.

use std::collections::BTreeSet;

use chainage::{Basis, Format, GlobalId, Model, Network, Position};

use super::other_program::{PassedFile, number_of, references};
use crate::support::common::{assert_near, read, written};
use crate::support::generate::Generator;

fn assert_same_position(found: &Position, expected: &Position) {
    assert_near(
        [found.distance, found.station],
        [expected.distance, expected.station],
        1e-6,
    );
    assert_near(found.frame.origin, expected.frame.origin, 1e-6);
    assert_near(found.frame.x_axis, expected.frame.x_axis, 1e-9);
}

/// `renewed` gives the id that each object of `before` has in `after`.
fn assert_same_places(
    before: &Network<'_>,
    after: &Network<'_>,
    renewed: impl Fn(GlobalId) -> GlobalId,
) {
    let names = |network: &Network<'_>| -> BTreeSet<_> {
        let lines = network.centrelines().iter();
        lines.map(|line| line.alignment().name.clone()).collect()
    };
    assert_eq!(names(after), names(before));
    assert_eq!(after.centrelines().len(), before.centrelines().len());
    for line in before.centrelines() {
        let other = after
            .centreline(&renewed(line.alignment().global_id).to_string())
            .unwrap();
        assert_eq!(other.profiles().count(), line.profiles().count());
        for step in 0..20 {
            let distance = line.length() * f64::from(step) / 20.0;
            let [a, b] = [line, other].map(|line| line.at(distance).unwrap());
            assert_eq!(a.z.is_some(), b.z.is_some());
            assert_near([b.station], [a.station], 1e-6);
            let [a, b] = [line, other].map(|line| line.frame(distance, Basis::Cant).unwrap());
            assert_near(b.origin, a.origin, 1e-6);
        }
    }
    for placement in before.placements() {
        let id = renewed(placement.element.global_id);
        let all: Vec<_> = after.placements_of(id).collect();
        assert_eq!(all.len(), placement.element.locations.len());
        let other = &all[placement.index];
        assert_same_position(&other.at, &placement.at);
        assert_eq!(other.to.is_some(), placement.to.is_some());
        for (found, expected) in other.to.iter().zip(&placement.to) {
            assert_same_position(found, expected);
        }
    }
}

#[test]
fn places_stations_and_spans_need_no_private_set_and_no_derived_id() {
    for seed in 0..80 {
        println!("seed {seed}");
        let mut generator = Generator::new(seed);
        let model = generator.model();
        let mut file = PassedFile::new(&written(&model, Format::Ifc));
        if seed % 4 != 0 {
            file.strip_private_set();
        }
        let renewed = file.renew_ids(&mut generator.rng);
        file.renumber_and_shuffle(&mut generator.rng);
        let back = read(file.text()).model;
        assert_same_places(&model.network().unwrap(), &back.network().unwrap(), |id| {
            renewed[&id]
        });
    }
}

#[test]
fn what_lies_on_a_copy_of_an_alignments_curve_lies_along_that_alignment() {
    for seed in 0..8 {
        println!("seed {seed}");
        let model = Generator::new(seed).model();
        let mut file = PassedFile::new(&written(&model, Format::Ifc));
        file.copy_basis_curves();
        let back = read(file.text()).model;
        assert_same_places(&model.network().unwrap(), &back.network().unwrap(), |id| id);
    }
}

/// The records of the objects that the export has added to `model`.
fn added_objects(file: &PassedFile, model: &Model) -> Vec<String> {
    let json = written(model, Format::Json);
    let is_added = |record: &&String| {
        ["=IFCREFERENT(", "=IFCSITE(", "=IFCALIGNMENT("]
            .iter()
            .any(|entity| record.contains(entity))
            && !json.contains(id_text(record))
    };
    file.records.iter().filter(is_added).cloned().collect()
}

fn id_text(record: &str) -> &str {
    record.split('\'').nth(1).unwrap()
}

/// Reads an edited file, which then has to survive another export too.
fn read_as_json(file: &PassedFile) -> String {
    let model = read(file.text()).model;
    let again = written(&model, Format::Ifc);
    let mut ids: Vec<_> = again
        .lines()
        .filter(|line| line.contains("',$,") && !line.contains("=IFCPROPERTY"))
        .filter(|line| line.starts_with('#'))
        .map(id_text)
        .filter(|id| id.len() == 22)
        .collect();
    ids.sort_unstable();
    assert!(ids.windows(2).all(|pair| pair[0] != pair[1]));
    let again = read(again).model;
    assert_same_places(&model.network().unwrap(), &again.network().unwrap(), |id| {
        id
    });
    written(&model, Format::Json)
}

#[test]
fn an_added_object_that_is_renamed_or_described_is_the_users() {
    for seed in 0..8 {
        let mut generator = Generator::new(seed);
        let model = generator.model();
        let file = PassedFile::new(&written(&model, Format::Ifc));
        for record in added_objects(&file, &model) {
            println!("seed {seed}: {record}");
            let mut edited = file.clone();
            let start = format!("{}',$,'", id_text(&record));
            let trace = match generator.rng.u8(..3) {
                0 => {
                    let name_end = record
                        .rfind("',$,$,")
                        .filter(|_| !record.contains("of its parent"));
                    let name_end = name_end.or(record.rfind("',$,'")).unwrap();
                    edited.edit(
                        &record,
                        &record[..name_end],
                        &format!("{} (Ann)", &record[..name_end]),
                    );
                    "(Ann)"
                }
                1 => {
                    let (_, rest) = record.split_once(&start).unwrap();
                    let name = rest.split_once("',$,").unwrap().0;
                    edited.edit(
                        &record,
                        &format!("{start}{name}',$,"),
                        &format!("{start}{name}','Seen by Ann',"),
                    );
                    "Seen by Ann"
                }
                _ => {
                    edited.add_property(number_of(&record));
                    "\"Ann\""
                }
            };
            assert!(read_as_json(&edited).contains(trace));
        }
    }
}

#[test]
fn an_added_referent_that_is_moved_is_read_where_it_now_is() {
    for seed in 0..8 {
        let model = Generator::new(seed).model();
        let file = PassedFile::new(&written(&model, Format::Ifc));
        let added = added_objects(&file, &model);
        for record in added
            .iter()
            .filter(|record| record.contains("=IFCREFERENT("))
        {
            println!("seed {seed}: {record}");
            let placement = file.get(&references(record)[0]);
            let axes = file.get(&references(&placement)[1]);
            let point = file.get(&references(&axes)[0]);
            let distance = point.split(['(', ')']).nth(2).unwrap();
            let moved = 12.345 / model.units.length.factor;
            let mut edited = file.clone();
            edited.edit(&point, &format!("({distance})"), &format!("({moved:.12})"));
            read_as_json(&edited);
            let back = read(edited.text()).model;
            let network = back.network().unwrap();
            let mut found = network.placements_of(id_text(record).parse().unwrap());
            assert_near([found.next().unwrap().at.distance], [12.345], 1e-9);
        }
    }
}

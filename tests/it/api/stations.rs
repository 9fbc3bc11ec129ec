//! Stations and units as text, and the list of equations.

use chainage::{Station, Unit};

use super::straight;

#[test]
fn a_station_is_read_in_its_unit() {
    let metres = |text, unit| Station::parse(text, &unit).unwrap().metres();
    assert_eq!(metres("-0+008.25", Unit::millimetre()), -8.25);
    assert_eq!(metres("2500", Unit::millimetre()), 2.5);
    assert_eq!(metres("100+00", Unit::foot()), 3048.0);
    assert!((metres("39+37", Unit::us_survey_foot()) - 1200.0).abs() < 1e-9);
    for text in ["39+37", "NaN", "inf", "", "1+2+3"] {
        assert!(text.parse::<Station>().is_err(), "{text}");
    }
    assert!(Station::parse("1e308", &"km".parse().unwrap()).is_err());
}

#[test]
fn a_station_is_printed_like_a_number() {
    let station = Station::new(-1999.96, &Unit::metre()).unwrap();
    assert_eq!(
        format!("{station} {station:.1} {station:8.0} {station:<8.0}|"),
        "-1+999.960 -2+000.0   -2+000 -2+000  |"
    );
    assert_eq!(station.to_string().parse::<Station>().unwrap(), station);
    let short = Station::new(3.048, &Unit::foot()).unwrap();
    assert_eq!(short.to_string(), "0+10.00");
}

#[test]
fn a_unit_is_read_back_from_its_name_and_its_symbol() {
    for unit in [Unit::metre(), Unit::foot(), Unit::us_survey_foot()] {
        for text in [&unit.to_string(), unit.symbol()] {
            assert_eq!(text.parse::<Unit>().unwrap(), unit);
            assert!(Unit::parse_angle(text).is_err());
        }
    }
    for unit in [Unit::radian(), Unit::degree(), Unit::gon()] {
        for text in [&unit.to_string(), unit.symbol()] {
            assert_eq!(Unit::parse_angle(text).unwrap(), unit);
            assert!(text.parse::<Unit>().is_err());
        }
    }
    assert_eq!(" Meters ".parse::<Unit>().unwrap().factor, 1.0);
}

#[test]
fn only_referents_that_break_the_count_are_equations() {
    let model = straight(&[(0.0, 600.0), (100.0, 700.0), (400.0, 950.0), (300.0, 920.0)]);
    let network = model.network().unwrap();
    let found: Vec<_> = network.centrelines()[0]
        .equations()
        .map(|at| (at.distance, at.back, at.ahead, at.referent))
        .collect();
    let id = |index: usize| Some(model.located_elements[index].global_id);
    assert_eq!(
        found,
        [(300.0, 900.0, 920.0, id(3)), (400.0, 1020.0, 950.0, id(2))]
    );
}

#[test]
fn every_distance_is_found_again_among_markers_and_equations() {
    // A marker every 10 m, up to 0.4 mm off, and a jump back of 35 m at 300 m and at 600 m.
    let station = |distance: f64| 500.0 + distance - 35.0 * (distance / 300.0).floor().min(2.0);
    let marks: Vec<_> = (1..100)
        .map(|count| (f64::from(count) * 10.0, f64::from(count % 3) * 2e-4))
        .map(|(distance, miss)| (distance, station(distance) + miss))
        .collect();
    let model = straight(&marks);
    let network = model.network().unwrap();
    let line = &network.centrelines()[0];
    for distance in (0..=400).map(|count| f64::from(count) * 2.5) {
        let found = line.distances(station(distance)).unwrap();
        let is_repeated = [300.0, 600.0]
            .iter()
            .any(|at| (distance - at).abs() <= 35.0);
        assert_eq!(found.len(), 1 + usize::from(is_repeated), "{distance}");
        assert!(found.iter().any(|own| (own - distance).abs() < 1e-3));
    }
    let mut warnings = chainage::Warnings::default();
    let found = line.distances_of_stations(&[505.0, f64::NAN, 785.0], &mut warnings);
    assert_eq!(
        format!("{:.1?}", found.unwrap()),
        "[5.0, NaN, 285.0, 320.0]"
    );
    assert_eq!(warnings.iter().next().unwrap().code(), "repeated-station");
}

#[test]
fn steps_end_at_the_end() {
    let model = straight(&[]);
    let network = model.network().unwrap();
    let line = &network.centrelines()[0];
    let every = |step| line.distances_every(step).map(Vec::from_iter);
    assert_eq!(every(400.0).unwrap(), [0.0, 400.0, 800.0, 1000.0]);
    assert_eq!(every(500.0).unwrap(), [0.0, 500.0, 1000.0]);
    assert!(
        [0.0, -1.0, f64::NAN]
            .iter()
            .all(|step| every(*step).is_err())
    );
    assert!(line.segment_ends().eq([0.0, 1000.0]));
}

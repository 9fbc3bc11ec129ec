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

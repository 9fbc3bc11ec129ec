//! Properties whose meaning depends on a unit.

use chainage::{Format, Model, Property, WriteOptions};

use crate::support::common::*;
use crate::support::step_text::Ifc;

fn add_km_per_hour(ifc: &mut Ifc) -> String {
    let km = ifc.add("IFCSIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.)");
    let second = ifc.add("IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.)");
    let time = ifc.add("IFCDIMENSIONALEXPONENTS(0,0,1,0,0,0,0)");
    let size = ifc.add(&format!(
        "IFCMEASUREWITHUNIT(IFCTIMEMEASURE(3600.),{second})"
    ));
    let hour = ifc.add(&format!(
        "IFCCONVERSIONBASEDUNIT({time},.TIMEUNIT.,'hour',{size})"
    ));
    let above = ifc.add(&format!("IFCDERIVEDUNITELEMENT({km},1)"));
    let below = ifc.add(&format!("IFCDERIVEDUNITELEMENT({hour},-1)"));
    ifc.add(&format!(
        "IFCDERIVEDUNIT(({above},{below}),.LINEARVELOCITYUNIT.,$,'km/h')"
    ))
}

/// Fahrenheit as IfcOpenShell defines it, with 1.8 for 1/1.8.
fn add_fahrenheit(ifc: &mut Ifc) -> String {
    let kelvin = ifc.add("IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.)");
    let dimensions = ifc.add("IFCDIMENSIONALEXPONENTS(0,0,0,0,1,0,0)");
    let size = ifc.add(&format!("IFCMEASUREWITHUNIT(IFCREAL(1.8),{kelvin})"));
    ifc.add(&format!(
        "IFCCONVERSIONBASEDUNITWITHOFFSET({dimensions},.THERMODYNAMICTEMPERATUREUNIT.,\
         'fahrenheit',{size},-459.67)"
    ))
}

/// The straight, in a project that counts in francs and °C, with properties in many units.
fn file() -> String {
    let mut ifc = Ifc::straight();
    let (speed, fahrenheit) = (add_km_per_hour(&mut ifc), add_fahrenheit(&mut ifc));
    let mm = ifc.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)");
    let none = ifc.add("IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0)");
    let pieces = ifc.add(&format!(
        "IFCCONTEXTDEPENDENTUNIT({none},.USERDEFINED.,'pieces')"
    ));
    let euro = ifc.add("IFCMONETARYUNIT('EUR')");
    let franc = ifc.add("IFCMONETARYUNIT('CHF')");
    let celsius = ifc.add("IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.)");
    ifc.edit("((#6,#7))", &format!("((#6,#7,{franc},{celsius}))"));
    let sizes = ifc.add(&format!(
        "IFCPROPERTYENUMERATION('Sizes',(IFCREAL(60.),IFCREAL(90.)),{mm})"
    ));
    let mut properties = vec![ifc.add(&format!(
        "IFCPROPERTYENUMERATEDVALUE('Size',$,(IFCREAL(60.)),{sizes})"
    ))];
    for (name, value, unit) in [
        ("Limit", "IFCREAL(80.)", &*speed),
        ("Speed", "IFCLINEARVELOCITYMEASURE(72.)", &speed),
        ("Diameter", "IFCINTEGER(600)", &mm),
        ("Bolts", "IFCCOUNTMEASURE(4)", &pieces),
        ("Price", "IFCMONETARYMEASURE(990.)", &euro),
        ("Cost", "IFCMONETARYMEASURE(1200.)", "$"),
        ("Rail", "IFCTHERMODYNAMICTEMPERATUREMEASURE(20.1)", "$"),
        (
            "Air",
            "IFCTHERMODYNAMICTEMPERATUREMEASURE(68.)",
            &fahrenheit,
        ),
    ] {
        properties.push(ifc.add(&format!(
            "IFCPROPERTYSINGLEVALUE('{name}',$,{value},{unit})"
        )));
    }
    ifc.properties("#34", "Data", &properties.join(","));
    ifc.text()
}

fn property<'m>(model: &'m Model, name: &str) -> &'m Property {
    model.alignments[0].property_sets.get("Data", name).unwrap()
}

#[test]
fn each_number_keeps_its_meaning_in_every_format() {
    let model = read(file()).model;
    let again = [Format::Json, Format::Ifc, Format::Itwin]
        .map(|format| read(written(&model, format)).model);
    for model in again.iter().chain([&model]) {
        for (name, value, unit) in [
            ("Size", 60.0, Some("millimetre")),
            ("Limit", 80.0, Some("km/h")),
            ("Speed", 20.0, None),
            ("Diameter", 600.0, Some("millimetre")),
            ("Bolts", 4.0, Some("pieces")),
            ("Price", 990.0, Some("EUR")),
            ("Cost", 1200.0, Some("CHF")),
            ("Rail", 293.25, Some("degree celsius")),
            ("Air", 293.15, Some("fahrenheit")),
        ] {
            let found = property(model, name);
            assert_near([found.value.as_number().unwrap()], [value], 1e-9);
            assert_eq!(
                found.unit.as_ref().map(ToString::to_string).as_deref(),
                unit
            );
        }
        let speed = property(model, "Limit").unit.as_ref().unwrap();
        assert_near([speed.to_si(36.0).unwrap()], [10.0], 1e-12);
    }
}

#[test]
fn a_temperature_is_written_as_it_was_given() {
    let export = written(&read(file()).model, Format::Ifc);
    for value in ["TEMPERATUREMEASURE(20.1),#", "TEMPERATUREMEASURE(68.),#"] {
        assert!(export.contains(value), "{value}");
    }
}

#[test]
fn an_edited_number_keeps_its_unit_in_the_base() {
    let desk = Desk::new();
    let mut model = read(file()).model;
    let mut limit = property(&model, "Limit").clone();
    limit.value = chainage::PropertyValue::Real(60.0);
    model.alignments[0]
        .property_sets
        .insert("Data", "Limit", limit.clone());
    let mut options = WriteOptions::default();
    options.base = Some(desk.write("a.ifc", file()).path("a.ifc"));
    let mut merged = Vec::new();
    options.write_to(&model, &mut merged).unwrap();
    assert_eq!(property(&read(merged).model, "Limit"), &limit);
}

#[test]
fn a_unit_that_ifc_does_not_have_is_refused() {
    let desk = Desk::new();
    let text = written(&read(file()).model, Format::Json);
    desk.write("a.json", edited(&text, "\"METRE\"", "\"METER\""));
    assert!(
        desk.refusal("convert a.json a.ifc")
            .contains("'METER' is no Name")
    );
}

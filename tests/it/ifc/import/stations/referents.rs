//! Referents for the tests of stations, on the straight of 400 m.

use chainage::{LocatedElement, Model};

use crate::support::step_text::Ifc;

/// A file that referents are added to.
#[derive(Clone)]
pub struct Stationed(pub Ifc);

impl Stationed {
    /// The line with a nested start referent, which has these `properties` of Pset_Stationing.
    pub fn from(properties: &str) -> Self {
        let mut file = Self(Ifc::straight());
        file.nested("Start STATION", 0.0, properties);
        file
    }

    /// `what` is a name and a predefined type. `properties` are like `Station=5 IncomingStation=3`.
    pub fn unnested(&mut self, what: &str, distance: Option<f64>, properties: &str) -> String {
        let file = &mut self.0;
        let (name, kind) = what.split_once(' ').unwrap();
        let placement = distance.map_or("$".into(), |at| file.linear(at, "$,$,$", "#31"));
        let rest = format!("'{name}',$,$,{placement},$,.{kind}.");
        let referent = file.rooted("IFCREFERENT", &rest);
        let listed: Vec<_> = properties
            .split_whitespace()
            .map(|property| {
                let (name, value) = property.split_once('=').unwrap();
                let value = match value.parse::<f64>() {
                    Ok(length) => format!("IFCLENGTHMEASURE({length:?})"),
                    Err(_) => format!("IFCBOOLEAN(.{value}.)"),
                };
                file.add(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"))
            })
            .collect();
        file.properties(&referent, "Pset_Stationing", &listed.join(","));
        referent
    }

    pub fn nested(&mut self, what: &str, distance: f64, properties: &str) -> String {
        let referent = self.unnested(what, Some(distance), properties);
        self.0.nest("#34", &referent);
        referent
    }

    pub fn text(&self) -> String {
        self.0.text()
    }
}

pub fn stations<const N: usize>(model: &Model, distances: [f64; N]) -> [f64; N] {
    let network = model.network().unwrap();
    distances.map(|distance| network.centreline("Line").unwrap().station(distance))
}

pub fn named<'m>(model: &'m Model, name: &str) -> &'m LocatedElement {
    let mut all = model.located_elements.iter();
    all.find(|one| one.name.as_deref() == Some(name)).unwrap()
}

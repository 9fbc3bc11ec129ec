//! Edits that the tests share, and a reader of placements that is independent of the library.

use std::collections::HashMap;

use chainage::*;
use glam::{DAffine3, DVec3};

use crate::support::common::read;

pub fn named<'m>(model: &'m mut Model, name: &str) -> &'m mut LocatedElement {
    model
        .located_elements
        .iter_mut()
        .find(|element| element.name.as_deref() == Some(name))
        .unwrap()
}

pub fn at(distance: f64, right: f64) -> Vec<Location> {
    vec![Location::At(
        DistanceExpression::absolute(distance).offset(right, 0.0),
    )]
}

/// Adds a product along the first alignment.
pub fn add<'m>(model: &'m mut Model, name: &str, distance: f64) -> &'m mut LocatedElement {
    let along = model.alignments[0].global_id;
    let class = LocatedClass::LinearPhysicalElement;
    let element = LocatedElement::new(name, class, along, at(distance, 0.0)[0]);
    model.located_elements.push(element);
    named(model, name)
}

pub fn plan(model: &mut Model) -> &mut HorizontalAlignment {
    model.alignments[0].horizontal.as_mut().unwrap()
}

pub fn profile(model: &mut Model) -> &mut VerticalAlignment {
    model.alignments[0].main_vertical.as_mut().unwrap()
}

/// Where the library reads a located element of a file.
pub fn origin_of(text: &str, name: &str) -> [f64; 3] {
    let mut model = read(text).model;
    let id = named(&mut model, name).global_id;
    let network = model.network().unwrap();
    let mut placements = network.placements_of(id);
    placements.next().unwrap().at.frame.origin
}

/// The records of a file with one on each line, each as its entity and its attributes.
pub struct Records<'t>(HashMap<&'t str, (&'t str, Vec<&'t str>)>);

impl<'t> Records<'t> {
    pub fn of(text: &'t str) -> Self {
        let records = text.lines().filter_map(|line| {
            let (number, record) = line.split_once('=')?;
            let (entity, attributes) = record.split_once('(')?;
            let attributes = attributes
                .split(',')
                .map(|text| text.trim_matches(['(', ')', ';']));
            Some((number, (entity, attributes.collect())))
        });
        Self(records.collect())
    }

    /// The real in one attribute of a record, typed or not.
    pub fn number(&self, record: &str, index: usize) -> f64 {
        let attribute = self.0[record].1[index];
        attribute.rsplit('(').next().unwrap().parse().unwrap()
    }

    /// The number of the placement of the product with this name.
    pub fn placement(&self, name: &str) -> &'t str {
        let quoted = format!("'{name}'");
        let mut all = self.0.values().map(|(_, attributes)| attributes);
        all.find(|record| record.get(2) == Some(&&*quoted)).unwrap()[5]
    }

    /// The origin of a product. A linear placement is taken at its cached position.
    pub fn origin(&self, name: &str) -> [f64; 3] {
        self.frame(self.placement(name)).translation.into()
    }

    fn frame(&self, placement: &str) -> DAffine3 {
        let Some((entity, attributes)) = self.0.get(placement) else {
            return DAffine3::IDENTITY;
        };
        let own = attributes[if *entity == "IFCLOCALPLACEMENT" { 1 } else { 2 }];
        let axes = &self.0[own].1;
        let z = self.vector(axes[1]).unwrap_or(DVec3::Z);
        let x = self.vector(axes[2]).unwrap_or(DVec3::X);
        let origin = self.vector(axes[0]).unwrap();
        self.frame(attributes[0]) * DAffine3::from_cols(x, z.cross(x), z, origin)
    }

    fn vector(&self, number: &str) -> Option<DVec3> {
        let (_, coordinates) = self.0.get(number)?;
        Some(
            [0, 1, 2]
                .map(|axis| coordinates[axis].parse().unwrap())
                .into(),
        )
    }
}

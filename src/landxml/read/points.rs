//! Points, given as northing, easting and height, or as the name of a `CgPoint`.

use glam::DVec2;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::landxml::node::Node;
use crate::landxml::units::FileUnits;

/// The most `pntRef`s that are followed in a row. Real files need two, and a cycle has no end.
const MAX_REFERENCES: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub(super) position: DVec2,
    pub(super) height: Option<f64>,
}

pub(super) struct Points<'a> {
    /// `None` for a name that points in different places share.
    named: FxHashMap<&'a str, Option<&'a Node<'a>>>,
    units: FileUnits,
}

impl<'a> Points<'a> {
    pub(super) fn new(root: &'a Node<'a>, units: FileUnits) -> Self {
        let mut named = FxHashMap::default();
        for point in root.all("CgPoint") {
            // A point group lists its members as references to their own names.
            let name = point
                .attribute("name")
                .filter(|name| point.attribute("pntRef") != Some(name));
            if let Some(name) = name {
                let known = named.entry(name.trim()).or_insert(Some(point));
                *known = known.filter(|known| {
                    known
                        .text
                        .split_whitespace()
                        .eq(point.text.split_whitespace())
                });
            }
        }
        Self { named, units }
    }

    /// The point that the child `name` of `element` gives, if any.
    pub(super) fn of(&self, element: &Node<'_>, name: &str) -> Result<Option<Vertex>> {
        element
            .child(name)
            .map_or(Ok(None), |point| self.resolve(point))
    }

    pub(super) fn position(&self, element: &Node<'_>, name: &str) -> Result<Option<DVec2>> {
        Ok(self.of(element, name)?.map(|vertex| vertex.position))
    }

    /// The points that a `Chain` names.
    pub(super) fn chain(&self, chain: &Node<'_>) -> Result<Vec<Vertex>> {
        let vertex = |name| {
            let found = self.resolve(self.named(name, chain)?)?;
            found.ok_or_else(|| {
                chain.error(format_args!("the CgPoint '{name:.40}' has no coordinates"))
            })
        };
        chain.text.split_whitespace().map(vertex).collect()
    }

    /// The points of a `PntList2D` or `PntList3D`.
    pub(super) fn list(&self, list: &Node<'_>, dimensions: usize) -> Result<Vec<Vertex>> {
        let numbers = list.numbers()?;
        if !numbers.len().is_multiple_of(dimensions) {
            return Err(list.error(format_args!(
                "{} numbers do not make points of {dimensions}",
                numbers.len()
            )));
        }
        Ok(numbers
            .chunks(dimensions)
            .map(|point| self.vertex(point))
            .collect())
    }

    fn vertex(&self, numbers: &[f64]) -> Vertex {
        let position = DVec2::new(numbers[1], numbers[0]) * self.units.length;
        Vertex {
            position,
            height: numbers.get(2).map(|height| height * self.units.height),
        }
    }

    fn named(&self, name: &str, user: &Node<'_>) -> Result<&'a Node<'a>> {
        match self.named.get(name.trim()) {
            Some(Some(point)) => Ok(point),
            Some(None) => Err(user.error(format_args!(
                "several different CgPoints are named '{name:.40}'"
            ))),
            None => Err(user
                .error(format_args!("no CgPoint is named '{name:.40}'"))
                .advise("export the points too")),
        }
    }

    fn resolve(&self, first: &Node<'_>) -> Result<Option<Vertex>> {
        let mut point = first;
        for _ in 0..MAX_REFERENCES {
            let numbers = point.numbers()?;
            match (numbers.len(), point.attribute("pntRef")) {
                (2 | 3, _) => return Ok(Some(self.vertex(&numbers))),
                (0, Some(name)) => point = self.named(name, point)?,
                (0, None) => return Ok(None),
                (count, _) => {
                    let error = point.error(format_args!(
                        "a point has 2 or 3 numbers, and this one has {count}"
                    ));
                    return Err(
                        error.advise("they are the northing, the easting and perhaps the height")
                    );
                }
            }
        }
        Err(first.error("its pntRef leads in a circle"))
    }
}

//! Points, given as northing, easting and height, or as the name of a `CgPoint`.

use glam::DVec2;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::landxml::state::State;
use crate::landxml::units::XmlUnits;

/// The most `pntRef`s that are followed in a row. Real files need two, and a cycle has no end.
const MAX_REFERENCES: usize = 16;

/// A point in metres, with the easting as x.
#[derive(Clone, Copy, Debug)]
pub(super) struct XmlPoint {
    pub(super) position: DVec2,
    pub(super) height: Option<f64>,
}

impl XmlPoint {
    pub(super) fn without_height(position: DVec2) -> Self {
        Self {
            position,
            height: None,
        }
    }

    /// The distance in plan.
    pub(super) fn distance(self, other: Self) -> f64 {
        self.position.distance(other.position)
    }
}

/// The `CgPoint`s of a file, by name.
pub(super) struct PointTable<'a> {
    /// The point of the foremost state that has each name, or `None` if several in different
    /// places have.
    named: FxHashMap<&'a str, (State, Option<&'a XmlElement<'a>>)>,
    units: XmlUnits,
}

impl<'a> PointTable<'a> {
    pub(super) fn new(root: &'a XmlElement<'a>, units: XmlUnits) -> Self {
        let mut named = FxHashMap::default();
        for point in root.all("CgPoint") {
            // A point group lists its members as references to their own names.
            if let Some(name) = point.attribute("name")
                && point.attribute("pntRef") != Some(name)
            {
                let this = (State::of(point), Some(point));
                let known = named.entry(name.trim()).or_insert(this);
                if this.0 < known.0 {
                    *known = this;
                } else if this.0 == known.0 {
                    known
                        .1
                        .take_if(|known| !has_same_words(&known.text, &point.text));
                }
            }
        }
        Self { named, units }
    }

    /// The point that an element such as `Start` gives, by its text or by its `pntRef`.
    pub(super) fn resolve(&self, element: &XmlElement<'_>) -> Result<Option<XmlPoint>> {
        let mut point = element;
        for _ in 0..MAX_REFERENCES {
            let numbers = point.numbers()?;
            match (numbers.len(), point.attribute("pntRef")) {
                (2 | 3, _) => return Ok(Some(self.in_metres(&numbers))),
                (0, Some(name)) => point = self.named(name, point)?,
                (0, None) => return Ok(None),
                (count, _) => {
                    let error = point.error(format_args!(
                        "a point has 2 or 3 numbers, and this one has {count}"
                    ));
                    let advice = "they are the northing, the easting and perhaps the height";
                    return Err(error.advise(advice));
                }
            }
        }
        Err(element.error("its pntRef leads in a circle"))
    }

    /// The points that a `Chain` names.
    pub(super) fn chain(&self, chain: &XmlElement<'_>) -> Result<Vec<XmlPoint>> {
        let mut points = Vec::new();
        for name in chain.text.split_whitespace() {
            let Some(point) = self.resolve(self.named(name, chain)?)? else {
                return Err(
                    chain.error(format_args!("the CgPoint '{name:.40}' has no coordinates"))
                );
            };
            points.push(point);
        }
        Ok(points)
    }

    /// The points of a `PntList2D` or `PntList3D`.
    pub(super) fn list(&self, list: &XmlElement<'_>, dimensions: usize) -> Result<Vec<XmlPoint>> {
        let numbers = list.numbers()?;
        if !numbers.len().is_multiple_of(dimensions) {
            return Err(list.error(format_args!(
                "{} numbers do not make points of {dimensions}",
                numbers.len()
            )));
        }
        let points = numbers.chunks(dimensions);
        Ok(points.map(|point| self.in_metres(point)).collect())
    }

    fn in_metres(&self, numbers: &[f64]) -> XmlPoint {
        XmlPoint {
            position: DVec2::new(numbers[1], numbers[0]) * self.units.length,
            height: numbers.get(2).map(|height| height * self.units.height),
        }
    }

    /// The `CgPoint` of this name. An error points at `referrer`.
    fn named(&self, name: &str, referrer: &XmlElement<'_>) -> Result<&'a XmlElement<'a>> {
        match self.named.get(name.trim()) {
            Some((_, Some(point))) => Ok(point),
            Some((_, None)) => Err(referrer.error(format_args!(
                "several different CgPoints are named '{name:.40}'"
            ))),
            None => Err(referrer
                .error(format_args!("no CgPoint is named '{name:.40}'"))
                .advise("export the points too")),
        }
    }
}

fn has_same_words(a: &str, b: &str) -> bool {
    a.split_whitespace().eq(b.split_whitespace())
}

//! What the cells of a header mean.

use std::f64::consts::PI;

use crate::model::Unit;

/// A column that a reader looks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Field {
    pub(super) quantity: Quantity,
    /// What a header may call it, apart by spaces. The first is ours, and an earlier one beats a later.
    names: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Text,
    Length,
    Angle,
    Gradient,
    /// Of no use to the reader, and known to be harmless.
    Ignored,
}

pub(super) const X: Field =
    Field::length("x easting east x_coordinate coordinate_x x_coord coord_x rechtswert e");
pub(super) const Y: Field =
    Field::length("y northing north y_coordinate coordinate_y y_coord coord_y hochwert n");
pub(super) const DISTANCE: Field = Field::length(
    "distance distance_along dist_along dist distance_from_start from_distance start_distance",
);
pub(super) const STATION: Field = Field::length(
    "station chainage mileage stationing sta stn ch pk kilometrage from_station start_station from_chainage \
     start_chainage from_mileage start_mileage",
);
pub(super) const NAME: Field = Field::text("name label designation point_name point pi pvi ip id");
pub(super) const SERIAL: Field = Field::ignored("# no nr number index entity");

/// The columns that the tables of segments have in common.
pub(super) const KIND: Field =
    Field::text("type predefined_type segment_type type_of_segment kind element curve_type");
pub(super) const LENGTH: Field = Field::length("length segment_length horizontal_length len l");
pub(super) const START_DISTANCE: Field = Field::length(
    "start_distance start_dist_along start_distance_along distance distance_along from_distance",
);
pub(super) const START_STATION: Field = Field::length(
    "start_station station start_chainage chainage start_mileage mileage from_station from_chainage from_mileage",
);

impl Field {
    pub(super) const fn new(quantity: Quantity, names: &'static str) -> Self {
        Self { quantity, names }
    }

    pub(super) const fn text(names: &'static str) -> Self {
        Self::new(Quantity::Text, names)
    }

    pub(super) const fn length(names: &'static str) -> Self {
        Self::new(Quantity::Length, names)
    }

    pub(super) const fn ignored(names: &'static str) -> Self {
        Self::new(Quantity::Ignored, names)
    }

    pub(super) fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    /// The place of `key`, which is [`squeezed`], among its names.
    pub(super) fn rank(&self, key: &str) -> Option<usize> {
        self.names
            .split(' ')
            .position(|name| name.bytes().filter(|byte| *byte != b'_').eq(key.bytes()))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"#%‰°".contains(c))
        .filter(|word| !word.is_empty())
}

/// In lower case, without spaces and punctuation.
pub(super) fn squeezed(text: &str) -> String {
    words(&text.to_lowercase()).collect()
}

/// The size in radians of the angle unit with this name.
pub(crate) fn angle_unit(name: &str) -> Option<f64> {
    match name {
        "rad" | "radian" | "radians" => Some(1.0),
        "°" | "deg" | "degree" | "degrees" => Some(PI / 180.0),
        "gon" | "gons" | "grad" | "grads" => Some(PI / 200.0),
        _ => None,
    }
}

pub(super) fn gradient_unit(name: &str) -> Option<f64> {
    match name {
        "ratio" | "ftft" => Some(1.0),
        "%" | "percent" | "pct" => Some(0.01),
        "‰" | "permille" | "permil" => Some(0.001),
        _ => None,
    }
}

/// Where the table is in survey feet, "ft" means those.
fn length_unit(name: &str, usual: f64) -> Option<f64> {
    let symbol = match name {
        "meter" | "meters" | "metres" => "m",
        "millimeter" | "millimeters" | "millimetres" => "mm",
        "ft" | "feet" | "foot" if (usual / 0.3048 - 1.0).abs() < 1e-4 => return Some(usual),
        "feet" => "ft",
        "usft" | "ftus" | "ussurveyfeet" | "ussurveyfoot" => "us-ft",
        // "Transition in" is not in inches.
        "in" => return None,
        other => other,
    };
    symbol.parse::<Unit>().ok().map(|unit| unit.factor)
}

/// What a header cell names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Heading {
    /// An index into the reader's fields.
    pub(super) field: usize,
    pub(super) rank: usize,
    /// The size of the unit that it states.
    pub(super) unit: Option<f64>,
}

/// Reads a name with perhaps a unit after it, as in `Easting (m)` or `rotation_deg`.
pub(super) fn heading(cell: &str, fields: &[Field], usual_length: f64) -> Option<Heading> {
    /// No name with its unit is longer, and a title need not be taken apart.
    const LONGEST: usize = 80;
    let lower = Some(cell)
        .filter(|cell| cell.len() <= LONGEST)?
        .to_lowercase();
    let lower = lower.replace("mm/m", "permille").replace("m/m", "ratio");
    let words: Vec<_> = words(&lower).collect();
    (1..=words.len()).rev().find_map(|count| {
        let (key, rest) = (words[..count].concat(), &words[count..]);
        let stated = rest
            .strip_prefix(&["in"])
            .filter(|unit| !unit.is_empty())
            .unwrap_or(rest)
            .concat();
        fields.iter().enumerate().find_map(|(field, candidate)| {
            let rank = candidate.rank(&key)?;
            let unit = match candidate.quantity {
                _ if stated.is_empty() => None,
                Quantity::Length => Some(length_unit(&stated, usual_length)?),
                Quantity::Angle => Some(angle_unit(&stated)?),
                Quantity::Gradient => Some(gradient_unit(&stated)?),
                Quantity::Text | Quantity::Ignored => return None,
            };
            Some(Heading { field, rank, unit })
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_names_a_field_and_a_unit() {
        let fields = [X, STATION, Field::new(Quantity::Gradient, "gradient")];
        let read = |cell| heading(cell, &fields, 1.0).map(|found| (found.field, found.unit));
        assert_eq!(read(" EASTING "), Some((0, None)));
        assert_eq!(
            read("X-Coordinate [us-ft]"),
            Some((0, Some(1200.0 / 3937.0)))
        );
        assert_eq!(read("Chainage in km"), Some((1, Some(1000.0))));
        assert_eq!(
            [read("Gradient (mm/m)"), read("gradient m/m")],
            [Some((2, Some(0.001))), Some((2, Some(1.0)))]
        );
        assert_eq!([read("x (deg)"), read("x error")], [None, None]);
    }
}

//! B-spline curves and surfaces: their knots and weights.

use crate::check::express::demand::RecordDemand::{Other, SameCount, SameDimension};
use crate::check::express::demand::RecordRow;
use crate::check::express::patterns::{have_same_count, is_within};
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::Positive;
use crate::check::express::words::exact;

const KNOT_ADVICE: &str = "list each knot once, in rising order, with its repeats as multiplicity";

const WEIGHT_ADVICE: &str = "give each control point one positive weight";

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcBSplineCurve.SameDim",
        SameDimension(&["ControlPointsList"]),
    ),
    (
        "IfcBSplineCurveWithKnots.ConsistentBSpline",
        Other(
            curve_knots_fit,
            "The knots suit the degree and the control points.",
            KNOT_ADVICE,
        ),
    ),
    (
        "IfcBSplineCurveWithKnots.CorrespondingKnotLists",
        SameCount("KnotMultiplicities", "Knots"),
    ),
    (
        "IfcBSplineSurfaceWithKnots.CorrespondingULists",
        SameCount("UMultiplicities", "UKnots"),
    ),
    (
        "IfcBSplineSurfaceWithKnots.CorrespondingVLists",
        SameCount("VMultiplicities", "VKnots"),
    ),
    (
        "IfcBSplineSurfaceWithKnots.UDirectionConstraints",
        Other(
            u_knots_fit,
            "The knots along u suit the degree and the control points.",
            KNOT_ADVICE,
        ),
    ),
    (
        "IfcBSplineSurfaceWithKnots.VDirectionConstraints",
        Other(
            v_knots_fit,
            "The knots along v suit the degree and the control points.",
            KNOT_ADVICE,
        ),
    ),
    (
        "IfcRationalBSplineCurveWithKnots.SameNumOfWeightsAndPoints",
        SameCount("WeightsData", "ControlPointsList"),
    ),
    (
        "IfcRationalBSplineCurveWithKnots.WeightsGreaterZero",
        Other(
            curve_weights_are_positive,
            "Every weight is greater than 0.",
            WEIGHT_ADVICE,
        ),
    ),
    (
        "IfcRationalBSplineSurfaceWithKnots.CorrespondingWeightsDataLists",
        Other(
            weights_match_net,
            "There are as many rows and columns of weights as of control points.",
            WEIGHT_ADVICE,
        ),
    ),
    (
        "IfcRationalBSplineSurfaceWithKnots.WeightValuesGreaterZero",
        Other(
            surface_weights_are_positive,
            "Every weight is greater than 0.",
            WEIGHT_ADVICE,
        ),
    ),
];

/// A spline in one direction.
struct KnotVector {
    degree: f64,
    points: usize,
    multiplicities: Vec<f64>,
    knots: Vec<f64>,
}

impl KnotVector {
    /// `names` are those of the degree, the multiplicities and the knots.
    fn read(spline: JudgedRecord<'_>, names: [&str; 3], points: usize) -> Option<Self> {
        Some(Self {
            degree: spline.number(names[0])?,
            points,
            multiplicities: spline.numbers(names[1])?,
            knots: spline.numbers(names[2])?,
        })
    }

    fn flaw(&self) -> Option<String> {
        (self.too_little().or_else(|| self.wrong_total()))
            .or_else(|| self.wrong_order())
            .or_else(|| self.wrong_multiplicity())
    }

    fn too_little(&self) -> Option<String> {
        let (degree, points, knots) = (self.degree, self.points, self.knots.len());
        (degree < 1.0 || knots < 2 || points as f64 <= degree).then(|| {
            format!(
                "has the degree {} with {points} control points and {knots} knots, but needs a \
                 degree from 1, more control points than that, and 2 knots",
                exact(degree)
            )
        })
    }

    fn wrong_total(&self) -> Option<String> {
        let total: f64 = self.multiplicities.get(..self.knots.len())?.iter().sum();
        let wanted = self.degree + self.points as f64 + 1.0;
        (total != wanted).then(|| {
            let (total, wanted) = (exact(total), exact(wanted));
            format!(
                "has multiplicities that add up to {total}, not to degree + points + 1 = {wanted}"
            )
        })
    }

    fn wrong_order(&self) -> Option<String> {
        let pair = self.knots.windows(2).find(|pair| pair[1] <= pair[0])?;
        let (earlier, later) = (exact(pair[0]), exact(pair[1]));
        Some(format!(
            "has the knot {later} after {earlier}, but knots must rise"
        ))
    }

    /// A knot at either end may count once more than an inner one.
    fn wrong_multiplicity(&self) -> Option<String> {
        let count = self.knots.len();
        (self.multiplicities.iter().zip(1..=count)).find_map(|(&found, number)| {
            let most = self.degree + f64::from(number == 1 || number == count);
            (found < 1.0 || found > most).then(|| {
                let (found, most) = (exact(found), exact(most));
                format!("has the multiplicity {found} at knot {number}, not one from 1 to {most}")
            })
        })
    }
}

/// The length of the first row in a list of rows.
fn columns(surface: JudgedRecord<'_>, list: &str) -> Option<usize> {
    Some(surface.items(list).next()?.as_list()?.len())
}

fn curve_knots_fit(curve: JudgedRecord<'_>) -> Option<String> {
    let names = ["Degree", "KnotMultiplicities", "Knots"];
    KnotVector::read(curve, names, curve.count("ControlPointsList")?)?.flaw()
}

fn u_knots_fit(surface: JudgedRecord<'_>) -> Option<String> {
    let names = ["UDegree", "UMultiplicities", "UKnots"];
    KnotVector::read(surface, names, surface.count("ControlPointsList")?)?.flaw()
}

fn v_knots_fit(surface: JudgedRecord<'_>) -> Option<String> {
    let names = ["VDegree", "VMultiplicities", "VKnots"];
    KnotVector::read(surface, names, columns(surface, "ControlPointsList")?)?.flaw()
}

/// The schema leaves weights undefined that do not pair off with the control points.
fn curve_weights_are_positive(curve: JudgedRecord<'_>) -> Option<String> {
    let pair_off = curve.count("WeightsData")? == curve.count("ControlPointsList")?;
    pair_off.then(|| is_within(curve, "WeightsData", Positive))?
}

fn weights_match_net(surface: JudgedRecord<'_>) -> Option<String> {
    have_same_count(surface, "WeightsData", "ControlPointsList").or_else(|| {
        let weights = columns(surface, "WeightsData")?;
        let points = columns(surface, "ControlPointsList")?;
        (weights != points).then(|| format!("has rows of {weights} weights, but {points} points"))
    })
}

fn surface_weights_are_positive(surface: JudgedRecord<'_>) -> Option<String> {
    let width = columns(surface, "ControlPointsList")?;
    let mut rows = surface.items("WeightsData");
    let pair_off = surface.count("WeightsData")? == surface.count("ControlPointsList")?
        && rows.all(|row| row.as_list().is_some_and(|row| row.len() == width));
    pair_off.then(|| is_within(surface, "WeightsData", Positive))?
}

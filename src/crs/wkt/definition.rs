//! The projected system that well-known text defines, whatever code it may have.

use super::method::{WktUnits, projection_words, unit_size};
use super::tree::{WktNode, plain_name};
use crate::crs::datum::Datum;
use crate::crs::epsg::ListedDatum;
use crate::crs::proj_string::{ellipsoid_words, value};
use crate::crs::system::{ProjectedSystem, unusable};
use crate::error::Result;

const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const GEOGRAPHIC: &[&str] = &["GEOGCS", "BASEGEOGCRS", "BASEGEODCRS"];
const DATUM: &[&str] = &["DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF"];

/// The keywords of the other systems that a text may start with.
const UNPROJECTED: &[&str] = &[
    "GEOGCS", "GEOCCS", "GEOGCRS", "GEODCRS", "LOCAL_CS", "ENGCRS", "VERT_CS", "VERTCS", "VERTCRS",
];

/// In metres and in degrees: texts round an ellipsoid's axes and a prime meridian by less.
const SAME_AXIS: f64 = 0.05;
const SAME_MERIDIAN: f64 = 1e-5;

pub(crate) struct DefinedSystem {
    /// What the text calls the system.
    pub(in crate::crs) title: String,
    pub(in crate::crs) system: ProjectedSystem,
}

impl DefinedSystem {
    /// `None` if the text is not the well-known text of a reference system.
    pub(in crate::crs) fn of(text: &str) -> Option<Result<Self>> {
        let root = WktNode::parse(text)?;
        let title = root.find(PROJECTED).unwrap_or(&root).name();
        let system = match root.find(PROJECTED) {
            // Such a system moves its base's coordinates once more.
            Some(_) if root.find(&["DERIVINGCONVERSION"]).is_some() => {
                Err("it is derived from another".into())
            }
            Some(projected) => system_of(&root, projected),
            None => root
                .find(UNPROJECTED)
                .map(|_| Err("it is not a projected system".into()))?,
        };
        let defined = system.map(|system| Self {
            title: title.into(),
            system,
        });
        Some(defined.map_err(|cause| {
            unusable(format_args!(
                "the well-known text of '{title:.80}' cannot be used: {cause}"
            ))
        }))
    }
}

fn system_of(root: &WktNode<'_>, projected: &WktNode<'_>) -> Result<ProjectedSystem, String> {
    let geographic = projected.child(GEOGRAPHIC);
    let geographic = geographic.ok_or("it has no geographic system")?;
    let ellipsoid = ellipsoid_of(geographic).ok_or("it has no usable ellipsoid")?;
    let units = units_of(projected, geographic).ok_or("it has no usable unit of length")?;
    let meridian = prime_meridian_of(geographic, &units);
    let figure = ellipsoid_words(ellipsoid);
    let projection = match is_on_sphere(projected) {
        true => format!(
            "{} +R={}",
            projection_words(projected, &units)?,
            ellipsoid[0]
        ),
        false => projection_words(projected, &units)?,
    };
    let shift = stated_shift(root, geographic).map(|shift| format!("+towgs84={shift}"));
    Ok(ProjectedSystem {
        name: format!("'{:.80}'", projected.name()),
        listed: None,
        compound: None,
        definition: Ok(format!("{projection} {figure} +pm={meridian}")),
        unit: units.length,
        datum: Datum::new(
            listed_datum(geographic, ellipsoid, meridian),
            &format!("{figure} {}", shift.unwrap_or_default()),
        ),
        area: None,
    })
}

/// Whether the latitudes of the ellipsoid are projected as those of a sphere, as on web maps. GDAL
/// says so only in a proj string beside the parameters.
fn is_on_sphere(projected: &WktNode<'_>) -> bool {
    let method = projected.find(&["PROJECTION", "METHOD"]);
    let method = plain_name(method.map(WktNode::name).unwrap_or_default());
    let extension = projected
        .child(&["EXTENSION"])
        .and_then(|node| node.word(1));
    method.ends_with("pseudomercator")
        || method.ends_with("auxiliarysphere")
        || extension.is_some_and(|text| value(text, "+nadgrids=") == Some("@null"))
}

/// The semi-axes in metres.
fn ellipsoid_of(geographic: &WktNode<'_>) -> Option<[f64; 2]> {
    let ellipsoid = geographic.find(&["SPHEROID", "ELLIPSOID"])?;
    let major = ellipsoid.number(1)? * unit_size(ellipsoid).unwrap_or(1.0);
    let minor = match ellipsoid.number(2)? {
        0.0 => major,
        inverse_flattening => major * (1.0 - 1.0 / inverse_flattening),
    };
    (minor > 0.0 && minor <= major).then_some([major, minor])
}

/// The second version may give the unit of length with each axis, and that of angles with the
/// prime meridian.
fn units_of(projected: &WktNode<'_>, geographic: &WktNode<'_>) -> Option<WktUnits> {
    let of_axis = || unit_size(projected.child(&["AXIS"])?);
    Some(WktUnits {
        length: unit_size(projected).or_else(of_axis)?,
        angle: unit_size(geographic).unwrap_or(1f64.to_radians()),
    })
}

/// In degrees, which is what the first version means whatever its unit of angles. A few programs
/// give the meridian of Paris in gon all the same.
fn prime_meridian_of(geographic: &WktNode<'_>, units: &WktUnits) -> f64 {
    const PARIS: f64 = 2.337_229_17;
    let Some(meridian) = geographic.child(&["PRIMEM", "PRIMEMERIDIAN"]) else {
        return 0.0;
    };
    let number = meridian.number(1).unwrap_or(0.0);
    let in_system_unit = (number * units.angle).to_degrees();
    match unit_size(meridian) {
        Some(unit) => (number * unit).to_degrees(),
        None if (in_system_unit - PARIS).abs() < SAME_MERIDIAN => in_system_unit,
        None => number,
    }
}

/// EPSG's geographic system by its code, or else by its name or its datum's, if the ellipsoid and
/// the meridian bear that out.
fn listed_datum(
    geographic: &WktNode<'_>,
    ellipsoid: [f64; 2],
    meridian: f64,
) -> Option<ListedDatum> {
    let fits = |listed: &ListedDatum| {
        (0..2).all(|axis| (listed.ellipsoid[axis] - ellipsoid[axis]).abs() < SAME_AXIS)
            && (listed.prime_meridian - meridian).abs() < SAME_MERIDIAN
    };
    let called = |node: &WktNode<'_>| {
        let name = datum_name(node.name());
        let fitting = ListedDatum::all().filter(fits);
        let ranked = fitting.filter_map(|listed| Some((listed.rank_of_name(&name)?, listed)));
        Some(ranked.min_by_key(|(rank, _)| *rank)?.1)
    };
    let coded = geographic
        .code()
        .and_then(ListedDatum::of_code)
        .filter(fits);
    coded
        .or_else(|| called(geographic))
        .or_else(|| called(geographic.child(DATUM)?))
}

/// Esri puts `GCS_` and `D_` before its names, and Autodesk `LL-`. CH1903+ is not CH1903.
fn datum_name(name: &str) -> String {
    let mut prefixes = ["GCS_", "D_", "LL-"].iter();
    let bare = prefixes.find_map(|prefix| name.strip_prefix(prefix));
    let plain = plain_name(&bare.unwrap_or(name).replace('+', "plus"));
    plain.trim_end_matches("ensemble").into()
}

/// The parameters of `+towgs84`, from `TOWGS84` or from the transformation of a bound system.
fn stated_shift(root: &WktNode<'_>, geographic: &WktNode<'_>) -> Option<String> {
    let numbers: Vec<f64> = match geographic.find(&["TOWGS84"]) {
        Some(shift) => (0..7).map_while(|index| shift.number(index)).collect(),
        None => bound_shift(root)?,
    };
    let words: Vec<String> = numbers.iter().map(f64::to_string).collect();
    matches!(words.len(), 3 | 7).then(|| words.join(","))
}

/// An abridged transformation has metres, seconds of arc and a scale as a factor.
fn bound_shift(root: &WktNode<'_>) -> Option<Vec<f64>> {
    let transformation = root.find(&["ABRIDGEDTRANSFORMATION"])?;
    let target = root.find(&["TARGETCRS"])?.find(&["GEOGCRS", "GEODCRS"])?;
    if plain_name(target.name()) != "wgs84" {
        return None;
    }
    let method = plain_name(transformation.child(&["METHOD"])?.name());
    let parameters = transformation.children(&["PARAMETER"]);
    let mut numbers: Vec<f64> = parameters
        .map(|node| node.number(1))
        .collect::<Option<_>>()?;
    if let [_, _, _, turns @ .., scale] = &mut numbers[..] {
        *scale = (*scale - 1.0) * 1e6;
        if method.starts_with("coordinateframe") {
            turns.iter_mut().for_each(|turn| *turn = -*turn);
        }
    }
    let known = ["geocentrictranslation", "positionvector", "coordinateframe"];
    let is_known = known.iter().any(|start| method.starts_with(start));
    is_known.then_some(numbers)
}

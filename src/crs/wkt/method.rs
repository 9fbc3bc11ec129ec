//! The projection of well-known text, as the words of a proj string.
//!
//! OGC, Esri and EPSG each have their names for a method and its parameters. A name that is not
//! known is refused, since to pass over a parameter would misplace everything.

use indexmap::IndexMap;

use super::tree::{WktNode, plain_name};

/// The words of a proj string, and the plain names of the method.
#[rustfmt::skip]
const METHODS: [(&str, &str); 25] = [
    ("tmerc", "transversemercator gausskruger transversemercator3d transversemercatorcomplex"),
    ("tmerc +axis=wsu", "transversemercatorsouthorientated"),
    ("lcc", "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp \
        lambertconicconformal1sp lambertconicconformal2sp lambertconicconformal1spvariantb \
        lambertconicconformal2spmichigan lambertconformalconic2spbelgium \
        lambertconicconformal2spbelgium"),
    ("aea", "albers albersconicequalarea albersequalarea"),
    ("sterea", "obliquestereographic doublestereographic"),
    ("stere", "stereographic polarstereographic polarstereographicvarianta \
        polarstereographicvariantb stereographicnorthpole stereographicsouthpole"),
    ("cass", "cassini cassinisoldner"),
    ("cass +hyperbolic", "hyperboliccassinisoldner"),
    ("omerc +no_uoff", "hotineobliquemercator hotineobliquemercatorvarianta \
        hotineobliquemercatorazimuthnaturalorigin rectifiedskeworthomorphicnaturalorigin"),
    ("omerc", "obliquemercator hotineobliquemercatorvariantb hotineobliquemercatorazimuthcenter \
        rectifiedskeworthomorphiccenter"),
    ("somerc", "swissobliquecylindrical swissobliquemercator"),
    ("merc", "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb \
        popularvisualisationpseudomercator mercatorauxiliarysphere"),
    ("laea", "lambertazimuthalequalarea"),
    ("poly", "polyconic americanpolyconic"),
    ("aeqd", "azimuthalequidistant modifiedazimuthalequidistant"),
    ("aeqd +guam", "guamprojection"),
    ("krovak", "krovak krovaknorthorientated"),
    ("mod_krovak", "krovakmodified krovakmodifiednorthorientated"),
    ("nzmg", "newzealandmapgrid"),
    ("labrd", "labordeobliquemercator"),
    ("col_urban", "colombiaurban igacplanocartesiano"),
    ("ortho", "localorthographic local orthographic"),
    ("eqc", "equirectangular equidistantcylindrical platecarree"),
    ("cea", "cylindricalequalarea lambertcylindricalequalarea"),
    ("eqearth", "equalearth"),
];

/// The key of a proj string, what the value measures, and the plain names of the parameter. Keys in
/// capitals are for [`MethodParameters`] to settle.
#[rustfmt::skip]
const PARAMETERS: [(&str, WktQuantity, &str); 14] = [
    ("lat_0", WktQuantity::Angle, "latitudeoforigin latitudeofcenter latitudeoffalseorigin \
        latitudeofprojectioncentre"),
    ("NATURAL_LATITUDE", WktQuantity::Angle, "latitudeofnaturalorigin"),
    ("lon_0", WktQuantity::Angle, "centralmeridian longitudeofcenter longitudeoforigin \
        longitudeofnaturalorigin longitudeoffalseorigin longitudeofprojectioncentre"),
    ("lat_1", WktQuantity::Angle, "standardparallel1 latitudeof1ststandardparallel \
        latitudeofstandardparallel"),
    ("lat_2", WktQuantity::Angle, "standardparallel2 latitudeof2ndstandardparallel"),
    ("alpha", WktQuantity::Angle, "azimuth azimuthofinitialline azimuthatprojectioncentre \
        colatitudeofconeaxis"),
    ("gamma", WktQuantity::Angle, "rectifiedgridangle anglefromrectifiedtoskewgrid \
        xyplanerotation"),
    ("k_0", WktQuantity::Ratio, "scalefactor scalefactoratnaturalorigin scalefactoroninitialline \
        scalefactoratprojectioncentre scalefactoronpseudostandardparallel ellipsoidscalingfactor"),
    ("x_0", WktQuantity::Length, "falseeasting eastingatfalseorigin eastingatprojectioncentre"),
    ("y_0", WktQuantity::Length, "falsenorthing northingatfalseorigin northingatprojectioncentre"),
    ("h_0", WktQuantity::Length, "height projectionplaneoriginheight"),
    ("X_SCALE", WktQuantity::Ratio, "xscale"),
    // These have one value in all that uses them, and the arithmetic has that built in.
    ("FIXED", WktQuantity::Ratio, "yscale pseudostandardparallel1 auxiliaryspheretype \
        latitudeofpseudostandardparallel"),
    ("FIXED", WktQuantity::Ratio, "ordinate1ofevaluationpoint ordinate2ofevaluationpoint c1 c2 c3 \
        c4 c5 c6 c7 c8 c9 c10"),
];

/// The Belgian variant of Lambert's projection turns the grid by 29.2985″. That comes to the same
/// as a central meridian so many degrees further east.
const BELGIAN_TURN: f64 = 0.010_546_944_444;

/// In degrees. Texts round a right angle in other units by less.
const SAME_ANGLE: f64 = 1e-9;

#[derive(Clone, Copy)]
enum WktQuantity {
    Angle,
    Length,
    Ratio,
}

/// The units of parameters that state none, in metres and radians.
pub(super) struct WktUnits {
    pub(super) length: f64,
    pub(super) angle: f64,
}

/// A projection on its way to a proj string. Values are in metres and degrees.
struct MethodParameters {
    words: &'static str,
    values: IndexMap<&'static str, f64>,
}

/// The size of the unit that stands directly in a node.
pub(super) fn unit_size(node: &WktNode<'_>) -> Option<f64> {
    let unit = node.child(&["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"])?;
    unit.number(1).filter(|size| *size > 0.0)
}

/// The projection of a projected system, without its ellipsoid, or why it cannot be used.
pub(super) fn projection_words(
    projected: &WktNode<'_>,
    units: &WktUnits,
) -> Result<String, String> {
    let conversion = projected.child(&["CONVERSION"]).unwrap_or(projected);
    let method = conversion.child(&["PROJECTION", "METHOD"]);
    let name = method.ok_or("it names no projection")?.name();
    let plain = plain_name(name);
    let known = METHODS.iter().find(|(_, names)| is_among(&plain, names));
    let (words, _) = known.ok_or_else(|| format!("its method, {name:.80}, is not built in"))?;
    let parameters = conversion.children(&["PARAMETER"]);
    let values = parameters.map(|node| parameter(node, units));
    let mut parameters = MethodParameters {
        words,
        values: values.collect::<Result<_, _>>()?,
    };
    parameters.settle(&plain, projected)?;
    let words = parameters.proj_string();
    Ok(
        match reversed_axes(projected).filter(|_| !words.contains("+axis=")) {
            Some(axes) => format!("{words} +axis={axes}"),
            None => words,
        },
    )
}

/// The value of `+axis` for a grid whose axes point south and west, in either order.
fn reversed_axes(projected: &WktNode<'_>) -> Option<&'static str> {
    let axes = projected.children(&["AXIS"]).take(2);
    let directions: String = axes.filter_map(|axis| axis.word(1)).collect();
    match plain_name(&directions).as_str() {
        "southwest" => Some("swu"),
        "westsouth" => Some("wsu"),
        _ => None,
    }
}

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

fn parameter(node: &WktNode<'_>, units: &WktUnits) -> Result<(&'static str, f64), String> {
    let (name, plain) = (node.name(), plain_name(node.name()));
    let known = PARAMETERS
        .iter()
        .find(|(.., names)| is_among(&plain, names));
    let (key, quantity, _) =
        known.ok_or_else(|| format!("its parameter {name:.80} is not known"))?;
    let number = node.number(1);
    let number = number.ok_or_else(|| format!("its parameter {name:.80} is no number"))?;
    let value = match quantity {
        WktQuantity::Angle => (number * unit_size(node).unwrap_or(units.angle)).to_degrees(),
        WktQuantity::Length => number * unit_size(node).unwrap_or(units.length),
        WktQuantity::Ratio => number * unit_size(node).unwrap_or(1.0),
    };
    Ok((key, value))
}

impl MethodParameters {
    /// Gives each parameter the key that it has in this projection. `method` is the plain name.
    fn settle(&mut self, method: &str, projected: &WktNode<'_>) -> Result<(), String> {
        if self.words == "lcc" {
            self.settle_lambert(method);
        }
        self.rename("NATURAL_LATITUDE", "lat_0");
        match self.words {
            "tmerc" => self.settle_transverse_mercator(),
            "stere" => self.settle_stereographic(method),
            "omerc" | "omerc +no_uoff" => self.settle_oblique_mercator(),
            "krovak" | "mod_krovak" => self.settle_krovak(method, projected),
            "merc" | "eqc" | "cea" => self.rename("lat_1", "lat_ts"),
            "labrd" => self.rename("alpha", "azi"),
            _ => {}
        }
        let is_turned = self.get("gamma").is_some_and(|angle| angle != 0.0);
        if is_turned && !self.words.contains("omerc") {
            return Err("its grid is turned".into());
        }
        Ok(())
    }

    /// With one standard parallel, that is the latitude of the natural origin.
    fn settle_lambert(&mut self, method: &str) {
        if let Some(origin) = self.get("NATURAL_LATITUDE").or(self.get("lat_0")) {
            self.values.entry("lat_1").or_insert(origin);
        }
        if method.ends_with("belgium") {
            *self.values.entry("lon_0").or_default() += BELGIAN_TURN;
        }
    }

    /// Esri turns a grid to the south by a negative scale.
    fn settle_transverse_mercator(&mut self) {
        if let Some(scale) = self.values.get_mut("k_0").filter(|scale| **scale < 0.0) {
            *scale = -*scale;
            self.words = "tmerc +axis=wsu";
        }
    }

    /// A polar grid is true to scale at one latitude, which OGC calls its origin.
    fn settle_stereographic(&mut self, method: &str) {
        if method == "stereographic" {
            return;
        }
        let latitude = self.get("lat_1").or(self.get("lat_0")).unwrap_or(90.0);
        self.values.insert("lat_0", 90f64.copysign(latitude));
        if 90.0 - latitude.abs() > SAME_ANGLE {
            self.values.insert("lat_ts", latitude);
        }
    }

    /// With its central line due east, this is the Swiss projection.
    fn settle_oblique_mercator(&mut self) {
        let is_right = |angle: f64| (angle - 90.0).abs() < SAME_ANGLE;
        let is_swiss =
            self.get("alpha").is_some_and(is_right) && self.get("gamma").is_none_or(is_right);
        if is_swiss && self.words == "omerc" {
            self.words = "somerc";
        } else {
            self.rename("lon_0", "lonc");
        }
    }

    /// The axes point south and west, unless the method, an axis or Esri's scale says otherwise.
    fn settle_krovak(&mut self, method: &str, projected: &WktNode<'_>) {
        let direction = projected.child(&["AXIS"]).and_then(|axis| axis.word(1));
        let points_east = method.ends_with("northorientated")
            || direction.is_some_and(|way| way.eq_ignore_ascii_case("east"))
            || self.get("X_SCALE") == Some(-1.0);
        self.values.shift_remove("gamma");
        self.words = match (points_east, self.words) {
            (true, words) => words,
            (false, "krovak") => "krovak +axis=swu",
            (false, _) => "mod_krovak +axis=swu",
        };
    }

    fn get(&self, key: &str) -> Option<f64> {
        self.values.get(key).copied()
    }

    /// A value that has the key `to` already is kept.
    fn rename(&mut self, from: &str, to: &'static str) {
        if let Some(value) = self.values.shift_remove(from) {
            self.values.entry(to).or_insert(value);
        }
    }

    fn proj_string(&self) -> String {
        let values = self.values.iter();
        let kept = values.filter(|(key, _)| key.starts_with(char::is_lowercase));
        let words: Vec<_> = kept.map(|(key, value)| format!("+{key}={value}")).collect();
        format!("+proj={} {}", self.words, words.join(" "))
    }
}

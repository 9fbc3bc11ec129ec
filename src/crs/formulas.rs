//! The projections that proj4rs lacks, by the formulas of IOGP's Guidance Note 7-2.
//!
//! Each is given only from degrees to the map. Newton's method finds the way back.

use std::f64::consts::FRAC_PI_4;

use glam::{DMat2, DVec2};
use proj4rs::Proj;
use proj4rs::transform::transform;

use super::longitude::within_half_turn;
use super::proj_string::{datum_words, number, value};

/// Newton's method needs five steps within a grid's area.
const MAX_STEPS: usize = 20;

/// In metres. Newton's method stops this near the point.
const CONVERGED: f64 = 1e-6;

/// In degrees, about 10 cm: the step over which Newton's method takes its slopes.
const SLOPE_STEP: f64 = 1e-6;

/// The New Zealand Map Grid's series for the isometric latitude, in units of 100,000″ from its
/// origin, and its complex series from there to the map. Both start with the first power.
const NEW_ZEALAND_LATITUDE: [f64; 10] = [
    0.639_917_507_3,
    -0.135_879_761_3,
    0.063_294_409,
    -0.025_268_53,
    0.011_787_9,
    -0.005_516_1,
    0.002_690_6,
    -0.001_333,
    0.000_67,
    -0.000_34,
];
const NEW_ZEALAND_MAP: [[f64; 2]; 6] = [
    [0.755_785_322_8, 0.0],
    [0.249_204_646, 0.003_371_507],
    [-0.001_541_739, 0.041_058_560],
    [-0.101_629_07, 0.017_276_09],
    [-0.266_234_89, -0.362_492_18],
    [-0.687_098_3, -1.165_196_7],
];

/// The southing and westing about which the modified Krovak projection is corrected, the complex
/// coefficients of the powers 0 to 3, and that of the conjugate's fourth power.
const KROVAK_CENTRE: DVec2 = DVec2::new(1_089_000.0, 654_000.0);
const KROVAK_CUBIC: [[f64; 2]; 4] = [
    [2.946_529_277e-2, 2.515_965_696e-2],
    [1.193_845_912e-7, -4.668_270_147e-7],
    [9.233_980_362e-12, 1.523_735_715e-12],
    [1.696_780_024e-18, 4.408_314_235e-18],
];
const KROVAK_QUARTIC: DVec2 = DVec2::new(-3.689_471_323e-24, -8.331_083_518e-24);

/// A projection with its parameters. Lengths are in metres.
pub(super) struct Formula {
    method: FormulaMethod,
    semi_major_axis: f64,
    eccentricity_squared: f64,
    /// Longitude from Greenwich and latitude, in degrees.
    origin: DVec2,
    false_origin: DVec2,
    scale: f64,
}

/// Azimuths are in radians.
enum FormulaMethod {
    /// The plane of a Colombian city, at a height above the ellipsoid.
    ColombiaUrban {
        height: f64,
    },
    Guam,
    /// Madagascar's oblique Mercator projection.
    Laborde {
        azimuth: f64,
    },
    LocalOrthographic {
        azimuth: f64,
    },
    NewZealand,
    /// The Czech S-JTSK/05, which corrects the `plain` Krovak projection of a `geographic` system.
    ModifiedKrovak {
        plain: Box<Proj>,
        geographic: Box<Proj>,
        is_south_west: bool,
    },
}

impl Formula {
    /// The projection of a proj string, if it is one of those here. `geographic` has no datum.
    pub(super) fn of(definition: &str, geographic: &Proj) -> Option<Self> {
        let method = FormulaMethod::of(definition, geographic)?;
        let figure = format!("+proj=longlat {}", datum_words(definition));
        let meridian = value(definition, "+pm=").unwrap_or("0");
        let figure = Proj::from_proj_string(&format!("{figure} +pm={meridian}")).ok()?;
        let (major, minor) = figure.ellipse_parameters();
        let pair = |keys: [&str; 2]| keys.map(|key| number(definition, key).unwrap_or(0.0));
        let [longitude, latitude] = pair(["+lon_0=", "+lat_0="]);
        let scale = number(definition, "+k=").or(number(definition, "+k_0="));
        Some(Self {
            method,
            semi_major_axis: major,
            eccentricity_squared: 1.0 - (minor / major).powi(2),
            origin: DVec2::new(longitude + figure.from_greenwich().to_degrees(), latitude),
            false_origin: pair(["+x_0=", "+y_0="]).into(),
            scale: scale.unwrap_or(1.0),
        })
    }

    pub(super) fn origin(&self) -> DVec2 {
        self.origin
    }

    pub(super) fn false_origin(&self) -> DVec2 {
        self.false_origin
    }

    pub(super) fn forward(&self, degrees: DVec2) -> Option<DVec2> {
        let east = within_half_turn(degrees.x - self.origin.x).to_radians();
        let latitude = degrees.y.to_radians();
        let from_origin = match &self.method {
            FormulaMethod::ColombiaUrban { height } => self.colombia_urban(east, latitude, *height),
            FormulaMethod::Guam => self.guam(east, latitude),
            FormulaMethod::Laborde { azimuth } => self.laborde(east, latitude, *azimuth),
            FormulaMethod::LocalOrthographic { azimuth } => {
                DVec2::from_angle(*azimuth).rotate(self.orthographic(east, latitude)) * self.scale
            }
            FormulaMethod::NewZealand => self.new_zealand(east, latitude),
            FormulaMethod::ModifiedKrovak {
                plain,
                geographic,
                is_south_west,
            } => {
                let mut point = (east, latitude, 0.0);
                transform(geographic, plain, &mut point).ok()?;
                let corrected = corrected_krovak(DVec2::new(-point.1, -point.0));
                let [south, west] = (corrected + self.false_origin).to_array();
                let map = if *is_south_west {
                    [south, west]
                } else {
                    [-west, -south]
                };
                return Some(map.into());
            }
        };
        Some(self.false_origin + from_origin)
    }

    pub(super) fn inverse(&self, map: DVec2) -> Option<DVec2> {
        let mut degrees = self.origin;
        for _ in 0..MAX_STEPS {
            let here = self.forward(degrees)?;
            if here.distance(map) < CONVERGED {
                return Some(DVec2::new(within_half_turn(degrees.x), degrees.y));
            }
            let slope = |way: DVec2| Some(self.forward(degrees + way * SLOPE_STEP)? - here);
            let slopes = DMat2::from_cols(slope(DVec2::X)?, slope(DVec2::Y)?) / SLOPE_STEP;
            degrees += slopes.inverse() * (map - here);
        }
        None
    }

    /// The radius of curvature across the meridian.
    fn prime_vertical(&self, latitude: f64) -> f64 {
        self.semi_major_axis / (1.0 - self.eccentricity_squared * latitude.sin().powi(2)).sqrt()
    }

    /// The radius of curvature along the meridian.
    fn meridional(&self, latitude: f64) -> f64 {
        let across = self.prime_vertical(latitude);
        across.powi(3) * (1.0 - self.eccentricity_squared) / self.semi_major_axis.powi(2)
    }

    fn isometric_latitude(&self, latitude: f64) -> f64 {
        let eccentricity = self.eccentricity_squared.sqrt();
        latitude.sin().atanh() - eccentricity * (eccentricity * latitude.sin()).atanh()
    }

    fn colombia_urban(&self, east: f64, latitude: f64, height: f64) -> DVec2 {
        let origin = self.origin.y.to_radians();
        let (across, along) = (self.prime_vertical(origin), self.meridional(origin));
        let parallel = east * self.prime_vertical(latitude) * latitude.cos();
        let bend = origin.tan() / (2.0 * along * across) * parallel * parallel;
        let raised = 1.0 + height / self.meridional(origin.midpoint(latitude));
        DVec2::new(
            (1.0 + height / across) * parallel,
            raised * along * (latitude - origin + bend),
        )
    }

    fn guam(&self, east: f64, latitude: f64) -> DVec2 {
        let origin = self.origin.y.to_radians();
        let across = self.prime_vertical(latitude);
        let x = east * across * latitude.cos();
        // Simpson's rule gives the meridian's arc to a micrometre over the length of the island.
        let ends = self.meridional(origin) + self.meridional(latitude);
        let mean = (ends + 4.0 * self.meridional(origin.midpoint(latitude))) / 6.0;
        DVec2::new(
            x,
            mean * (latitude - origin) + x * x * latitude.tan() / (2.0 * across),
        )
    }

    /// The transverse Mercator projection of a conformal sphere, bent by a complex cubic.
    fn laborde(&self, east: f64, latitude: f64, azimuth: f64) -> DVec2 {
        let (origin, squared) = (self.origin.y.to_radians(), self.eccentricity_squared);
        let ratio = (1.0 + squared * origin.cos().powi(4) / (1.0 - squared)).sqrt();
        let sphere_origin = (origin.sin() / ratio).asin();
        let rise = self.isometric_latitude(latitude) - self.isometric_latitude(origin);
        let isometric = (FRAC_PI_4 + sphere_origin / 2.0).tan().ln() + ratio * rise;
        let (sphere_latitude, sphere_east) = (isometric.sinh().atan(), ratio * east);
        let plain = DVec2::new(
            sphere_latitude.tan().atan2(sphere_east.cos()) - sphere_origin,
            (sphere_latitude.cos() * sphere_east.sin()).atanh(),
        );
        let (sine, cosine) = (2.0 * azimuth).sin_cos();
        let cubic = [(1.0 - cosine) / 12.0, sine / 12.0];
        let bent = complex_series(&[[0.0; 2], [1.0, 0.0], [0.0; 2], cubic], plain);
        let radius = (self.prime_vertical(origin) * self.meridional(origin)).sqrt();
        DVec2::new(bent.y, bent.x) * radius * self.scale
    }

    fn orthographic(&self, east: f64, latitude: f64) -> DVec2 {
        let origin = self.origin.y.to_radians();
        let across = self.prime_vertical(latitude);
        let on_sphere = latitude.sin() * origin.cos() - latitude.cos() * origin.sin() * east.cos();
        let drop = self.prime_vertical(origin) * origin.sin() - across * latitude.sin();
        DVec2::new(
            across * latitude.cos() * east.sin(),
            across * on_sphere + self.eccentricity_squared * drop * origin.cos(),
        )
    }

    fn new_zealand(&self, east: f64, latitude: f64) -> DVec2 {
        let north = (latitude.to_degrees() - self.origin.y) * 3600e-5;
        let terms = NEW_ZEALAND_LATITUDE.iter().rev();
        let isometric = terms.fold(0.0, |sum, term| (sum + term) * north);
        let mercator = DVec2::new(isometric, east);
        let map = mercator.rotate(complex_series(&NEW_ZEALAND_MAP, mercator));
        DVec2::new(map.y, map.x) * self.semi_major_axis
    }
}

impl FormulaMethod {
    fn of(definition: &str, geographic: &Proj) -> Option<Self> {
        let angle = |key| number(definition, key).map(f64::to_radians);
        let is_reversed = value(definition, "+axis=").is_some_and(|axes| axes != "enu");
        Some(match value(definition, "+proj=")? {
            // No other formula here turns its axes.
            name if is_reversed && name != "mod_krovak" => return None,
            "col_urban" => Self::ColombiaUrban {
                height: number(definition, "+h_0=")?,
            },
            "aeqd" if value(definition, "+guam").is_some() => Self::Guam,
            "labrd" => Self::Laborde {
                azimuth: angle("+azi=")?,
            },
            "ortho" => Self::LocalOrthographic {
                azimuth: angle("+alpha=")?,
            },
            "nzmg" => Self::NewZealand,
            "mod_krovak" => Self::ModifiedKrovak {
                plain: Box::new(Proj::from_proj_string("+proj=krovak +lon_0=0").ok()?),
                geographic: Box::new(geographic.clone()),
                is_south_west: value(definition, "+axis=") == Some("swu"),
            },
            _ => return None,
        })
    }
}

/// The southing and westing of the modified Krovak projection, from those of the plain one.
fn corrected_krovak(plain: DVec2) -> DVec2 {
    let reduced = plain - KROVAK_CENTRE;
    let conjugate = reduced.with_y(-reduced.y);
    let square = conjugate.rotate(conjugate);
    plain - complex_series(&KROVAK_CUBIC, reduced) - KROVAK_QUARTIC.rotate(square.rotate(square))
}

/// A polynomial in the complex number `z`, with the constant term first. `rotate` is the product.
fn complex_series(terms: &[[f64; 2]], z: DVec2) -> DVec2 {
    let terms = terms.iter().rev();
    terms.fold(DVec2::ZERO, |sum, term| sum.rotate(z) + DVec2::from(*term))
}

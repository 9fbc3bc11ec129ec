//! The facts of the EPSG dataset, as `grammar/README.md` describes its two tables.
//!
//! The tables are sorted by code and searched as text, so nothing is parsed before it is needed.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use glam::DVec2;

use super::area::Area;

const SYSTEMS: &str = include_str!("../../grammar/epsg/systems.txt");
const DATUMS: &str = include_str!("../../grammar/epsg/datums.txt");

const SEPARATOR: &str = "; ";

/// What a reference system's coordinates are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CrsKind {
    Projected,
    Geographic2d,
    Geographic3d,
    Geocentric,
    Vertical,
    Compound,
    Engineering,
}

/// A reference system of any kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EpsgEntry {
    pub(crate) code: u32,
    pub(crate) name: &'static str,
    pub(crate) kind: CrsKind,
    pub(crate) is_deprecated: bool,
    /// The metres in the unit of the first axis. `None` if that is an angle.
    pub(crate) unit: Option<f64>,
    /// The horizontal and the vertical system of a compound one.
    pub(crate) parts: Option<[u32; 2]>,
}

/// What the table says of a projected system.
#[derive(Clone, Copy)]
pub(super) struct ListedGrid {
    pub(super) entry: EpsgEntry,
    /// The first letters of the axes' directions in EPSG's order, such as `ne`.
    pub(super) axes: &'static str,
    /// The code of the geographic system.
    pub(super) datum: u32,
    pub(super) area: Option<Area>,
    /// The words of a proj string without their `+`, or `?` and the name of a method that has none.
    pub(super) projection: &'static str,
}

/// A geographic system that projected ones are based on.
#[derive(Clone, Copy)]
pub(super) struct ListedDatum {
    pub(super) code: u32,
    /// The semi-major and the semi-minor axis, in metres.
    pub(super) ellipsoid: [f64; 2],
    /// In degrees east of Greenwich.
    pub(super) prime_meridian: f64,
    names: &'static str,
    shifts: &'static str,
}

/// One way from a datum to WGS 84.
#[derive(Clone, Copy)]
pub(super) struct ListedShift {
    /// In metres.
    pub(super) accuracy: f64,
    pub(super) needs_grid: bool,
    /// What is added to the longitude and the latitude first, in degrees.
    pub(super) offset: DVec2,
    /// Three or seven numbers as `+towgs84` takes them, or none.
    pub(super) parameters: &'static str,
    pub(super) area: Area,
}

/// The reference system that has a code.
pub(crate) fn epsg_entry(code: u32) -> Option<EpsgEntry> {
    EpsgEntry::parse(line_of(SYSTEMS, code)?)
}

/// The code of the system that EPSG calls exactly `name`, in any letter case.
pub(super) fn code_called(name: &str) -> Option<u32> {
    let is_called = |own: &str| own.eq_ignore_ascii_case(name.trim());
    let lines = SYSTEMS.lines();
    let named = lines.filter(|line| line.split(SEPARATOR).nth(2).is_some_and(is_called));
    let entries = named.filter_map(EpsgEntry::parse);
    Some(entries.min_by_key(|entry| entry.is_deprecated)?.code)
}

/// The line of a sorted table that starts with `code`.
fn line_of(table: &'static str, code: u32) -> Option<&'static str> {
    let mut rest = table;
    while !rest.is_empty() {
        let first_half = &rest.as_bytes()[..rest.len() / 2];
        let start = memchr::memrchr(b'\n', first_half).map_or(0, |at| at + 1);
        let (line, after) = rest[start..].split_once('\n')?;
        let own: u32 = line.split_once(SEPARATOR)?.0.parse().ok()?;
        match own.cmp(&code) {
            Ordering::Equal => return Some(line.trim_end_matches('\r')),
            Ordering::Less => rest = after,
            Ordering::Greater => rest = &rest[..start],
        }
    }
    None
}

impl CrsKind {
    fn parse(letters: &str) -> Option<Self> {
        Some(match letters {
            "p" => Self::Projected,
            "g2" => Self::Geographic2d,
            "g3" => Self::Geographic3d,
            "c" => Self::Geocentric,
            "v" => Self::Vertical,
            "m" => Self::Compound,
            "e" => Self::Engineering,
            _ => return None,
        })
    }
}

impl Display for CrsKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Projected => "projected",
            Self::Geographic2d | Self::Geographic3d => "geographic",
            Self::Geocentric => "geocentric",
            Self::Vertical => "vertical",
            Self::Compound => "compound",
            Self::Engineering => "engineering",
        })
    }
}

impl EpsgEntry {
    /// The metres in the unit of a compound system's heights.
    pub(super) fn height_unit(&self) -> Option<f64> {
        epsg_entry(self.parts?[1])?.unit
    }

    fn parse(line: &'static str) -> Option<Self> {
        let mut fields = line.split(SEPARATOR);
        let (code, letters, name) = (fields.next()?, fields.next()?, fields.next()?);
        let mut entry = Self {
            code: code.parse().ok()?,
            name,
            kind: CrsKind::parse(letters.trim_end_matches('!'))?,
            is_deprecated: letters.ends_with('!'),
            unit: None,
            parts: None,
        };
        let detail = fields.next().unwrap_or_default();
        if let Some((horizontal, vertical)) = detail.split_once(' ') {
            let parts = [horizontal.parse().ok()?, vertical.parse().ok()?];
            entry.unit = epsg_entry(parts[0])?.unit;
            entry.parts = Some(parts);
        } else {
            entry.unit = detail.parse().ok();
        }
        Some(entry)
    }
}

impl ListedGrid {
    pub(super) fn of_code(code: u32) -> Option<Self> {
        Self::parse(line_of(SYSTEMS, code)?)
    }

    /// The projected systems that are based on the geographic system `datum`.
    pub(super) fn on_datum(datum: u32) -> impl Iterator<Item = Self> {
        let field = format!("{SEPARATOR}{datum}{SEPARATOR}");
        let lines = SYSTEMS.lines().filter(move |line| line.contains(&field));
        lines.filter_map(Self::parse)
    }

    fn parse(line: &'static str) -> Option<Self> {
        let mut fields = line.split(SEPARATOR).skip(4);
        Some(Self {
            axes: fields.next()?,
            datum: fields.next()?.parse().ok()?,
            area: Area::parse(fields.next()?),
            projection: fields.next()?,
            entry: EpsgEntry::parse(line)?,
        })
    }
}

impl ListedDatum {
    pub(super) fn of_code(code: u32) -> Option<Self> {
        Self::parse(line_of(DATUMS, code)?)
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        DATUMS.lines().filter_map(Self::parse)
    }

    /// The place of `name`, in small letters and digits, among the system's names. EPSG's own come
    /// before the aliases, which several systems may share.
    pub(super) fn rank_of_name(&self, name: &str) -> Option<usize> {
        self.names.split(' ').position(|own| own == name)
    }

    /// The ways to WGS 84, with the better ones first.
    pub(super) fn shifts(&self) -> impl Iterator<Item = ListedShift> + use<> {
        self.shifts.split(SEPARATOR).filter_map(ListedShift::parse)
    }

    fn parse(line: &'static str) -> Option<Self> {
        let mut fields = line.splitn(4, SEPARATOR);
        let code = fields.next()?.parse().ok()?;
        let mut figures = fields.next()?.split(' ');
        let mut figure = || figures.next()?.parse().ok();
        Some(Self {
            code,
            ellipsoid: [figure()?, figure()?],
            prime_meridian: figure()?,
            names: fields.next()?,
            shifts: fields.next().unwrap_or_default(),
        })
    }
}

impl ListedShift {
    fn parse(field: &'static str) -> Option<Self> {
        let mut words = field.splitn(3, ' ');
        let (accuracy, way, area) = (words.next()?, words.next()?, words.next()?);
        let (parameters, offset) = way.split_once('@').unwrap_or((way, "0,0"));
        let (east, north) = offset.split_once(',')?;
        Some(Self {
            accuracy: accuracy.parse().ok()?,
            needs_grid: way == "grid",
            offset: DVec2::new(east.parse().ok()?, north.parse().ok()?) / 3600.0,
            parameters,
            area: Area::parse(area)?,
        })
    }
}

//! The formats, with their names and extensions.

use std::fmt::{self, Display};
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// IFC in ISO 10303-21.
    Ifc,
    /// A zip archive with one IFC file in it.
    IfcZip,
    /// The model file, which is this crate's own JSON.
    Json,
    /// iTwin.js element props.
    Itwin,
    /// LandXML or InfraModel.
    LandXml,
    /// GeoJSON, which is only written.
    GeoJson,
    /// A drawing for CAD programs and survey instruments, which is only written.
    Dxf,
}

/// How users name a format.
struct FormatNames {
    format: Format,
    extension: &'static str,
    name: &'static str,
}

/// The longer of two extensions with the same ending comes first.
#[rustfmt::skip]
const FORMATS: [FormatNames; 7] = [
    FormatNames { format: Format::Ifc, extension: ".ifc", name: "ifc" },
    FormatNames { format: Format::IfcZip, extension: ".ifczip", name: "ifczip" },
    FormatNames { format: Format::Itwin, extension: ".itwin.json", name: "itwin" },
    FormatNames { format: Format::Json, extension: ".json", name: "json" },
    FormatNames { format: Format::LandXml, extension: ".xml", name: "landxml" },
    FormatNames { format: Format::GeoJson, extension: ".geojson", name: "geojson" },
    FormatNames { format: Format::Dxf, extension: ".dxf", name: "dxf" },
];

impl Format {
    /// The format that a file name asks for, in any letter case.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let known = FORMATS
            .iter()
            .find(|known| name.ends_with(known.extension))?;
        Some(known.format)
    }

    /// Whether this is IFC, plain or zipped.
    pub(crate) fn is_ifc(self) -> bool {
        matches!(self, Self::Ifc | Self::IfcZip)
    }

    /// Whether a model that is written in this format and read again is the same.
    pub(crate) fn holds_whole_model(self) -> bool {
        !matches!(self, Self::LandXml | Self::GeoJson | Self::Dxf)
    }
}

/// Parses `ifc`, `ifczip`, `json`, `itwin`, `landxml`, `geojson` or `dxf`, or the format's
/// extension.
impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim_start_matches('.').to_lowercase();
        for known in &FORMATS {
            if known.name == word || known.extension[1..] == word {
                return Ok(known.format);
            }
        }
        let names = FORMATS.map(|known| known.name).join(", ");
        Err(Error::query(format_args!(
            "'{text}' is no format; the formats are {names}"
        )))
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ifc => "IFC",
            Self::IfcZip => "zipped IFC",
            Self::Json => "chainage model",
            Self::Itwin => "iTwin element props",
            Self::LandXml => "LandXML",
            Self::GeoJson => "GeoJSON",
            Self::Dxf => "DXF",
        })
    }
}

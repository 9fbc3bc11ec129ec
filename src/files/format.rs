//! The formats, by extension and by content.

use std::fmt::{self, Display};
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::text;

/// Enough of a file to tell its format, after any opening comment.
pub(super) const HEAD: usize = 1 << 16;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// IFC in ISO 10303-21.
    Ifc,
    /// The same, zipped.
    IfcZip,
    /// The model file.
    Json,
    /// iTwin.js element props.
    Itwin,
    /// LandXML or InfraModel.
    LandXml,
    /// GeoJSON, which is only written.
    GeoJson,
}

/// Extensions and names. The longer of two endings comes first.
const FORMATS: [(Format, &str, &str); 6] = [
    (Format::Ifc, ".ifc", "ifc"),
    (Format::IfcZip, ".ifczip", "ifczip"),
    (Format::Itwin, ".itwin.json", "itwin"),
    (Format::Json, ".json", "json"),
    (Format::LandXml, ".xml", "landxml"),
    (Format::GeoJson, ".geojson", "geojson"),
];

impl Format {
    /// The format that a file name asks for, in any letter case.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        FORMATS
            .iter()
            .find(|(_, extension, _)| name.ends_with(extension))
            .map(|known| known.0)
    }

    /// The format of a file that starts with `head`, or what else it is.
    pub(super) fn of_content(head: &[u8]) -> Result<Self> {
        if head.starts_with(b"PK") {
            return Ok(Self::IfcZip);
        }
        let lower = text::decode(&head[..head.len().min(HEAD)]).0.to_lowercase();
        let start =
            lower.trim_start_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{feff}');
        let has = |mark: &str| start.contains(mark);
        let foreign = |what: &str, advice: &str| {
            Err(Error::invalid(format_args!("the file is {what}")).advise(advice))
        };
        const READABLE: &str =
            "chainage reads IFC (.ifc, .ifczip), LandXML, its own model file and .itwin.json";
        match start.chars().next() {
            None if head.len() < HEAD => foreign("empty", "export or download it again"),
            Some('{') if has("\"featurecollection\"") && !has("\"chainage\"") => {
                foreign("GeoJSON, which is only written", READABLE)
            }
            Some('{') if has("\"classfullname\"") || has("\"chainage-itwin\"") => Ok(Self::Itwin),
            Some('{') => Ok(Self::Json),
            Some('<') if has("<landxml") || has(":landxml") => Ok(Self::LandXml),
            Some('<') if has("<html") || has("<!doctype html") => foreign(
                "an HTML page, perhaps an error or sign-in page",
                "download the raw file, not the page about it",
            ),
            Some('<') if has("ifcxml") || has("iso_10303_28") => {
                foreign("ifcXML, which is not read", "export it as .ifc")
            }
            Some('<') => foreign("XML, but not LandXML", READABLE),
            _ if start.starts_with("version https://git-lfs") => foreign(
                "a Git LFS pointer, not the content that it stands for",
                "run `git lfs pull`",
            ),
            _ if has("iso-10303-21") || start.starts_with("header;") || start.starts_with("/*") => {
                Ok(Self::Ifc)
            }
            _ if head.starts_with(b"%PDF") => foreign("a PDF document", READABLE),
            _ if head.starts_with(b"AC10") => foreign("a DWG drawing", READABLE),
            _ if head.starts_with(b"\x1f\x8b") => {
                foreign("compressed with gzip", "unpack it first")
            }
            _ if head.starts_with(b"SQLite") => foreign(
                "an SQLite database, such as an iModel",
                "dump an iModel to .itwin.json first",
            ),
            _ if head.starts_with(b"\xd0\xcf\x11\xe0") => {
                foreign("a Revit, DGN or old Office file", READABLE)
            }
            _ if start.starts_with("```") => {
                foreign("wrapped in a Markdown fence", "remove the lines with ```")
            }
            _ if start.starts_with("//") || start.starts_with("# ") => foreign(
                "text that starts with a comment, which JSON does not allow",
                "remove the comment",
            ),
            _ if is_table(start) => foreign(
                "a table, not a model",
                "check the order of the arguments; `chainage new` makes a model from tables",
            ),
            _ => foreign("in no format that is known", READABLE),
        }
    }
}

/// Whether the first two lines are text with the same delimiter in them.
fn is_table(text: &str) -> bool {
    let rows: Vec<_> = text.lines().take(2).collect();
    let is_plain =
        |row: &&str| !row.contains(|c: char| c.is_control() && c != '\t') && !row.contains('=');
    rows.len() == 2
        && rows.iter().all(is_plain)
        && [',', ';', '\t']
            .iter()
            .any(|&mark| rows.iter().all(|row| row.contains(mark)))
}

/// Parses `ifc`, `ifczip`, `json`, `itwin`, `landxml` or `geojson`, or the extension.
impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim_start_matches('.').to_lowercase();
        let found = FORMATS
            .iter()
            .find(|known| known.1[1..] == name || known.2 == name)
            .map(|known| known.0);
        let names = FORMATS.map(|known| known.2).join(", ");
        found.ok_or_else(|| {
            Error::query(format_args!(
                "'{text}' is no format; the formats are {names}"
            ))
        })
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
        })
    }
}

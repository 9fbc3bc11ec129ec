//! Colours, line and fill styles, text and textures.

use crate::check::express::demand::RecordDemand::{
    Among, AtMostOne, Dimension, Excludes, Other, Set, Within,
};
use crate::check::express::demand::RecordRow;
use crate::check::express::patterns::{has_at_most_one, is_measure, is_within, type_of};
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::{AtLeast, Between, Positive};
use crate::check::express::words::exact;
use crate::step::Value;
use crate::text::counted;

/// The members of the select IfcColour.
const COLOURS: &[&str] = &["IfcColourSpecification", "IfcPreDefinedColour"];

const EXTERNAL_HATCH: &[&str] = &["IfcExternallyDefinedHatchStyle"];

const COLOUR_NAMES: &[&str] = &[
    "black", "red", "green", "blue", "yellow", "magenta", "cyan", "white", "by layer",
];

const LINE_FONT_NAMES: &[&str] = &[
    "continuous",
    "chain",
    "chain double dash",
    "dashed",
    "dotted",
    "by layer",
];

const BYTES_ADVICE: &str = "write a 0, and then two hexadecimal digits for each byte";

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcBlobTexture.RasterCodeByteStream",
        Other(
            raster_is_whole_bytes,
            "The image is a whole number of bytes.",
            BYTES_ADVICE,
        ),
    ),
    (
        "IfcBlobTexture.SupportedRasterFormat",
        Among("RasterFormat", &["BMP", "JPG", "GIF", "PNG"]),
    ),
    (
        "IfcCurveStyle.IdentifiableCurveStyle",
        Set(&["CurveFont", "CurveWidth", "CurveColour"]),
    ),
    (
        "IfcCurveStyle.MeasureOfWidth",
        Other(
            width_is_a_length,
            "CurveWidth is an IfcPositiveLengthMeasure, or the description 'by layer'.",
            "write it as IFCPOSITIVELENGTHMEASURE(…)",
        ),
    ),
    (
        "IfcCurveStyleFontPattern.VisibleLengthGreaterEqualZero",
        Within("VisibleSegmentLength", AtLeast(0.0)),
    ),
    (
        "IfcDraughtingPreDefinedColour.PreDefinedColourNames",
        Among("Name", COLOUR_NAMES),
    ),
    (
        "IfcDraughtingPreDefinedCurveFont.PreDefinedCurveFontNames",
        Among("Name", LINE_FONT_NAMES),
    ),
    (
        "IfcFillAreaStyle.ConsistentHatchStyleDef",
        Other(
            fills_go_together,
            "A fill is one external style, or at most one colour with either hatching or tiles.",
            "keep one kind of fill",
        ),
    ),
    (
        "IfcFillAreaStyle.MaxOneColour",
        AtMostOne("FillStyles", COLOURS),
    ),
    (
        "IfcFillAreaStyle.MaxOneExtHatchStyle",
        AtMostOne("FillStyles", EXTERNAL_HATCH),
    ),
    (
        "IfcFillAreaStyleHatching.PatternStart2D",
        Dimension("PatternStart", 2),
    ),
    (
        "IfcFillAreaStyleHatching.RefHatchLine2D",
        Dimension("PointOfReferenceHatchLine", 2),
    ),
    ("IfcPixelTexture.MinPixelInS", Within("Width", AtLeast(1.0))),
    (
        "IfcPixelTexture.MinPixelInT",
        Within("Height", AtLeast(1.0)),
    ),
    (
        "IfcPixelTexture.NumberOfColours",
        Within("ColourComponents", Between(1.0, 4.0)),
    ),
    (
        "IfcPixelTexture.PixelAsByteAndSameLength",
        Other(
            pixels_are_alike,
            "Every pixel is the same whole number of bytes.",
            BYTES_ADVICE,
        ),
    ),
    (
        "IfcPixelTexture.SizeOfPixelList",
        Other(
            pixels_fill_image,
            "There are Width times Height pixels.",
            "correct the size, or the list of pixels",
        ),
    ),
    (
        "IfcStyledItem.ApplicableItem",
        Excludes("Item", &["IfcStyledItem"]),
    ),
    (
        "IfcSurfaceStyle.MaxOneExtDefined",
        AtMostOne("Styles", &["IfcExternallyDefinedSurfaceStyle"]),
    ),
    (
        "IfcSurfaceStyle.MaxOneLighting",
        AtMostOne("Styles", &["IfcSurfaceStyleLighting"]),
    ),
    (
        "IfcSurfaceStyle.MaxOneRefraction",
        AtMostOne("Styles", &["IfcSurfaceStyleRefraction"]),
    ),
    (
        "IfcSurfaceStyle.MaxOneShading",
        AtMostOne("Styles", &["IfcSurfaceStyleShading"]),
    ),
    (
        "IfcSurfaceStyle.MaxOneTextures",
        AtMostOne("Styles", &["IfcSurfaceStyleWithTextures"]),
    ),
    (
        "IfcTextLiteralWithExtent.WR31",
        Excludes("Extent", &["IfcPlanarBox"]),
    ),
    (
        "IfcTextStyleFontModel.MeasureOfFontSize",
        Other(
            font_size_is_a_length,
            "FontSize is a length greater than 0.",
            "write it as IFCPOSITIVELENGTHMEASURE(…)",
        ),
    ),
];

fn width_is_a_length(style: JudgedRecord<'_>) -> Option<String> {
    let width = style.value("CurveWidth");
    let is_allowed = match type_of(style, width)? {
        "IfcDescriptiveMeasure" => width.as_str()? == "by layer",
        other => other == "IfcPositiveLengthMeasure",
    };
    (!is_allowed)
        .then(|| format!("has the CurveWidth {width:.80}, not a positive length or 'by layer'"))
}

fn font_size_is_a_length(font: JudgedRecord<'_>) -> Option<String> {
    if is_measure(font, "FontSize", "IfcLengthMeasure")? {
        return is_within(font, "FontSize", Positive);
    }
    Some(format!(
        "has the FontSize {:.80}, which is no length",
        font.value("FontSize")
    ))
}

fn fills_go_together(style: JudgedRecord<'_>) -> Option<String> {
    let first = |entities: &[&str]| style.peers("FillStyles").find(|fill| fill.is_any(entities));
    let (hatching, tiles) = (
        first(&["IfcFillAreaStyleHatching"]),
        first(&["IfcFillAreaStyleTiles"]),
    );
    let beside_external = first(EXTERNAL_HATCH).zip(hatching.or(tiles).or(first(COLOURS)));
    match beside_external.or(hatching.zip(tiles)) {
        Some((one, other)) => Some(format!("combines {one} with {other}")),
        None => has_at_most_one(style, "FillStyles", EXTERNAL_HATCH)
            .or_else(|| has_at_most_one(style, "FillStyles", COLOURS)),
    }
}

/// The length of a binary value, whose first digit counts the unused bits.
fn bits(value: &Value<'_>) -> Option<usize> {
    let digits = value.as_binary()?;
    let unused = digits.chars().next()?.to_digit(4)?;
    (4 * (digits.len() - 1)).checked_sub(unused as usize)
}

fn raster_is_whole_bytes(texture: JudgedRecord<'_>) -> Option<String> {
    let count = bits(texture.value("RasterCode")).filter(|count| !count.is_multiple_of(8))?;
    Some(format!(
        "has a RasterCode of {}, which are not whole bytes",
        counted(count, "bit")
    ))
}

fn pixels_are_alike(texture: JudgedRecord<'_>) -> Option<String> {
    let mut sizes = texture.items("Pixel").filter_map(bits);
    let first = sizes.next()?;
    if !first.is_multiple_of(8) {
        return Some(format!(
            "has a pixel of {}, which are not whole bytes",
            counted(first, "bit")
        ));
    }
    let other = sizes.find(|&size| size != first)?;
    Some(format!("has pixels of {first} and of {other} bits"))
}

fn pixels_fill_image(texture: JudgedRecord<'_>) -> Option<String> {
    let (width, height) = (texture.number("Width")?, texture.number("Height")?);
    let count = texture
        .count("Pixel")
        .filter(|&count| count as f64 != width * height)?;
    let (width, height) = (exact(width), exact(height));
    Some(format!(
        "has {} for an image of {width} by {height}",
        counted(count, "pixel")
    ))
}

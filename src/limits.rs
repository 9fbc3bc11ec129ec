//! The limits on input, each set well above real files.

/// Bytes in one file, unzipped. A file is held in memory, and the largest real ones are a few
/// gigabytes.
pub(crate) const MAX_FILE_BYTES: u64 = 16 << 30;

/// Bytes that an archive may unpack to, as a multiple of its own size. IFC packs to a fifth or a
/// tenth.
pub(crate) const MAX_ZIP_RATIO: u64 = 200;

/// Bytes that any archive may unpack to, however small it is.
pub(crate) const ALWAYS_UNZIPPED_BYTES: u64 = 256 << 20;

/// Lists and typed values within one another. IFC needs four levels, and the parser's stack grows
/// with each.
pub(crate) const MAX_NESTING: usize = 64;

/// Instances in one file. The index counts them in 32 bits, and a gigabyte of IFC holds about 12
/// million.
pub(crate) const MAX_INSTANCES: usize = 1 << 30;

/// Different entity names in one file. IFC declares under a thousand, and each name costs a table
/// entry.
pub(crate) const MAX_TYPE_NAMES: usize = 1 << 20;

/// Rows that `--every` may ask for: a point every centimetre of 500 km. More is a slip of the
/// decimal point.
#[cfg(feature = "cli")]
pub(crate) const MAX_ROWS: usize = 50_000_000;

/// Pieces of curve on one page. A segment takes one to a few, and a browser struggles with the 200
/// MB of this many.
pub(crate) const MAX_PAGE_PIECES: usize = 1_000_000;

/// Bytes in one row of a table. A spreadsheet's cell holds 32,767 characters, and a longer row has
/// an unclosed quote.
pub(crate) const MAX_TABLE_ROW_BYTES: usize = 1 << 20;

/// Cells in one row of a table: twice as many as a spreadsheet has columns.
pub(crate) const MAX_TABLE_COLUMNS: usize = 1 << 15;

/// Full turns that all transitions of a model may make, past a quarter turn each. Their memory
/// grows with their turning, and real ones turn far less than a quarter.
pub(crate) const MAX_TRANSITION_TURNS: f64 = 10_000.0;

/// Stationed referents of parents, counted once for each child that shares the plan. A real line
/// has a few thousand.
pub(crate) const MAX_INHERITED_STATIONS: usize = 4_000_000;

/// Segments that the alignments of an IFC file may have, past one for every eight bytes of it. Only
/// fitting, or many alignments that name the same layout or curve, make that many.
pub(crate) const MAX_EXTRA_SEGMENTS: usize = 1 << 20;

/// Segments of shared plans, counted once for each child that shares one, that a format with no
/// sharing may have to repeat. Each takes about 300 bytes, and real files have a few thousand.
pub(crate) const MAX_REPEATED_SEGMENTS: usize = 1_000_000;

/// Bytes of shared property sets that iTwin props and GeoJSON, which have no sharing, may have to
/// repeat, where the repeats are out of proportion to the number of objects.
pub(crate) const MAX_REPEATED_PROPERTY_BYTES: u64 = 256 << 20;

/// Stakes in one list, which is held in memory: three every metre of 600 km. More is a slip of the
/// decimal point.
pub(crate) const MAX_STAKES: usize = 2_000_000;

/// Times that a product may be measured again, on average, as a part of assemblies whose parts lie
/// along different lines. Real assemblies are a few levels deep.
pub(crate) const MAX_GATHERED_PARTS: usize = 64;

/// Mapped items, curves or profiles within one another. Real shapes have under ten levels, and the
/// stack grows with each.
pub(crate) const MAX_SHAPE_DEPTH: usize = 32;

/// Mapped items that one product may place, counted through all levels: the sleepers of 600 km.
pub(crate) const MAX_MAPPED_ITEMS: usize = 1_000_000;

/// Points that one representation may take to draw, past one for each byte of its file. A rail that
/// is swept along 100 km of curves takes about half as many.
pub(crate) const MAX_SHAPE_POINTS: usize = 8_000_000;

/// Chords of one smooth piece of a shape's curve. A whole circle of 100 km radius takes a quarter.
pub(crate) const MAX_CHORDS: usize = 100_000;

/// Corners of one concave face with its holes. Cutting it into triangles can take their square.
pub(crate) const MAX_FACE_CORNERS: usize = 50_000;

/// The degree of a B-spline. A point costs its square, and modellers stop at 25.
pub(crate) const MAX_SPLINE_DEGREE: usize = 25;

/// Points in one DXF drawing. A line of 1,000 km takes under a million at the usual tolerance, and
/// this many make 2 GB, which no CAD program opens.
pub(crate) const MAX_DRAWING_POINTS: usize = 10_000_000;

/// Vertices of all spans in iTwin props, which take some 120 MB. A small file can hold thousands of
/// spans that each run the length of a long line.
pub(crate) const MAX_SPAN_VERTICES: usize = 2_000_000;

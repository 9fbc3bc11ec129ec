//! Advice that names an option, which a program sets as a field and a user passes as a flag.

use std::fmt::{self, Display};

/// A piece of advice as a code. It prints in the terms of the library's API, and `cli` has its own
/// words for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Hint {
    /// Unsound parts stopped a job that could skip them.
    KeepGoing,
    /// The job needs one alignment, and the model has several.
    ChooseAlignment,
    /// A code to ignore names no rule.
    ListRules,
    /// A stream has no name to tell its format by.
    StateFormat,
    /// The output's extension is not known.
    NameOutput,
    /// The output is named as a table, which is no format of a model.
    PrintTable,
    /// A curve was approximated for iTwin.
    SetTolerance,
    /// The reference system is missing or is not a projected one.
    NameCrs,
    /// The reference system is not built in.
    GiveProjString,
    /// The base cannot take the edits.
    WriteWithoutBase,
    /// Axes were read as cartesian, against the standard.
    ForceCurveAxes,
    /// Axes were read relative to the curve, but look cartesian.
    TryCartesianAxes,
    /// An older edition's LateralAxisDirection was read as the x axis.
    ForceLateralY,
    /// An older edition's orientation was read as cartesian, but looks relative to the curve.
    TryCurveAxes,
    /// A table's numbers can be read with either decimal mark.
    StateDecimalMark,
    /// A table of cant came without the distance of the rail heads.
    StateRailHeadDistance,
    /// A row's station and distance disagree.
    CheckStartStation,
    /// A profile or cant does not reach as far as the plan.
    CountFromStartStation,
    /// Nothing says on which side offsets are positive.
    StateOffsetSide,
    /// Rotations were read as degrees, but look like radians.
    StateRotationUnit,
    /// Nothing states the unit of the directions.
    StateDirectionUnit,
    /// The name of the option that says on which side offsets are positive.
    OffsetsOption,
    /// A table's lengths seem to be in the unit with this symbol.
    StateLengthUnit(String),
    /// A file's text is not Unicode, and its code page was guessed or named wrongly.
    NameCodePage,
    /// The output is the original, and would lose content.
    Force,
    /// The model and the base have both changed one thing.
    ForceMerge,
    /// The output has the project's coordinates, which are not the map's.
    WriteOnMap,
    /// The edition has no referents, but can hold a property set.
    RecordSetAlone,
    /// The file whose products are measured has no alignment.
    MeasureAlong,
    /// A design is given in latitude and longitude, and has no reference system.
    NameDesignCrs,
    /// An elevation fits the map's heights better than the project's.
    ElevationOnMap,
    /// Two alignments were paired that may have nothing to do with each other.
    PairByHand,
    /// The file with new geometry has several alignments.
    ChooseSource,
    /// New geometry has brought other stations.
    KeepStations,
    /// New geometry has products along it, and nothing says what they do.
    ChooseProducts,
    /// A station may be meant as a post and the way past it.
    MeasureFromPost,
    /// Latitude and longitude need a reference system, and the file has none.
    NameSurveyCrs,
    /// Surveyed heights are far from the profile.
    MeasurePlumb,
    /// Surveyed points fit the line as project coordinates.
    LeaveMapOut,
    /// Surveyed points fit the line as map coordinates.
    UseMap,
    /// A workbook has several sheets.
    ChooseWorksheet,
    /// A table may have no header.
    NameColumns,
}

impl Display for Hint {
    #[expect(clippy::too_many_lines, reason = "a table, with one arm for each hint")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::KeepGoing => "`ReadOptions::keep_going` converts whatever is sound",
            Self::ChooseAlignment => "choose one by its name or GlobalId",
            Self::ListRules => "`chainage::rules` gives the codes",
            Self::StateFormat => "set `WriteOptions::format`",
            Self::NameOutput => {
                "end its name in .ifc, .ifczip, .json, .itwin.json, .xml, .geojson or .dxf, or set \
                 `WriteOptions::format`"
            }
            Self::PrintTable => {
                "`Centreline` and `Network::placements` give the values for a table"
            }
            Self::SetTolerance => {
                "its exact definition is kept in jsonProperties; `WriteOptions::tolerance` sets \
                 the accuracy"
            }
            Self::NameCrs => {
                "name the projected system that the coordinates are in: set `WriteOptions::crs` \
                 to EPSG:25832, or to '+proj=…'"
            }
            Self::GiveProjString => {
                "give its well-known text or its proj string in `WriteOptions::crs`"
            }
            Self::WriteWithoutBase => "write a new file, without `WriteOptions::base`",
            Self::ForceCurveAxes => {
                "`Axes::Curve` reads them relative to the curve, as the standard says"
            }
            Self::TryCartesianAxes => {
                "if the exporter meant it so, read with `Axes::Cartesian`; only the element's \
                 facing changes, and the parts placed on it"
            }
            Self::ForceLateralY => "`Axes::Cartesian` reads it as the y axis",
            Self::TryCurveAxes => "if it is meant relative to the curve, read with `Axes::Curve`",
            Self::StateDecimalMark => {
                "say which mark is the decimal one with `SheetOptions::decimal_mark`"
            }
            Self::StateRailHeadDistance => "state their distance with `Design::rail_head_distance`",
            Self::CheckStartStation => "check `Design::start_station`",
            Self::CountFromStartStation => {
                "stations count from `Design::start_station`, and distances from 0"
            }
            Self::StateOffsetSide => {
                "name the column offset_left or offset_right, or set `SheetOptions::offsets`"
            }
            Self::StateRotationUnit => {
                "for radians, set `SheetOptions::angle_unit` or name the column 'rotation (rad)'"
            }
            Self::StateDirectionUnit => {
                "state the unit in the header, as in 'direction (deg)', or with \
                 `SheetOptions::angle_unit`"
            }
            Self::OffsetsOption => "`SheetOptions::offsets`",
            Self::NameCodePage => "if names come out wrong, name the file's `CodePage`",
            Self::Force => {
                "write to another file, where `WriteOptions::base` keeps all of an IFC file; or \
                 set `force` to replace this one"
            }
            Self::ForceMerge => {
                "read the base again and repeat the edit, or set `WriteOptions::force` to let the \
                 model win"
            }
            Self::NameColumns => {
                "if the list has no header, name its columns with `Sheet::with_columns`"
            }
            Self::ChooseWorksheet => "choose one with `Sheet::on_worksheet`",
            Self::UseMap => "set `SurveyOptions::map`",
            Self::LeaveMapOut => "leave `SurveyOptions::map` unset for project coordinates",
            Self::MeasurePlumb => {
                "if z is no true height, set `SurveyOptions::plumb` or leave it out"
            }
            Self::NameSurveyCrs => {
                "name the projected system that the alignment's coordinates are in: set \
                 `SurveyOptions::crs` to EPSG:25832, or to '+proj=…'"
            }
            Self::MeasureFromPost => "to measure from the post, use `Posts::distances_of_measure`",
            Self::ChooseProducts => {
                "set `ReplaceOptions::products` to say whether they follow the line or stay \
                 where they stand"
            }
            Self::KeepStations => "`ReplaceOptions::keep_stations` keeps the old ones",
            Self::ChooseSource => "choose one with `ReplaceOptions::source_alignment`",
            Self::PairByHand => "name the counterparts in `DiffOptions::pairs`",
            Self::ElevationOnMap => "if elevations are heights on the map, set `PlaceOptions::map`",
            Self::NameDesignCrs => "name it in `Design::crs`, such as EPSG:25832",
            Self::MeasureAlong => {
                "take the alignments from another file with `ExtentsOptions::along`"
            }
            Self::RecordSetAlone => {
                "`RecordOptions::property_set` records the extents as properties alone"
            }
            Self::WriteOnMap => {
                "`WriteOptions::map` writes the map's coordinates, with lengths as on its grid"
            }
            Self::StateLengthUnit(symbol) => {
                return write!(f, "set `SheetOptions::unit` to {symbol}");
            }
        })
    }
}

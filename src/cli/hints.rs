//! The library's hints in the terms of the command line.

use crate::error::Hint;

/// What a user of the command is told for `hint`.
#[expect(clippy::too_many_lines, reason = "a table, with one arm for each hint")]
pub(super) fn with_flags(hint: &Hint) -> String {
    let words = match hint {
        Hint::KeepGoing => "--keep-going converts whatever is sound",
        Hint::ChooseAlignment => "choose one with --alignment",
        Hint::ListRules => "`chainage check --list` gives the codes",
        Hint::StateFormat => "pass --to with ifc, ifczip, json, itwin, landxml, geojson or dxf",
        Hint::NameOutput => {
            "end its name in .ifc, .ifczip, .json, .itwin.json, .xml, .geojson or .dxf, or \
             name a format with --to"
        }
        Hint::PrintTable => "`chainage points` and `placements` print tables, with --format csv",
        Hint::SetTolerance => {
            "its exact definition is kept in jsonProperties; --tolerance sets the accuracy"
        }
        Hint::NameCrs => {
            "name the projected system that the coordinates are in: --crs EPSG:25832, or --crs \
             '+proj=…'"
        }
        Hint::GiveProjString => "give its well-known text or its proj string with --crs",
        Hint::WriteWithoutBase => "write a new file, without --base",
        Hint::ForceCurveAxes => {
            "pass --axes curve to read them relative to the curve, as the standard says"
        }
        Hint::TryCartesianAxes => {
            "if the exporter meant it so, pass --axes cartesian; only the element's facing \
             changes, and the parts placed on it"
        }
        Hint::ForceLateralY => "pass --axes cartesian to read it as the y axis",
        Hint::TryCurveAxes => "if it is meant relative to the curve, pass --axes curve",
        Hint::StateDecimalMark => {
            "say which mark is the decimal one with --decimal=point or --decimal=comma"
        }
        Hint::StateRailHeadDistance => "state their distance with --rail-head-distance",
        Hint::CheckStartStation => "check --start-station",
        Hint::CountFromStartStation => "stations count from --start-station, and distances from 0",
        Hint::StateOffsetSide => {
            "name the column offset_left or offset_right, or pass --offsets=left or --offsets=right"
        }
        Hint::StateRotationUnit => {
            "for radians, pass --angles=rad or name the column 'rotation (rad)'"
        }
        Hint::StateDirectionUnit => {
            "state the unit in the header, as in 'direction (deg)', or with --angles=deg, gon or \
             rad"
        }
        Hint::OffsetsOption => "--offsets",
        Hint::NameCodePage => {
            "if names come out wrong, name the code page, as in --encoding shift_jis, gbk or \
             windows-1251"
        }
        Hint::Force => {
            "write to another file, where --base keeps all of an IFC file; or pass --force to \
             replace this one"
        }
        Hint::ForceMerge => {
            "convert the base again and repeat the edit, or pass --force to let the model win"
        }
        Hint::NameColumns => {
            "if the list has no header, name its columns, as in --columns PNEZD or --columns \
             name,x,y"
        }
        Hint::ChooseWorksheet => "choose one with --sheet",
        Hint::UseMap => "pass --map",
        Hint::LeaveMapOut => "leave --map out for project coordinates",
        Hint::MeasurePlumb => "if z is no true height, pass --plumb or remove the column",
        Hint::NameSurveyCrs => {
            "name the projected system that the alignment's coordinates are in: --crs \
             EPSG:25832, or --crs '+proj=…'"
        }
        Hint::MeasureFromPost => "to measure from the post, pass it with --post",
        Hint::ChooseProducts => {
            "pass --products follow to keep their stations and offsets, or --products stay to \
             keep their coordinates"
        }
        Hint::KeepStations => "--keep-stations keeps the old ones",
        Hint::ChooseSource => "choose one with --from",
        Hint::PairByHand => "name the counterparts with --pair OLD NEW",
        Hint::ElevationOnMap => "if elevations are heights on the map, pass --map",
        Hint::NameDesignCrs => "name it with --crs, such as --crs EPSG:25832",
        Hint::MeasureAlong => "take the alignments from another file with --along",
        Hint::RecordSetAlone => "--property-set NAME records the extents as properties alone",
        Hint::WriteOnMap => "--map writes the map's coordinates, with lengths as on its grid",
        Hint::StateLengthUnit(symbol) => return format!("pass --units={symbol}"),
    };
    words.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lists every hint. The `match` stops compiling when one is missing.
    macro_rules! every_hint {
        ($($hint:ident $(($value:expr))?),* $(,)?) => {{
            let _ = |hint: Hint| match hint {
                $(Hint::$hint { .. } => {})*
            };
            [$(Hint::$hint $(($value))?),*]
        }};
    }

    #[test]
    fn only_the_command_line_names_flags_and_only_the_library_its_api() {
        for hint in every_hint![
            KeepGoing,
            ChooseAlignment,
            ListRules,
            StateFormat,
            NameOutput,
            PrintTable,
            SetTolerance,
            NameCrs,
            GiveProjString,
            WriteWithoutBase,
            ForceCurveAxes,
            TryCartesianAxes,
            ForceLateralY,
            TryCurveAxes,
            StateDecimalMark,
            StateRailHeadDistance,
            CheckStartStation,
            CountFromStartStation,
            StateOffsetSide,
            StateRotationUnit,
            StateDirectionUnit,
            OffsetsOption,
            NameCodePage,
            Force,
            ForceMerge,
            WriteOnMap,
            RecordSetAlone,
            MeasureAlong,
            NameDesignCrs,
            ElevationOnMap,
            PairByHand,
            ChooseSource,
            KeepStations,
            ChooseProducts,
            MeasureFromPost,
            NameSurveyCrs,
            MeasurePlumb,
            LeaveMapOut,
            UseMap,
            ChooseWorksheet,
            NameColumns,
            StateLengthUnit("ft".into()),
        ] {
            let (library, command) = (hint.to_string(), with_flags(&hint));
            assert!(!library.contains("--"), "{library}");
            assert!(
                command.contains("--") && !command.contains("::"),
                "{command}"
            );
        }
    }
}

//! Revising an alignment.

use crate::warning::code::warnings;

warnings! {
    "Revising an alignment";
    FarGeometry = Warning "far-geometry",
        "New geometry lies further from the old than the line is long, or an added alignment \
         lies over 100 km from all others.",
        "Check the other file's unit, its map conversion and the order of its coordinates.";
    OppositeGeometry = Warning "opposite-geometry",
        "New geometry runs from the old line's end to its start. Products that follow it, and a \
         profile or cant that it lacks, go to the other end.",
        "Reverse one of the two first, with `chainage revise --reverse`.";
    StationsReplaced = Warning "stations-replaced",
        "New geometry has brought another start station or other equations, so places have new \
         stations.",
        "To keep the old stations, pass `--keep-stations`.";
    EquationKept = Note "equation-kept",
        "An equation that the line had goes on setting the stations beyond it.",
        "To count on from the start, pass `--drop-equations`.";
    PostKeepsName = Note "post-keeps-name",
        "A kilometre post is no longer at the station that its name spells. Places are still \
         counted from it.",
        "None needed. When reversing, `--keep-stations` leaves every place its station.";
    CoordinatesAssumed = Warning "coordinates-assumed",
        "Only one of two files has a map conversion that moves its project. The other may have \
         the map's coordinates or the project's, and the nearer reading is taken.",
        "Check the result at a known point, or give both files a map conversion.";
    SystemsDiffer = Warning "systems-differ",
        "Two files name their reference systems or datums of heights differently. No coordinate \
         is changed for that.",
        "Check that the names mean the same.";
    IdTaken = Warning "id-taken",
        "An added object has a GlobalId that the file has already, and gets another.",
        "If it is a new version of the same alignment, use `--with` in place of `--add`.";
    NameTaken = Warning "name-taken",
        "An added alignment has the name of one in the file, and gets a number after it.",
        "If it is a new version of the same alignment, use `--with` in place of `--add`.";
    FlawElsewhere = Warning "flaw-elsewhere",
        "Something unsound was passed over, as nothing ties it to the alignments that were asked \
         for.",
        "None needed, unless it is meant to lie along one of them.";
    SweepsFollow = Warning "sweeps-follow",
        "Solids or offset curves are built on an alignment that got new geometry. Nothing said \
         whether they follow it or stay, and they have followed.",
        "Pass `--products follow` or `--products stay`.";
    CurveCopied = Note "curve-copied",
        "Solids or offset curves were built on an alignment that is reversed, or whose products \
         stay. They are now built on a copy of the old curve, so that they stay too.",
        "None needed. They will not follow later edits of the alignment.";
}

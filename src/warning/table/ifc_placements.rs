//! Reading IFC: placements and referents.

use crate::warning::code::warnings;

warnings! {
    "Reading IFC: placements and referents";
    FirstDistance = Warning "first-distance",
        "In an older edition, the distances of placements may or may not include \
         `StartDistAlong`. The message says which reading is taken, and why.",
        "Check the station of a known product.";
    StalePosition = Warning "stale-position",
        "A placement's cached `CartesianPosition` is over 10 mm in plan from its linear \
         location. The linear location is used.",
        "Find out which is right, as other programs may show the cached one.";
    OtherRelativeTo = Warning "other-relative-to",
        "A linear placement's `PlacementRelTo` is not where its alignment is placed. The \
         difference becomes part of the offsets.",
        "Make `PlacementRelTo` the alignment's placement.";
    CartesianAxes = Warning "cartesian-axes",
        "Cached positions show that `Axis` and `RefDirection` are cartesian, not relative to \
         the curve. They are read so.",
        "If products face the wrong way, pass `--axes curve`.";
    DoubtfulAxes = Warning "doubtful-axes",
        "A product would line up with the curve if its axes were read the other way: as \
         cartesian, or in an older edition as relative to the curve. No cached position \
         decides, so the edition's own reading is taken.",
        "Check which way it faces, and pass `--axes cartesian` or `--axes curve`.";
    LateralIsX = Warning "lateral-is-x",
        "In an older edition, cached positions show that `LateralAxisDirection` is the x \
         axis, not the y axis. It is read so.",
        "If products are a quarter turn out, pass `--axes cartesian`.";
    ReferentNotLinear = Warning "referent-not-linear",
        "A referent has no linear placement. It is put at the nearest point of its alignment, \
         or else by its station.",
        "Check the stations, and give it an `IfcLinearPlacement`.";
    ReferentOnOtherCurve = Warning "referent-on-other-curve",
        "A referent with a station is placed on the curve of one alignment and nested in \
         another. It keeps its point, and stations the one that nests it.",
        "Place it on the curve of the alignment that it stations.";
    ReferentLeftOut = Warning "referent-left-out",
        "A referent is left out, as its alignment has no length, or as it has a station but \
         neither an alignment nor a linear placement.",
        "Place it on an alignment, or remove it.";
}

//! Queries.

use crate::warning::code::warnings;

warnings! {
    "Queries";
    RepeatedStation = Warning "repeated-station",
        "A station occurs more than once, as an equation jumps back. `points` gives a row for \
         each place.",
        "Choose the row by its distance.";
    RepeatedPost = Warning "repeated-post",
        "Several posts of an alignment have the name that is asked for. `points` gives a row \
         for each.",
        "Choose the row by its distance, or give the post's GlobalId.";
    PastNextPost = Warning "past-next-post",
        "The way past a post is longer than that to the next post. The place is measured from \
         the post that is named.",
        "Check the post, and the unit of the way past it.";
    StationOrPost = Warning "station-or-post",
        "A station such as 12+345.6 is over 2 mm from the place that far past post 12. \
         `points` takes it as a station.",
        "To measure from the post, use `--post`.";
    AbsentClass = Warning "absent-class",
        "No product has a class that `placements` or `extents` is asked for, so the table has \
         no rows of it.",
        "Check the spelling against the classes that the message lists.";
    UnlocatedClass = Warning "unlocated-class",
        "The file has products of a class that `placements` is asked for, but with no linear \
         location. The table has no rows for those.",
        "`extents` finds their stations from their shapes, and `place` gives a product a linear \
         location by its GlobalId.";
    UnrelatedAlignments = Warning "unrelated-alignments",
        "`diff` compares two alignments that have one name, or are the only ones, though they do \
         not run along each other.",
        "Name the counterparts with `--pair`, or check the coordinates and units of both files.";
    NotLocated = Warning "not-located",
        "With `--keep-going`, `locate` leaves the results of a row empty, as its point cannot \
         be read or located.",
        "Correct the row.";
    PointBeyondEnd = Warning "point-beyond-end",
        "A point lies before the start or past the end of its alignment. It gets that end's \
         distance and station, and the rest of the way is in `beyond_end`.",
        "If all points lie far off, check `--map`, `--units` and the order of x and y.";
    PointWithoutProfile = Warning "point-without-profile",
        "A point has a height, but the alignment has no profile there. `offset_up` starts \
         from the continued end gradient, or with no profile at all from height 0.",
        "Do not take `offset_up` for a height above the design.";
    PointFarFromProfile = Warning "point-far-from-profile",
        "A point is over 50 m above or below the profile, which on a slope shifts its \
         station.",
        "If z is no true height, pass `--plumb` or remove the column.";
}

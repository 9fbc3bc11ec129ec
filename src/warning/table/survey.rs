//! Workbooks and surveyed points.

use crate::warning::code::warnings;

warnings! {
    "Workbooks and surveyed points";
    PointFarOff = Warning "point-far-off",
        "A point lies over 1 km from the nearest alignment. It is located as it is given. The \
         message names the slip that would explain it: swapped axes, the map's coordinates or the \
         project's, another unit, or degrees.",
        "Follow the message, or check the coordinates and their reference system.";
    EllipsoidalHeight = Warning "ellipsoidal-height",
        "A table's heights are above the ellipsoid, and are not used. Or they stand beside \
         latitudes and may be, but are taken to be above sea level.",
        "Export heights above sea level, and head their column `elevation`.";
    CellFormats = Warning "cell-formats",
        "A column of gradients in an `.xls` workbook is headed % or ‰. The cells' formats are not \
         read, so one that is formatted as a percentage comes out too flat.",
        "If the cells show a % sign, save the workbook as `.xlsx`.";
}

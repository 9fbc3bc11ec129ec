//! Workbooks and surveyed points.

use crate::warning::code::warnings;

warnings! {
    "Workbooks and surveyed points";
    CellFormats = Warning "cell-formats",
        "A column of gradients in an `.xls` workbook is headed % or ‰. The cells' formats are not \
         read, so one that is formatted as a percentage comes out too flat.",
        "If the cells show a % sign, save the workbook as `.xlsx`.";
}

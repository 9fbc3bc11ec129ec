//! Workbooks, and tables in memory.

use std::io::{Cursor, Write};

use chainage::{Design, ErrorKind, Model, Sheet, SheetOptions, SheetValue};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::support::{from_points, sheet};
use crate::support::common::{Desk, assert_near, number, root};

const CORNERS: &str = "name,x,y,radius\nA,0,0,\nB & C,1.234,900,200\nD,1500.5,900,\n";

/// The same, with a title. A cell that starts with an apostrophe is a number stored as text.
const CORNER_CELLS: &str = "Line 7\n\nname|x|y|radius\nA|0|0\nB & C|1.234|900|200\nD|'1500,5|900";

const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A sheet's name, and its rows with `|` between the cells. A name in brackets is hidden.
type Page<'a> = (&'a str, &'a str);

fn zipped(entries: &[(String, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive
            .start_file(name, SimpleFileOptions::DEFAULT)
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The XML of a cell. `2%`, `@45000`, `#N/A`, `=1+1` and `=1+1→2` are what they look like, and
/// `text↓2` is merged over two rows.
fn xlsx_cell(place: &str, cell: &str) -> String {
    let (attributes, content) = if let Some(formula) = cell.strip_prefix('=') {
        let (formula, value) = formula.split_once('→').unwrap_or((formula, ""));
        ("", format!("<f>{formula}</f><v>{value}</v>"))
    } else if let Some(Ok(percent)) = cell.strip_suffix('%').map(str::parse::<f64>) {
        ("s='1'", format!("<v>{}</v>", percent / 100.0))
    } else if let Some(days) = cell.strip_prefix('@') {
        ("s='2'", format!("<v>{days}</v>"))
    } else if cell.starts_with('#') {
        ("t='e'", format!("<v>{cell}</v>"))
    } else if cell.is_empty() || cell.parse::<f64>().is_ok() {
        ("", format!("<v>{cell}</v>"))
    } else {
        let text = cell.trim_start_matches('\'').replace('&', "&amp;");
        ("t='inlineStr'", format!("<is><t>{text}</t></is>"))
    };
    format!("<c r='{place}' {attributes}>{content}</c>")
}

fn xlsx_sheet(rows: &str) -> String {
    let (mut data, mut merges) = (String::new(), String::new());
    for (row, line) in (1..).zip(rows.lines()) {
        data += &format!("<row r='{row}'>");
        for (column, cell) in ('A'..).zip(line.split('|')) {
            let (cell, span) = cell.split_once('↓').unwrap_or((cell, "1"));
            let last = row + span.parse::<u32>().unwrap() - 1;
            if last > row {
                merges += &format!("<mergeCell ref='{column}{row}:{column}{last}'/>");
            }
            data += &xlsx_cell(&format!("{column}{row}"), cell);
        }
        data += "</row>";
    }
    format!(
        "<worksheet><dimension ref='A1:XFD1048576'/><sheetData>{data}\
         <row r='1048576'><c r='XFD1048576' s='1'/></row></sheetData>\
         <mergeCells>{merges}</mergeCells></worksheet>"
    )
}

fn xlsx(pages: &[Page<'_>]) -> Vec<u8> {
    let link = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id='{id}' Type='{RELATIONSHIPS}/{kind}' Target='{target}'/>")
    };
    let (mut entries, mut sheets, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (name, rows)) in (1..).zip(pages) {
        let state = if name.starts_with('(') {
            "hidden"
        } else {
            "visible"
        };
        sheets += &format!("<sheet name='{name}' sheetId='{id}' state='{state}' r:id='s{id}'/>");
        links += &link(
            &format!("s{id}"),
            "worksheet",
            &format!("worksheets/{id}.xml"),
        );
        entries.push((format!("xl/worksheets/{id}.xml"), xlsx_sheet(rows)));
    }
    let book = link("b", "officeDocument", "xl/workbook.xml");
    let formats = "<xf numFmtId='0'/><xf numFmtId='10'/><xf numFmtId='14'/>";
    let parts = [
        (
            "_rels/.rels",
            format!("<Relationships>{book}</Relationships>"),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{links}</Relationships>"),
        ),
        (
            "xl/workbook.xml",
            format!("<workbook xmlns:r='{RELATIONSHIPS}'><sheets>{sheets}</sheets></workbook>"),
        ),
        (
            "xl/styles.xml",
            format!("<styleSheet><cellXfs>{formats}</cellXfs></styleSheet>"),
        ),
    ];
    entries.extend(parts.map(|(name, content)| (name.to_owned(), content)));
    zipped(&entries)
}

/// As [`xlsx_cell`].
fn ods_cell(cell: &str) -> String {
    let (cell, span) = cell.split_once('↓').unwrap_or((cell, "1"));
    let typed =
        |kind: &str, value: &str| format!("office:value-type='{kind}' office:value='{value}'");
    let attributes = if let Some(formula) = cell.strip_prefix('=') {
        let value = formula
            .split_once('→')
            .map(|(_, value)| typed("float", value));
        format!(
            "table:formula='of:={formula}' {}",
            value.unwrap_or_default()
        )
    } else if let Some(Ok(percent)) = cell.strip_suffix('%').map(str::parse::<f64>) {
        typed("percentage", &(percent / 100.0).to_string())
    } else if cell.starts_with('@') {
        "office:value-type='date' office:date-value='2023-03-15'".into()
    } else if cell.starts_with('#') {
        "office:value-type='string' calcext:value-type='error'".into()
    } else if cell.parse::<f64>().is_ok() {
        typed("float", cell)
    } else {
        "office:value-type='string'".into()
    };
    let text = cell.trim_start_matches('\'').replace('&', "&amp;");
    let shown = match cell.starts_with('=') {
        true => String::new(),
        false => format!("<text:p>{}</text:p>", text.replace(' ', "<text:s/>")),
    };
    format!(
        "<table:table-cell {attributes} table:number-rows-spanned='{span}'>\
         <office:annotation><text:p>a comment</text:p></office:annotation>{shown}\
         </table:table-cell>"
    )
}

fn ods_of(tables: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><style:style style:name='unseen'>\
         <style:table-properties table:display='false'/></style:style>\
         <office:spreadsheet>{tables}</office:spreadsheet></office:document-content>"
    );
    zipped(&[("content.xml".into(), content)])
}

fn ods(pages: &[Page<'_>]) -> Vec<u8> {
    let mut tables = String::new();
    for (name, rows) in pages {
        let style = if name.starts_with('(') {
            "unseen"
        } else {
            "seen"
        };
        tables += &format!("<table:table table:name='{name}' table:style-name='{style}'>");
        for line in rows.lines() {
            let cells: String = line.split('|').map(ods_cell).collect();
            tables += &format!("<table:table-row>{cells}</table:table-row>");
        }
        tables += "<table:table-row table:number-rows-repeated='1048000'>\
            <table:table-cell table:number-columns-repeated='16384'/></table:table-row>\
            </table:table>";
    }
    ods_of(&tables)
}

fn in_both_formats(pages: &[Page<'_>]) -> [Vec<u8>; 2] {
    [xlsx(pages), ods(pages)]
}

fn built(plan: Sheet<'_>) -> chainage::Result<Model> {
    let design = Design::from_intersections("line", plan);
    Ok(design.build(&SheetOptions::default())?.0)
}

#[test]
fn a_workbook_gives_what_its_text_does() {
    let old = std::fs::read(root().join("tests/data/corners.xls")).unwrap();
    for book in in_both_formats(&[("Plan", CORNER_CELLS)])
        .into_iter()
        .chain([old])
    {
        assert_eq!(from_points(book).unwrap(), from_points(CORNERS).unwrap());
    }
}

#[test]
fn the_one_visible_sheet_with_the_columns_is_taken() {
    let other = "x|y\n0|0\n5|0";
    let expected = from_points(CORNERS).unwrap();
    let pages = [
        ("Notes", "Drawn by|AB"),
        ("(Old)", other),
        ("Plan", CORNER_CELLS),
    ];
    for book in in_both_formats(&pages) {
        assert_eq!(from_points(&book).unwrap(), expected);
        assert_ne!(built(sheet(&book).on_worksheet("(old)")).unwrap(), expected);
    }
    for book in in_both_formats(&[("2", other), ("Plan", CORNER_CELLS), ("Copy", CORNER_CELLS)]) {
        let error = from_points(&book).unwrap_err();
        assert!(error.message().ends_with("'2', 'Plan', 'Copy'"), "{error}");
        assert_eq!(error.code(), "ambiguous");
        assert_eq!(built(sheet(&book).on_worksheet("3")).unwrap(), expected);
        assert_ne!(built(sheet(&book).on_worksheet("2")).unwrap(), expected);
        let error = built(sheet(&book).on_worksheet("Profile")).unwrap_err();
        assert_eq!(error.code(), "not-found");
    }
    assert!(built(sheet(CORNERS.as_bytes()).on_worksheet("1")).is_err());
}

#[test]
fn a_cell_with_no_number_is_named_by_its_sheet_and_row() {
    for (row, expected) in [
        (
            "B|=1+1|5",
            "B (x): the workbook holds no result for the formula =1+1",
        ),
        ("B|5|5|=1+1", "D (radius): the workbook holds no result"),
        ("B|#N/A|5", "B (x): its formula has failed with #N/A"),
        ("#REF!|5|5", "A (name): its formula has failed with #REF!"),
        ("B|5|@45000", "C (y): it holds the date or time 2023-03-15"),
    ] {
        let rows = format!("Title\n\nname|x|y|radius\nA|=1-1→0|0\n\n{row}");
        for book in in_both_formats(&[("Plan", &rows)]) {
            let error = from_points(book).unwrap_err().to_string();
            let place = "table, sheet 'Plan', line 6: row 6, column ";
            assert!(error.starts_with(&format!("{place}{expected}")), "{error}");
        }
    }
}

#[test]
fn a_percentage_is_not_scaled_twice() {
    for (heading, cell) in [
        ("gradient (%)", "2%"),
        ("gradient (%)", "2"),
        ("gradient", "2%"),
    ] {
        let rows = format!("type|length|height|{heading}\ngradient|400|10|{cell}");
        for book in in_both_formats(&[("Plan", "x|y\n0|0\n400|0"), ("Profile", &rows)]) {
            let mut design = Design::from_intersections("line", sheet(&book));
            design.profile_from_segments(sheet(&book));
            let (model, _) = design.build(&SheetOptions::default()).unwrap();
            let end = model.network().unwrap().centrelines()[0].at(400.0).unwrap();
            assert_near([end.z.unwrap()], [18.0], 1e-9);
        }
    }
}

#[test]
fn a_merged_cell_counts_for_each_of_its_rows() {
    let rows =
        "Code↓3|Coordinates\n|Easting|Northing\n|mm|mm\nKerb↓2|10000|-2000\n|@1|0\nGully|0|0";
    let desk = Desk::new();
    desk.write("pi.csv", "x,y\n0,0\n400,0\n");
    desk.ok("new line.json --pi pi.csv");
    for book in in_both_formats(&[("Points", rows)]) {
        desk.write("book", book);
        let found = desk.table("locate line.json book --keep-going");
        let codes: Vec<_> = found.iter().map(|row| &*row["Code"]).collect();
        assert_eq!(codes, ["Kerb", "Kerb", "Gully"]);
        let place = ["distance", "offset_right"].map(|column| number(&found[0], column));
        assert_near(place, [10.0, 2.0], 1e-9);
        assert_eq!(found[1]["distance"], "");
    }
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    let text = "x".repeat(30_000);
    let repeats = ods_of(&format!(
        "<table:table><table:table-row table:number-rows-repeated='99999999999'>\
         <table:table-cell table:number-columns-repeated='20'><text:p>{text}</text:p>\
         </table:table-cell></table:table-row></table:table>"
    ));
    // The directory of an archive has each entry's unpacked size 24 bytes into its record.
    let mut declared = xlsx(&[("Plan", CORNER_CELLS)]);
    let record = declared
        .windows(4)
        .position(|mark| mark == b"PK\x01\x02")
        .unwrap();
    let mut understated = declared.clone();
    declared[record + 24..record + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    understated[record + 24..record + 28].copy_from_slice(&9_u32.to_le_bytes());
    for book in [repeats, declared] {
        assert_eq!(from_points(book).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert!(
        from_points(understated)
            .unwrap_err()
            .message()
            .contains("damaged")
    );
}

#[test]
fn a_damaged_workbook_is_an_error() {
    let old = std::fs::read(root().join("tests/data/corners.xls")).unwrap();
    let mut random = fastrand::Rng::with_seed(7);
    for book in in_both_formats(&[("Plan", CORNER_CELLS)])
        .into_iter()
        .chain([old])
    {
        assert!(from_points(&book[..book.len() / 8]).is_err());
        for _ in 0..200 {
            let mut spoilt = book.clone();
            spoilt[random.usize(..book.len())] = random.u8(..);
            drop(from_points(spoilt));
        }
    }
    let error = from_points(zipped(&[("a.ifc".into(), String::new())])).unwrap_err();
    assert!(error.message().contains("no workbook"), "{error}");
}

#[test]
fn cells_in_memory_keep_every_digit() {
    let x = 0.1 + 0.2 + 1e5 / 3.0;
    let columns = [
        ("x", vec![0.0.into(), x.into()]),
        ("y", vec!["1.234".into(), 1.234.into()]),
        ("radius", vec![f64::NAN.into(), None::<f64>.into()]),
    ];
    let model = built(Sheet::from_columns(columns, "columns").unwrap()).unwrap();
    assert_eq!(model.network().unwrap().centrelines()[0].length(), x);

    let uneven = [("x", vec![SheetValue::Empty]), ("y", vec![])];
    assert!(Sheet::from_columns(uneven, "columns").is_err());
    let rows = [
        vec!["x".into(), "y".into()],
        vec![],
        vec![f64::INFINITY.into(), 0.0.into()],
    ];
    let error = built(Sheet::from_rows(rows, "rows")).unwrap_err();
    assert!(error.message().starts_with("row 3, column A"), "{error}");
}

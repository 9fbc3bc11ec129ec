//! All of a file but its entities: the header, the tables, the blocks and the objects.
//!
//! Most programs read past these. AutoCAD discards a drawing that lacks one of the nine tables, a
//! standard entry of one, either space, or the plot style that each layer has to point to.

use glam::{DVec2, DVec3};

use super::groups::{DxfHandle, GroupWriter};
use super::layers::{LayerRecord, WHITE};
use super::sheet::DxfSheet;

/// The application under whose name an entity carries its GlobalId.
pub(super) const APPLICATION: &str = "CHAINAGE";

/// The objects that others refer to.
const NO_OWNER: DxfHandle = DxfHandle(0);
const ROOT: DxfHandle = DxfHandle(1);
const GROUPS: DxfHandle = DxfHandle(2);
const LAYOUTS: DxfHandle = DxfHandle(3);
const PLOT_STYLES: DxfHandle = DxfHandle(4);
const PLOT_STYLE: DxfHandle = DxfHandle(5);
const LINE_STYLES: DxfHandle = DxfHandle(6);
const LINE_STYLE: DxfHandle = DxfHandle(7);
const PLOT_SETTINGS: DxfHandle = DxfHandle(8);
pub(super) const MODEL_SPACE: DxfHandle = DxfHandle(9);
const MODEL_LAYOUT: DxfHandle = DxfHandle(10);
const PAPER_SPACE: DxfHandle = DxfHandle(11);
const PAPER_LAYOUT: DxfHandle = DxfHandle(12);

/// The first handle that is given out in turn.
pub(super) const FIRST_FREE: DxfHandle = DxfHandle(16);

/// More handles than the tables and the blocks take, their layers aside.
const OWN_HANDLES: usize = 32;

/// The width of the first view over its height. A window that is wider shows more to either side.
const VIEW_ASPECT: f64 = 1.3;

/// The first view over the size of the drawing.
const VIEW_MARGIN: f64 = 1.1;

/// The size of a point's symbol, as a share of the text's height.
const POINT_SIZE: f64 = 0.5;

/// The model space or the paper space, with its layout.
struct DxfSpace {
    block: &'static str,
    record: DxfHandle,
    tab: &'static str,
    layout: DxfHandle,
    is_paper: bool,
}

const SPACES: [DxfSpace; 2] = [
    DxfSpace {
        block: "*Model_Space",
        record: MODEL_SPACE,
        tab: "Model",
        layout: MODEL_LAYOUT,
        is_paper: false,
    },
    DxfSpace {
        block: "*Paper_Space",
        record: PAPER_SPACE,
        tab: "Layout1",
        layout: PAPER_LAYOUT,
        is_paper: true,
    },
];

/// What the head of a file says.
pub(super) struct DxfHead<'a> {
    pub(super) sheet: &'a DxfSheet,
    pub(super) code_page: u16,
    pub(super) extents: [DVec3; 2],
    pub(super) layers: &'a [LayerRecord],
    /// How many handles the entities take.
    pub(super) handles: usize,
}

impl DxfHead<'_> {
    /// Prints all that comes before the entities.
    pub(super) fn print(&self, out: &mut GroupWriter<'_>) {
        self.header(out);
        classes(out);
        out.begin_section("TABLES");
        self.viewports(out);
        line_types(out);
        self.layer_table(out);
        text_styles(out);
        for empty in ["VIEW", "UCS"] {
            begin_table(out, empty, 0);
            end_table(out);
        }
        applications(out);
        dimension_styles(out);
        block_records(out);
        out.end_section();
        blocks(out);
    }

    fn header(&self, out: &mut GroupWriter<'_>) {
        let [least, greatest] = self.extents;
        let unit = &self.sheet.unit;
        let seed = DxfHandle(FIRST_FREE.0 + OWN_HANDLES + self.layers.len() + self.handles);
        let page = format!("ANSI_{}", self.code_page);
        out.begin_section("HEADER");
        out.put(9, "$ACADVER").put(1, "AC1015");
        out.put(9, "$DWGCODEPAGE").put(3, page);
        out.put(9, "$INSBASE").xyz(10, DVec3::ZERO);
        out.put(9, "$EXTMIN").xyz(10, least);
        out.put(9, "$EXTMAX").xyz(10, greatest);
        out.put(9, "$LIMMIN").xy(10, least.truncate());
        out.put(9, "$LIMMAX").xy(10, greatest.truncate());
        out.put(9, "$TEXTSIZE").real(40, self.sheet.text_height);
        // Decimal lengths with three places, and points as a cross in a circle.
        out.put(9, "$LUNITS").put(70, 2);
        out.put(9, "$LUPREC").put(70, 3);
        out.put(9, "$PDMODE").put(70, 34);
        out.put(9, "$PDSIZE")
            .real(40, self.sheet.text_height * POINT_SIZE);
        out.put(9, "$HANDSEED").put(5, seed);
        out.put(9, "$MEASUREMENT")
            .put(70, u8::from(unit.unit.is_metric()));
        out.put(9, "$INSUNITS").put(70, unit.code);
        // Names may be longer than 31 characters, and have more than letters and digits.
        out.put(9, "$EXTNAMES").put(290, 1);
        out.end_section();
    }

    /// The view that the drawing opens in: all of it, from above.
    fn viewports(&self, out: &mut GroupWriter<'_>) {
        let [least, greatest] = self.extents.map(DVec3::truncate);
        let size = greatest - least;
        let height = size.y.max(size.x / VIEW_ASPECT).max(self.sheet.text_height);
        let table = begin_table(out, "VPORT", 1);
        table.record(out, "AcDbViewportTableRecord", b"*Active");
        out.xy(10, DVec2::ZERO).xy(11, DVec2::ONE);
        out.xy(12, least.midpoint(greatest));
        out.xy(13, DVec2::ZERO)
            .xy(14, DVec2::ONE)
            .xy(15, DVec2::ONE);
        out.xyz(16, DVec3::Z).xyz(17, DVec3::ZERO);
        out.real(40, height * VIEW_MARGIN).real(41, VIEW_ASPECT);
        out.fixed(&PLAIN_VIEW);
        end_table(out);
    }

    fn layer_table(&self, out: &mut GroupWriter<'_>) {
        let standard = LayerRecord {
            name: b"0".into(),
            colour: WHITE,
        };
        let table = begin_table(out, "LAYER", self.layers.len() + 1);
        for layer in [&standard].into_iter().chain(self.layers) {
            table.record(out, "AcDbLayerTableRecord", &layer.name);
            out.put(62, layer.colour).put(6, "Continuous");
            // The default weight of line.
            out.put(370, -3).put(390, PLOT_STYLE);
        }
        end_table(out);
    }
}

/// A viewport with no perspective, twist, snap or grid.
#[rustfmt::skip]
const PLAIN_VIEW: [(u16, &str); 13] = [
    (42, "50.0"), (43, "0.0"), (44, "0.0"), (50, "0.0"), (51, "0.0"), (71, "0"), (72, "1000"),
    (73, "1"), (74, "3"), (75, "0"), (76, "0"), (77, "0"), (78, "0"),
];

/// A table whose records are being printed.
struct SymbolTable {
    kind: &'static str,
    handle: DxfHandle,
}

fn begin_table(out: &mut GroupWriter<'_>, kind: &'static str, count: usize) -> SymbolTable {
    let handle = out.new_handle();
    out.put(0, "TABLE").put(2, kind);
    out.put(5, handle).put(330, NO_OWNER);
    // The count is only a hint, in 16 bits.
    let count = i16::try_from(count).unwrap_or(i16::MAX);
    out.put(100, "AcDbSymbolTable").put(70, count);
    SymbolTable { kind, handle }
}

fn end_table(out: &mut GroupWriter<'_>) {
    out.put(0, "ENDTAB");
}

impl SymbolTable {
    /// Starts a record that has no flags set.
    fn record(&self, out: &mut GroupWriter<'_>, class: &str, name: &[u8]) {
        let handle = out.new_handle();
        self.record_at(out, handle, class, name);
        out.put(70, 0);
    }

    fn record_at(&self, out: &mut GroupWriter<'_>, handle: DxfHandle, class: &str, name: &[u8]) {
        // In a dimension style, 5 is the code of a setting.
        let handle_code = if self.kind == "DIMSTYLE" { 105 } else { 5 };
        out.put(0, self.kind).put(handle_code, handle);
        out.put(330, self.handle).put(100, "AcDbSymbolTableRecord");
        out.put(100, class).bytes(2, name);
    }
}

/// The classes of the objects that are not built into AutoCAD 2000's format.
fn classes(out: &mut GroupWriter<'_>) {
    out.begin_section("CLASSES");
    for (name, class) in [
        ("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
        ("ACDBPLACEHOLDER", "AcDbPlaceHolder"),
        ("LAYOUT", "AcDbLayout"),
    ] {
        out.put(0, "CLASS").put(1, name).put(2, class);
        out.fixed(&[(3, "ObjectDBX Classes"), (90, "0"), (280, "0"), (281, "0")]);
    }
    out.end_section();
}

fn line_types(out: &mut GroupWriter<'_>) {
    let names = ["ByBlock", "ByLayer", "Continuous"];
    let table = begin_table(out, "LTYPE", names.len());
    for name in names {
        table.record(out, "AcDbLinetypeTableRecord", name.as_bytes());
        out.fixed(&[(3, ""), (72, "65"), (73, "0"), (40, "0.0")]);
    }
    end_table(out);
}

/// The one style has a TrueType font, since AutoCAD's own lack most alphabets.
fn text_styles(out: &mut GroupWriter<'_>) {
    begin_table(out, "STYLE", 1).record(out, "AcDbTextStyleTableRecord", b"Standard");
    out.fixed(&[(40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0")]);
    out.fixed(&[(42, "2.5"), (3, "arial.ttf"), (4, "")]);
    end_table(out);
}

fn applications(out: &mut GroupWriter<'_>) {
    let names = ["ACAD", APPLICATION];
    let table = begin_table(out, "APPID", names.len());
    for name in names {
        table.record(out, "AcDbRegAppTableRecord", name.as_bytes());
    }
    end_table(out);
}

fn dimension_styles(out: &mut GroupWriter<'_>) {
    let table = begin_table(out, "DIMSTYLE", 1);
    out.put(100, "AcDbDimStyleTable");
    table.record(out, "AcDbDimStyleTableRecord", b"Standard");
    end_table(out);
}

fn block_records(out: &mut GroupWriter<'_>) {
    let table = begin_table(out, "BLOCK_RECORD", SPACES.len());
    for space in &SPACES {
        let name = space.block.as_bytes();
        table.record_at(out, space.record, "AcDbBlockTableRecord", name);
        out.put(340, space.layout);
    }
    end_table(out);
}

fn blocks(out: &mut GroupWriter<'_>) {
    out.begin_section("BLOCKS");
    for space in &SPACES {
        space.begin_entity(out, "BLOCK", "AcDbBlockBegin");
        out.put(2, space.block).put(70, 0).xyz(10, DVec3::ZERO);
        out.put(3, space.block).put(1, "");
        space.begin_entity(out, "ENDBLK", "AcDbBlockEnd");
    }
    out.end_section();
}

/// An A3 sheet with no margins, on no printer.
#[rustfmt::skip]
const PAGE_SETUP: [(u16, &str); 19] = [
    (100, "AcDbPlotSettings"), (1, ""), (2, "none_device"), (4, ""), (6, ""), (40, "0.0"),
    (41, "0.0"), (42, "0.0"), (43, "0.0"), (44, "420.0"), (45, "297.0"), (46, "0.0"), (47, "0.0"),
    (48, "0.0"), (49, "0.0"), (140, "0.0"), (141, "0.0"), (142, "1.0"), (143, "1.0"),
];

/// The size of that sheet in millimetres.
const PAGE: DVec2 = DVec2::new(420.0, 297.0);

/// The flags of a page setup that say it is the model's, and that it has a standard scale.
const IS_MODEL: u16 = 1024;
const STANDARD_SCALE: u16 = 16;

impl DxfSpace {
    fn begin_entity(&self, out: &mut GroupWriter<'_>, kind: &str, class: &str) {
        let handle = out.new_handle();
        out.put(0, kind).put(5, handle).put(330, self.record);
        out.put(100, "AcDbEntity");
        if self.is_paper {
            out.put(67, 1);
        }
        out.put(8, "0").put(100, class);
    }

    /// `extents` are those of the model.
    fn print_layout(&self, out: &mut GroupWriter<'_>, extents: [DVec3; 2]) {
        // The paper prints its layout at 1:1, and the model its extents to fit.
        let (flags, area, scale, [least, greatest]) = if self.is_paper {
            (STANDARD_SCALE, 5, 16, [DVec3::ZERO; 2])
        } else {
            (IS_MODEL | STANDARD_SCALE, 1, 0, extents)
        };
        begin_object(out, "LAYOUT", self.layout, LAYOUTS);
        out.fixed(&PAGE_SETUP).put(70, flags).put(72, 1).put(73, 0);
        out.put(74, area).put(7, "").put(75, scale);
        out.real(147, 1.0).real(148, 0.0).real(149, 0.0);
        out.put(100, "AcDbLayout").put(1, self.tab);
        out.put(70, 1).put(71, u8::from(self.is_paper));
        out.xy(10, DVec2::ZERO).xy(11, PAGE).xyz(12, DVec3::ZERO);
        out.xyz(14, least).xyz(15, greatest).real(146, 0.0);
        out.xyz(13, DVec3::ZERO).xyz(16, DVec3::X).xyz(17, DVec3::Y);
        out.put(76, 0).put(330, self.record);
    }
}

/// The standard style of double lines, which nothing here uses.
#[rustfmt::skip]
const DOUBLE_LINE: [(u16, &str); 14] = [
    (100, "AcDbMlineStyle"), (2, "Standard"), (70, "0"), (3, ""), (62, "256"), (51, "90.0"),
    (52, "90.0"), (71, "2"), (49, "0.5"), (62, "256"), (6, "BYLAYER"), (49, "-0.5"), (62, "256"),
    (6, "BYLAYER"),
];

/// Prints all that comes after the entities.
pub(super) fn print_objects(out: &mut GroupWriter<'_>, extents: [DVec3; 2]) {
    out.begin_section("OBJECTS");
    out.put(0, "DICTIONARY").put(5, ROOT).put(330, NO_OWNER);
    let named = [
        ("ACAD_GROUP", GROUPS),
        ("ACAD_LAYOUT", LAYOUTS),
        ("ACAD_MLINESTYLE", LINE_STYLES),
        ("ACAD_PLOTSETTINGS", PLOT_SETTINGS),
        ("ACAD_PLOTSTYLENAME", PLOT_STYLES),
    ];
    entries(out, &named);
    dictionary(out, GROUPS, &[]);
    dictionary(out, LAYOUTS, &SPACES.map(|space| (space.tab, space.layout)));
    dictionary(out, LINE_STYLES, &[("Standard", LINE_STYLE)]);
    dictionary(out, PLOT_SETTINGS, &[]);
    begin_object(out, "ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT);
    entries(out, &[("Normal", PLOT_STYLE)]);
    out.put(100, "AcDbDictionaryWithDefault")
        .put(340, PLOT_STYLE);
    begin_object(out, "ACDBPLACEHOLDER", PLOT_STYLE, PLOT_STYLES);
    begin_object(out, "MLINESTYLE", LINE_STYLE, LINE_STYLES);
    out.fixed(&DOUBLE_LINE);
    for space in &SPACES {
        space.print_layout(out, extents);
    }
    out.end_section();
    out.put(0, "EOF");
}

/// Starts an object that is an entry of the dictionary `owner`.
fn begin_object(out: &mut GroupWriter<'_>, kind: &str, handle: DxfHandle, owner: DxfHandle) {
    out.put(0, kind).put(5, handle);
    out.put(102, "{ACAD_REACTORS").put(330, owner).put(102, "}");
    out.put(330, owner);
}

/// A dictionary that is an entry of the root.
fn dictionary(out: &mut GroupWriter<'_>, handle: DxfHandle, named: &[(&str, DxfHandle)]) {
    begin_object(out, "DICTIONARY", handle, ROOT);
    entries(out, named);
}

fn entries(out: &mut GroupWriter<'_>, named: &[(&str, DxfHandle)]) {
    out.put(100, "AcDbDictionary").put(281, 1);
    for &(name, handle) in named {
        out.put(3, name).put(350, handle);
    }
}

//! STEP files and tables in a code page.

use crate::support::common::*;

/// A code page, a name in it, and that name's bytes. The second byte of 表 is a backslash, and the
/// two bytes of 站 happen to be valid UTF-8.
const NAMES: [(&str, &str, &[u8]); 5] = [
    ("shift_jis", "表示", b"\x95\x5c\x8e\xa6"),
    ("cp932", "纊", b"\xed\x40"),
    ("gbk", "站", b"\xd5\xbe"),
    ("windows-1251", "Знак", b"\xc7\xed\xe0\xea"),
    ("1250", "Łuk", b"\xa3uk"),
];

fn spliced(text: &str, old: &str, new: &[u8]) -> Vec<u8> {
    let (before, after) = text.split_once(old).unwrap();
    [before.as_bytes(), new, after.as_bytes()].concat()
}

fn has_name(desk: &Desk, arguments: &str, name: &str) -> bool {
    let rows = desk.table(&format!("placements {arguments} --deny-warnings"));
    rows.iter().any(|row| row["name"] == name)
}

#[test]
fn a_step_file_is_read_in_its_code_page() {
    for (page, name, bytes) in NAMES {
        let desk = Desk::new();
        desk.write("a.ifc", spliced(&sample("road.ifc"), "Curve ahead", bytes));
        assert!(has_name(&desk, &format!("a.ifc --encoding {page}"), name));
        desk.ok(&format!("fmt a.ifc b.ifc --encoding {page}"));
        assert!(desk.read("b.ifc").is_ascii() && has_name(&desk, "b.ifc", name));
    }
}

#[test]
fn an_edit_keeps_the_bytes_of_the_code_page() {
    for (page, name, bytes) in NAMES {
        let desk = Desk::new();
        let original = spliced(&sample("road.ifc"), "Curve ahead", bytes);
        desk.write("a.ifc", &original);
        desk.ok(&format!("convert a.ifc a.json --encoding {page}"));
        desk.ok(&format!(
            "convert a.json b.ifc --base a.ifc --encoding {page}"
        ));
        assert_eq!(std::fs::read(desk.path("b.ifc")).unwrap(), original);

        desk.write("t.csv", [b"name,distance\nnew ", bytes, b",10\n"].concat());
        desk.ok(&format!("place a.ifc t.csv c.ifc --encoding {page}"));
        for name in [name, &format!("new {name}")] {
            assert!(has_name(&desk, &format!("c.ifc --encoding {page}"), name));
        }
    }
}

#[test]
fn unicode_is_still_unicode() {
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        edited(&sample("road.ifc"), "Curve ahead", "前方注意"),
    );
    desk.write("t.csv", "\u{feff}name,distance\n駅,10\n");
    desk.ok("place a.ifc t.csv b.ifc --encoding shift_jis");
    assert!(has_name(&desk, "b.ifc", "前方注意") && has_name(&desk, "b.ifc", "駅"));
}

#[test]
fn a_missing_or_wrong_code_page_is_named() {
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        spliced(&sample("road.ifc"), "Curve ahead", b"\xc7\xed\xe0"),
    );
    assert!(desk.ok("info a.ifc").err.contains("--encoding"));
    assert!(
        desk.refusal("info a.ifc --encoding gbk")
            .contains("not in GBK")
    );
    assert!(
        desk.refusal("info a.ifc --encoding klingon")
            .contains("shift_jis")
    );
}

//! Finding an EPSG code in the texts that name or define a reference system.

/// The words of a code's URN or URL, which say nothing about the system.
const CODE_WORDS: [&str; 12] = [
    "EPSG", "CODE", "URN", "X", "OGC", "DEF", "CRS", "HTTP", "HTTPS", "WWW", "OPENGIS", "NET",
];

/// Codes have at least this many digits. A shorter number is a version or a zone.
const CODE_DIGITS: usize = 4;

pub(super) fn is_well_known_text(text: &str) -> bool {
    let upper = text.to_ascii_uppercase();
    upper.contains("CS[") || upper.contains("CRS[")
}

/// Every code of a name that says nothing else, such as `epsg:25832+5783`. `None` for a name that
/// has words of its own.
pub(super) fn bare_codes(name: &str) -> Option<Vec<u32>> {
    let upper = name.to_ascii_uppercase();
    let mut words = upper.split(|c: char| !c.is_alphabetic());
    if !words.all(|word| word.is_empty() || CODE_WORDS.contains(&word)) {
        return None;
    }
    let numbers = upper.split(|c: char| !c.is_ascii_digit());
    let codes = numbers.filter(|digits| digits.len() >= CODE_DIGITS);
    codes.map(|digits| digits.parse().ok()).collect()
}

/// The code in `25832`, `EPSG:25832+5783`, a URN, a URL or well-known text.
pub(super) fn code_in_name(text: &str) -> Option<u32> {
    let upper = text.trim().to_ascii_uppercase();
    if is_well_known_text(&upper) {
        return code_in_well_known_text(&upper);
    }
    upper.parse().ok().or_else(|| code_after_epsg(&upper))
}

/// The first number after `EPSG` that is long enough to be a code, and not a version as in
/// `EPSG:6.18:25832`.
pub(super) fn code_after_epsg(text: &str) -> Option<u32> {
    let upper = text.to_ascii_uppercase();
    let after = upper.split_once("EPSG")?.1;
    let after = after
        .trim_start_matches([' ', '_', '-'])
        .trim_start_matches("CODE");
    let before_words = after.split(|c: char| c.is_alphabetic()).next()?;
    before_words
        .split(|c: char| !c.is_ascii_digit())
        .find(|digits| digits.len() >= CODE_DIGITS)?
        .parse()
        .ok()
}

/// The code of the projected system itself, which stands directly within its brackets. Its datum,
/// unit and parameters have codes too, which other systems share.
fn code_in_well_known_text(upper: &str) -> Option<u32> {
    let start = ["PROJCS[", "PROJCRS[", "PROJECTEDCRS["]
        .iter()
        .find_map(|keyword| upper.find(keyword))?;
    let body = &upper[start..];
    let mut depth = 0;
    let mut is_quoted = false;
    for (at, byte) in body.bytes().enumerate() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'[' if depth == 1 && ends_with_id_keyword(&body[..at]) => {
                return code_after_epsg(body[at..].split(']').next()?);
            }
            b'[' => depth += 1,
            b']' if depth == 1 => break,
            b']' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The first version of well-known text says `AUTHORITY`, and the second `ID`.
fn ends_with_id_keyword(text: &str) -> bool {
    ["AUTHORITY", ",ID", " ID"]
        .iter()
        .any(|key| text.ends_with(key))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_found_in_every_spelling() {
        let spellings = [
            "25832",
            "epsg: 25832",
            "EPSG:25832+5783",
            "ETRS89 / UTM 32N (EPSG code 25832)",
            "urn:ogc:def:crs:EPSG:6.18:25832",
            "http://www.opengis.net/def/crs/EPSG/0/25832",
            concat!(
                r#"COMPD_CS["a",PROJCS["b]",GEOGCS["c",AUTHORITY["EPSG","4258"]],"#,
                r#"AUTHORITY["EPSG","25832"]],AUTHORITY["EPSG","5555"]]"#
            ),
            concat!(
                r#"PROJCRS["a",BASEGEOGCRS["b",ID["EPSG",4258]],"#,
                r#"CONVERSION["c",ID["EPSG",16032]], ID["EPSG",25832]]"#
            ),
        ];
        for text in spellings {
            assert_eq!(code_in_name(text), Some(25832), "{text}");
        }
    }

    #[test]
    fn the_code_of_a_part_is_not_the_systems() {
        assert_eq!(
            code_in_name(r#"PROJCS["a",GEOGCS["b",DATUM["c",AUTHORITY["EPSG","6258"]]]]"#),
            None
        );
        assert_eq!(code_in_name("no EPSG for the grid of 2000"), None);
    }
}

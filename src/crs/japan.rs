//! Japan's plane rectangular zones, which J-LandXML names by a datum and a text such as `9(X,Y)`.

/// The code of zone 1 on each datum, after the datum's names in capitals. The other zones follow
/// in order. JGD2024 has changed only the heights of JGD2011.
const FIRST_ZONES: [(&[&str], u32); 3] = [
    (
        &["JGD2011", "JGD2024", "日本測地系2011", "日本測地系2024"],
        6669,
    ),
    (&["JGD2000", "日本測地系2000"], 2443),
    (&["TD", "TOKYO", "TOKYODATUM", "日本測地系"], 30161),
];

const NUMERALS: [&str; 19] = [
    "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV", "XV",
    "XVI", "XVII", "XVIII", "XIX",
];

/// How far the full-width forms of ASCII's characters are from those.
const FULL_WIDTH: u32 = 0xFEE0;

/// The EPSG code of a zone, which is given by its number in any script or as a Roman numeral.
pub(crate) fn japanese_zone_code(datum: &str, zone: &str) -> Option<u32> {
    let datum = in_capitals(datum).replace([' ', '_', '-'], "");
    let (_, first) = FIRST_ZONES
        .iter()
        .find(|(names, _)| names.contains(&datum.as_str()))?;
    let zone = in_capitals(zone).replace(", ", ",").replace("X,Y", " ");
    let mut words = zone.split(|c: char| !c.is_ascii_alphanumeric());
    Some(first + words.find_map(zone_index)?)
}

/// Counts from 0.
fn zone_index(word: &str) -> Option<u32> {
    let index = match word.parse::<usize>() {
        Ok(number) => number.checked_sub(1)?,
        Err(_) => NUMERALS.iter().position(|numeral| *numeral == word)?,
    };
    (index < NUMERALS.len()).then_some(index as u32)
}

/// The text with ASCII capitals for small letters, full-width forms and one-character numerals.
fn in_capitals(text: &str) -> String {
    let mut plain = String::new();
    for character in text.chars() {
        match character {
            '！'..='～' => plain.extend(char::from_u32(character as u32 - FULL_WIDTH)),
            'Ⅰ'..='Ⅻ' => plain.push_str(NUMERALS[character as usize - 'Ⅰ' as usize]),
            _ => plain.push(character),
        }
    }
    plain.to_ascii_uppercase()
}

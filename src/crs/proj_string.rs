//! Proj strings, which define a system in words such as `+proj=utm` or `+towgs84=-8,160,176`.
//!
//! One that a user or a file states may name grid files. Those words are dropped, and a caveat says
//! how far off the datum can then be.

/// The keys of the words that define a datum, with its ellipsoid.
const DATUM_KEYS: [&str; 11] = [
    "datum", "ellps", "a", "b", "rf", "f", "es", "e", "R", "towgs84", "nadgrids",
];

/// The semi-major axis of GRS 80 and WGS 84, in metres.
pub(super) const MODERN_AXIS: f64 = 6_378_137.0;

/// Datums whose exact transformation is a grid: the name, and the accuracy that EPSG gives for the
/// shift that is used instead.
const GRID_DATUMS: [(&str, &str); 6] = [
    ("OSGB36", "2 m"),
    ("potsdam", "3 m"),
    ("hermannskogel", "2 m in Austria, and up to 20 m elsewhere"),
    ("nzgd49", "4 m"),
    ("ire65", "1 m"),
    (
        "NAD27",
        "10 m in the contiguous United States, and can be over 200 m off elsewhere",
    ),
];

/// The ellipsoid of NAD27, alone and with its mean shift over the contiguous United States
/// (EPSG:1173).
const NAD27_ELLIPSOID: &str = "+ellps=clrk66";
const NAD27_SHIFTED: &str = "+ellps=clrk66 +towgs84=-8,160,176";

pub(super) fn is_proj_string(text: &str) -> bool {
    text.trim_start().starts_with('+') && text.contains("+proj=")
}

/// The words of a definition that are about its datum.
pub(super) fn datum_words(definition: &str) -> String {
    let is_of_datum = |word: &&str| {
        let key = word.trim_start_matches('+').split('=').next();
        key.is_some_and(|key| DATUM_KEYS.contains(&key))
    };
    let words: Vec<&str> = definition.split_whitespace().filter(is_of_datum).collect();
    words.join(" ")
}

/// The words for an ellipsoid with these semi-axes.
pub(super) fn ellipsoid_words([major, minor]: [f64; 2]) -> String {
    format!("+a={major} +b={minor}")
}

/// The definition without the words that need a file. NAD27, which is nothing but grids, is spelt
/// out.
pub(super) fn without_grids(definition: &str) -> String {
    let nad27 = match value(definition, "+towgs84=") {
        Some(_) => NAD27_ELLIPSOID,
        None => NAD27_SHIFTED,
    };
    let mut words = Vec::new();
    for word in definition.split_whitespace() {
        if word.eq_ignore_ascii_case("+datum=NAD27") {
            words.push(nad27);
        } else if !is_grid(word) && !word.starts_with("+geoidgrids=") {
            words.push(word);
        }
    }
    words.join(" ")
}

/// What has to be said of a definition's accuracy without grids, to follow "the datum of …".
/// `None` if the datum is as good as WGS 84.
pub(super) fn accuracy_caveat(definition: &str) -> Option<String> {
    // The null grid is how a definition says that no shift is wanted.
    if value(definition, "+nadgrids=") == Some("@null") {
        return None;
    }
    if has_own_shift(definition) {
        let caveat = "is taken to WGS 84 by one shift for its whole area, which is usually \
                      good to 1 to 10 m";
        return Some(caveat.into());
    }
    if let Some((_, accuracy)) = GRID_DATUMS
        .iter()
        .find(|(name, _)| has_datum(definition, name))
    {
        return Some(format!(
            "needs a grid to be exact; the shift used instead is good to about {accuracy}"
        ));
    }
    let is_global = is_global(definition);
    if is_global && !definition.split_whitespace().any(is_grid) {
        None
    } else if !is_global && value(definition, "+datum=").is_some() {
        Some("is taken to WGS 84 by one shift, good to about 15 m".into())
    } else {
        Some("has no known shift to WGS 84, so positions can be several hundred metres off".into())
    }
}

/// What follows `key` in the first word that starts with it.
pub(super) fn value<'d>(definition: &'d str, key: &str) -> Option<&'d str> {
    definition
        .split_whitespace()
        .find_map(|word| word.strip_prefix(key))
}

/// The number that follows `key`.
pub(super) fn number(definition: &str, key: &str) -> Option<f64> {
    value(definition, key)?.parse().ok()
}

fn is_grid(word: &str) -> bool {
    word.starts_with("+nadgrids=") && word != "+nadgrids=@null"
}

fn has_datum(definition: &str, name: &str) -> bool {
    value(definition, "+datum=").is_some_and(|datum| datum.eq_ignore_ascii_case(name))
}

/// Whether the definition states a shift to WGS 84 that is not all zeros.
pub(super) fn has_own_shift(definition: &str) -> bool {
    value(definition, "+towgs84=")
        .is_some_and(|shift| shift.split(',').any(|number| number.parse() != Ok(0.0)))
}

/// Whether the datum is one of the modern ones, which are centred on the earth as WGS 84 is.
fn is_global(definition: &str) -> bool {
    has_datum(definition, "WGS84")
        || has_datum(definition, "NAD83")
        || matches!(value(definition, "+ellps="), Some("GRS80" | "WGS84"))
        || number(definition, "+a=") == Some(MODERN_AXIS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stated_shift_beats_the_mean_shift_of_nad27() {
        assert_eq!(
            without_grids("+datum=nad27 +nadgrids=conus +towgs84=1,2,3"),
            "+ellps=clrk66 +towgs84=1,2,3"
        );
    }

    #[test]
    fn a_modern_datum_has_a_caveat_only_if_it_loses_a_grid() {
        assert_eq!(accuracy_caveat("+ellps=GRS80 +towgs84=0,0,0"), None);
        assert!(accuracy_caveat("+ellps=GRS80 +nadgrids=local.gsb").is_some());
    }
}

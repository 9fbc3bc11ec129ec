//! How a system's datum is taken to WGS 84 without grid files, and how far off that can be.

/// Datums whose exact transformation is a grid: the name, and the accuracy that EPSG gives for the shift used instead.
const GRID_DATUMS: [(&str, &str); 5] = [
    ("OSGB36", "2 m"),
    ("potsdam", "3 m"),
    ("hermannskogel", "2 m in Austria, and up to 20 m elsewhere"),
    ("nzgd49", "4 m"),
    ("ire65", "1 m"),
];

/// The mean shift of NAD27 over the contiguous United States (EPSG:1173).
const NAD27: &str = "+ellps=clrk66 +towgs84=-8,160,176";

/// The definition without what needs a file, and what has to be said about its accuracy.
pub(super) fn without_grids(definition: &str) -> (String, Option<String>) {
    let value = |key: &str| {
        definition
            .split_whitespace()
            .find_map(|word| word.strip_prefix(key))
    };
    let is_grid = |word: &str| word.starts_with("+nadgrids=") && word != "+nadgrids=@null";
    let kept = definition
        .split_whitespace()
        .filter(|word| !is_grid(word) && !word.starts_with("+geoidgrids="));
    let is_nad27 = |word: &str| word.eq_ignore_ascii_case("+datum=NAD27");
    let own_shift = value("+towgs84=");
    let nad27 = if own_shift.is_some() {
        "+ellps=clrk66"
    } else {
        NAD27
    };
    let plain = kept
        .map(|word| if is_nad27(word) { nad27 } else { word })
        .collect::<Vec<_>>()
        .join(" ");

    let datum = value("+datum=");
    let is = |name: &str| datum.is_some_and(|datum| datum.eq_ignore_ascii_case(name));
    let is_global =
        is("WGS84") || is("NAD83") || matches!(value("+ellps="), Some("GRS80" | "WGS84"));
    let moves =
        own_shift.is_some_and(|shift| shift.split(',').any(|number| number.parse() != Ok(0.0)));
    let caveat = match GRID_DATUMS.iter().find(|known| is(known.0)) {
        _ if value("+nadgrids=") == Some("@null") => None,
        _ if moves => {
            Some("is taken to WGS 84 by one shift for its whole area, which is usually good to 1 to 10 m".into())
        }
        Some((_, accuracy)) => {
            Some(format!("needs a grid to be exact; the shift used instead is good to about {accuracy}"))
        }
        None if is("NAD27") => Some(
            "needs a grid to be exact; the shift used instead is good to about 10 m in the contiguous United States, \
             and can be over 200 m off elsewhere"
                .into(),
        ),
        None if is_global && !definition.split_whitespace().any(is_grid) => None,
        None if datum.is_some() && !is_global => Some("is taken to WGS 84 by one shift, good to about 15 m".into()),
        None => Some("has no known shift to WGS 84, so positions can be several hundred metres off".into()),
    };
    (plain, caveat)
}

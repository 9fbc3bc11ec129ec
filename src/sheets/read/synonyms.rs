//! The many headings that programs give to coordinates, heights and stations.
//!
//! `Grid Easting`, `POINT_X` and `Ortho Height` are a plain word between words that only qualify
//! it. Such a heading counts for less than any name that a field has itself.

/// A name that fields have, and the words that mean it, best first. Where x is north, surveyors
/// head their columns `X (N)` and `Y (E)`.
const PLAIN_WORDS: [(&str, &str); 6] = [
    (
        "x",
        "easting eastings east x e xe xeast xeasting ex eastx eastingx ye yeast yeasting ey easty \
         eastingy ost ostwert rechtswert est este",
    ),
    (
        "y",
        "northing northings north y n yn ynorth ynorthing ny northy northingy xn xnorth xnorthing \
         nx northx northingx nord nordwert hochwert norte",
    ),
    (
        "elevation",
        "elevation elev zelevation elevationz reducedlevel cota",
    ),
    ("station", "station sta chainage"),
    ("latitude", "latitude lat"),
    ("longitude", "longitude long lon lng"),
];

/// Words that need a qualifier. Alone, `Height` may be that of a sign and `Level` a storey.
const QUALIFIED_WORDS: [(&str, &str); 2] = [
    ("elevation", "height ht hgt level h altitude alt höhe hoehe"),
    ("z", "z"),
];

/// Words before or after a plain one. Of two columns for one field, that with the earlier is used.
/// A word comes before any that it starts with.
#[rustfmt::skip]
const QUALIFIERS: [&str; 28] = [
    "orthometric", "ortho", "msl", "navd88", "grid", "map", "utm", "projected", "osgb36", "osgb",
    "etrs89", "nad83", "wgs84", "gda2020", "gda94", "gnss", "gps", "global", "point", "pt",
    "position", "pos", "coordinates", "coordinate", "koordinate", "coord", "design", "local",
];

/// More than any field has names, or any list above has words.
const RANK_STEP: usize = 100;

/// The name of a field that a squeezed heading stands for, and the heading's rank.
pub(super) fn plain_name(key: &str) -> Option<(&'static str, usize)> {
    let (mut word, mut rank) = (key, RANK_STEP);
    loop {
        let qualified = QUALIFIED_WORDS.iter().filter(|_| word != key);
        for (name, words) in PLAIN_WORDS.iter().chain(qualified) {
            if let Some(place) = words.split(' ').position(|own| own == word) {
                return Some((name, rank + place));
            }
        }
        let (rest, place) = without_qualifier(word)?;
        (word, rank) = (rest, rank + RANK_STEP * (1 + place));
    }
}

/// `key` less a qualifier at either end, and that qualifier's place in the list.
fn without_qualifier(key: &str) -> Option<(&str, usize)> {
    QUALIFIERS.iter().zip(0..).find_map(|(word, place)| {
        let rest = key.strip_prefix(word).or(key.strip_suffix(word))?;
        Some((rest, place))
    })
}

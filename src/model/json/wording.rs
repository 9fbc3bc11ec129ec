//! Serde's messages in the words of someone who edits JSON, not Rust.

/// The starts of serde's messages, and what they become.
const OPENINGS: [(&str, &str); 4] = [
    ("unknown field ", "unknown key "),
    ("missing field ", "missing key "),
    ("duplicate field ", "repeated key "),
    ("unknown variant ", "unknown choice "),
];

/// What serde calls a value that it has found, and what JSON calls it.
const FOUND: [(&str, &str); 7] = [
    ("string ", "the text "),
    ("integer ", "the number "),
    ("floating point ", "the number "),
    ("boolean ", ""),
    ("sequence", "a list"),
    ("map", "an object"),
    ("unit variant", "a bare choice"),
];

/// `message` with no name of a Rust type in it. Only its fixed parts change, never the user's text.
pub(super) fn in_json_terms(message: &str) -> String {
    if let Some(reworded) = with_opening(message, &OPENINGS) {
        return reworded;
    }
    let Some((found, expected)) = message.rsplit_once(", expected ") else {
        return message.into();
    };
    let expected = expectation(expected);
    if let Some(length) = found.strip_prefix("invalid length ") {
        return format!("this is a list of {length}, but it has to be {expected}");
    }
    let found = found
        .trim_start_matches("invalid type: ")
        .trim_start_matches("invalid value: ");
    let found = with_opening(found, &FOUND).unwrap_or_else(|| found.into());
    format!("this is {found}, but it has to be {expected}")
}

/// What a complaint about the syntax means in a file that is sound JSON.
pub(super) fn misfit(message: &str) -> &str {
    match message {
        "trailing characters" => "this list is too long",
        "expected value" => "this has to be the name of a choice",
        other => other,
    }
}

fn with_opening(text: &str, openings: &[(&str, &str)]) -> Option<String> {
    openings
        .iter()
        .find_map(|(old, new)| Some(format!("{new}{}", text.strip_prefix(old)?)))
}

fn expectation(expected: &str) -> String {
    if let Some(length) = expected.strip_prefix("an array of length ") {
        return format!("a list of {length}");
    }
    if let Some(length) = expected.strip_prefix("a tuple of size ") {
        return format!("a list of {length}");
    }
    let words = match expected.split(' ').next().unwrap_or_default() {
        "f64" => "a number",
        "u64" | "i64" | "usize" => "a whole number",
        "struct" | "newtype" => "an object",
        "enum" | "variant" | "unit" | "string" => "the name of a choice",
        _ => match expected {
            "a sequence" => "a list",
            "a map" => "an object",
            "a string" => "a text",
            "a boolean" => "true or false",
            other => other,
        },
    };
    words.into()
}

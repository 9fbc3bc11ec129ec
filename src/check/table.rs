//! Every rule: its code, severity and function, what it demands, and what to do about a breach.

use super::Rule;
use super::Severity::{Error, Warning};
use super::rule::Test::*;

pub(super) static GROUPS: [&[Rule]; 1] = [SYNTAX];

macro_rules! group {
    ($group:literal: $($code:literal, $severity:ident, $test:expr, $demand:literal, $advice:literal;)*) => {
        &[$(Rule { code: $code, group: $group, severity: $severity, demand: $demand, advice: $advice, test: $test }),*]
    };
}

const SYNTAX: &[Rule] = group! { "Syntax":
    "truncated", Error, Syntax, "The file ends with `END-ISO-10303-21;`.", "copy, download or export the file again";
    "unclosed", Error, Syntax, "Every string, comment and statement is closed.", "close it, and end it with a semicolon";
    "no-header", Error, Syntax, "The file starts with `ISO-10303-21; HEADER;`.", "restore the header";
    "duplicate-number", Error, Syntax, "No two instances share a number.", "give one of them a number of its own";
    "stray-text", Error, Syntax, "Every statement is an instance or a section keyword.",
        "remove the text, or put it in a comment";
    "broken-record", Error, Syntax, "Every record follows the grammar.", "correct the record where it is marked";
    "utf-16", Error, Syntax, "The file is not UTF-16.", "`chainage fmt` writes it as ASCII";
    "byte-order-mark", Error, Syntax, "The file has no byte-order mark.", "`chainage fmt` removes it";
    "windows-1252", Error, Syntax, "Strings hold no bytes of a code page.",
        "`chainage fmt` escapes them; check that the letters are the right ones";
    "raw-utf-8", Error, Syntax, "Letters beyond ASCII are escaped.", "`chainage fmt` escapes them";
    "control-character", Error, Syntax, "Control characters are escaped.", "`chainage fmt` escapes them";
    "bare-backslash", Error, Syntax, "A backslash starts an escape.", "double it, as `chainage fmt` does";
    "bad-escape", Error, Syntax, "An escape names a character.", "write the character's code point";
    "stray-apostrophe", Error, Syntax, "An apostrophe in a string is doubled.", "double it, as `chainage fmt` does";
    "lower-case", Error, Syntax, "Keywords, enumeration values and exponents are in upper case.",
        "`chainage fmt` corrects the case";
    "real-spelling", Error, Syntax, "A real has a point, and a digit before it.",
        "write `1.E-5` and `0.5`, as `chainage fmt` does";
    "huge-integer", Error, Syntax, "An integer fits 64 bits.", "write it as a real";
    "binary-spelling", Error, Syntax, "A binary value starts with 0, 1, 2 or 3.",
        "put the number of unused bits first";
    "instance-zero", Error, Syntax, "Instance numbers start at 1.", "give the instance another number";
    "empty-statement", Error, Syntax, "Every semicolon ends a statement.", "remove it, as `chainage fmt` does";
    "sections", Error, Syntax, "`DATA;` and `ENDSEC;` enclose the instances.", "restore the statement";
    "trailing-text", Error, Syntax, "Nothing follows `END-ISO-10303-21;`.", "remove what follows";
    "header-entity", Error, Syntax, "The header has the three required entities in order, and no unknown one.",
        "write FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, in this order";
    "header-fields", Error, Syntax, "The header's entities have the right fields.",
        "FILE_DESCRIPTION takes 2 fields, FILE_NAME 7 and FILE_SCHEMA 1";
};

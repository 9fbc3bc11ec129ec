//! STEP syntax.

use crate::warning::code::warnings;

warnings! {
    "STEP syntax";
    Truncated = Warning "truncated",
        "The file stops before `END-ISO-10303-21;`, so its last part is missing. With \
         `--keep-going`, what is there is read.",
        "Copy, download or export the file again.";
    Unclosed = Warning "unclosed",
        "A string, a comment or a statement is never closed, and swallows the rest of the \
         file. With `--keep-going`, what comes before is read.",
        "Close it, and end the statement with a semicolon.";
    NoHeader = Warning "no-header",
        "The file does not start with `ISO-10303-21; HEADER;`. With `--keep-going`, its \
         instances are read all the same.",
        "Restore the header, or export the file again.";
    DuplicateNumber = Warning "duplicate-number",
        "Two instances have the same number. With `--keep-going`, the first is used.",
        "Give one of them a number of its own.";
    StrayText = Warning "stray-text",
        "Some text is neither an instance nor a section keyword. With `--keep-going`, it is \
         passed over.",
        "Remove the text, or put it in a comment.";
    Sections = Note "sections",
        "A `DATA`, `ENDSEC` or `END-ISO-10303-21` statement is missing or misplaced. The \
         instances are read all the same.",
        "Restore the statement.";
    TrailingText = Warning "trailing-text",
        "Text follows `END-ISO-10303-21;`, and is ignored.",
        "Remove it. If it is a second file, save that separately.";
    BrokenRecord = Warning "broken-record",
        "A record that no position depends on is damaged, or refers to something that is \
         missing. It is passed over, and `upgrade` copies a damaged record as it is.",
        "Correct the record; `chainage check` marks the fault.";
    IncompleteInstance = Warning "incomplete-instance",
        "A program has left a required attribute unset or a list too short, after allowing \
         that. The instance is written as it is.",
        "Give the attribute a value, or remove the instance.";
    Windows1252 = Warning "windows-1252",
        "A string is neither ASCII nor UTF-8, and is read as Windows-1252.",
        "Check the names, and name any other code page with `--encoding`.";
    BareBackslash = Note "bare-backslash",
        "A backslash in a string starts no escape, and is read as a backslash.",
        "Double it, as `chainage fmt` does.";
    BadEscape = Warning "bad-escape",
        "An escape in a string names no character, and is read as the replacement character \
         U+FFFD.",
        "Correct the escape.";
    StrayApostrophe = Note "stray-apostrophe",
        "An apostrophe in a string is not doubled, and is read as part of the string.",
        "Double it, as `chainage fmt` does.";
    HugeInteger = Warning "huge-integer",
        "An integer does not fit 64 bits, so `fmt` writes it as a real, which may lose \
         digits.",
        "If every digit counts, store it as text.";
}

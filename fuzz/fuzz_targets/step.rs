//! Any bytes through the strict parser, and through the canonical writer, which has to be idempotent.

#![no_main]

use chainage::{CheckLevel, CheckOptions, StepFile};

fn canonical(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    StepFile::from_reader(bytes, "input")
        .ok()?
        .write_canonical_to(&mut text)
        .ok()?;
    Some(text)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(file) = StepFile::from_reader(bytes, "input").ok() else {
        return;
    };
    file.entity_counts();
    let mut options = CheckOptions::default();
    options.level = CheckLevel::Syntax;
    options.check_from(bytes, "input").ok();
    if let Some(text) = canonical(bytes) {
        assert!(text.is_ascii());
        assert_eq!(canonical(&text), Some(text));
    }
});

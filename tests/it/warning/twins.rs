//! A sound input beside a flawed one, and the macro that makes a test of such a pair.

use chainage::{Reading, Report};

use crate::support::common::edited;

/// Makes a test of each case, and lists their names in `CASES`.
macro_rules! cases {
    ($($case:ident),* $(,)?) => {
        pub(super) const CASES: &[&str] = &[$(stringify!($case)),*];

        mod raises {
            $(#[test]
            fn $case() {
                let code = crate::warning::twins::code_of(stringify!($case));
                super::$case().assert_raises(&code);
            })*
        }
    };
}
pub(super) use cases;

/// The code that the case of this name has to raise.
pub fn code_of(case: &str) -> String {
    case.replace('_', "-")
}

/// Two inputs that differ in one flaw, or what a job has made of them.
pub struct Twins<T> {
    pub sound: T,
    pub flawed: T,
}

/// The result of a job of the library.
pub trait Reported {
    fn report(&self) -> &Report;
}

impl Reported for Reading {
    fn report(&self) -> &Report {
        &self.report
    }
}

impl<T> Twins<T> {
    pub fn new(sound: T, flawed: T) -> Self {
        Self { sound, flawed }
    }

    /// Does the same to both.
    pub fn map<U>(self, job: impl Fn(T) -> U) -> Twins<U> {
        Twins::new(job(self.sound), job(self.flawed))
    }
}

impl<T: Clone> Twins<T> {
    /// `sound`, and a copy of it that `spoil` has changed.
    pub fn by_change(sound: T, spoil: impl FnOnce(&mut T)) -> Self {
        let mut flawed = sound.clone();
        spoil(&mut flawed);
        Self { sound, flawed }
    }
}

impl Twins<String> {
    /// The text `sound`, and a copy with its first `old` replaced.
    #[track_caller]
    pub fn by_edit(sound: &str, old: &str, new: &str) -> Self {
        Self::new(sound.to_owned(), edited(sound, old, new))
    }
}

impl<T: Reported> Twins<T> {
    /// Asserts that the flawed twin raises `code`, and that the sound one does not.
    #[track_caller]
    pub fn assert_raises(&self, code: &str) {
        let [sound, flawed] = [&self.sound, &self.flawed].map(codes);
        assert!(!sound.contains(&code), "the sound twin raises {code}");
        assert!(flawed.contains(&code), "{code} is not among {flawed:?}");
    }
}

fn codes(result: &impl Reported) -> Vec<&'static str> {
    let warnings = result.report().warnings();
    warnings.iter().map(|warning| warning.code()).collect()
}

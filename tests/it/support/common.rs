//! Running the binary, reading and writing in memory, and comparing the results.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use chainage::{Format, Model, ReadOptions, Reading, WriteOptions};

/// A scratch folder that the binary runs in. It starts with a copy of the samples.
pub struct Desk(tempfile::TempDir);

/// The exit status of a command, and what it printed.
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// The cells of one row of a table, by their headings.
pub type Row = HashMap<String, String>;

/// The folder of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(root().join("samples").join(name)).unwrap()
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for entry in std::fs::read_dir(root().join("samples"))
            .unwrap()
            .map(Result::unwrap)
        {
            if entry.path().is_file() {
                std::fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
            }
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_chainage"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("SOURCE_DATE_EPOCH", "1767225600");
        command
    }

    /// Runs the words of `line`.
    pub fn run(&self, line: &str) -> Run {
        let output = self
            .command(&line.split_whitespace().collect::<Vec<_>>())
            .output()
            .unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Run {
            status: output.status.code().unwrap(),
            out,
            err,
        }
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Run {
        let run = self.run(line);
        assert_eq!(run.status, 0, "{line}: {}{}", run.out, run.err);
        run
    }

    /// What a command that has to fail says.
    #[track_caller]
    pub fn refusal(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 2, "{line}: {}", run.err);
        run.err
    }

    /// The rows of a command that prints a table.
    #[track_caller]
    pub fn table(&self, line: &str) -> Vec<Row> {
        self.ok(&format!("{line} --format csv")).rows()
    }
}

impl Run {
    /// The rows of the CSV on standard output.
    #[track_caller]
    pub fn rows(&self) -> Vec<Row> {
        let mut reader = csv::Reader::from_reader(self.out.as_bytes());
        reader.deserialize().map(Result::unwrap).collect()
    }
}

#[track_caller]
pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[track_caller]
pub fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    assert!(
        found
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} is not {expected:?}"
    );
}

pub fn try_read(bytes: impl AsRef<[u8]>) -> chainage::Result<Reading> {
    ReadOptions::default().read_from(bytes.as_ref(), "test")
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>) -> Reading {
    try_read(bytes).unwrap()
}

#[track_caller]
pub fn written(model: &Model, format: Format) -> String {
    let mut options = WriteOptions::default();
    options.format = Some(format);
    options.time = Some(0);
    let mut bytes = Vec::new();
    options.write_to(model, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The codes of the warnings of a reading.
pub fn warnings(reading: &Reading) -> Vec<&str> {
    reading
        .report
        .warnings()
        .iter()
        .map(|warning| warning.code())
        .collect()
}

/// Asserts that `diff` finds no difference between the models.
#[track_caller]
pub fn assert_same(a: &Model, b: &Model, tolerance: f64) {
    let diff = a.network().unwrap().diff(&b.network().unwrap(), tolerance);
    assert!(
        diff.is_empty(),
        "{:#?}",
        diff.differences
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
    );
}

/// `text` with its first `old` replaced, which has to be there.
#[track_caller]
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old} is not there");
    text.replacen(old, new, 1)
}

//! Which threads the library uses.
//!
//! Rayon's global pool is started once in a process, so each case runs in a process of its own.

use std::process::Command;

use chainage::{CheckOptions, Format, ReadOptions, StepFile, WriteOptions};
use rayon::ThreadPoolBuilder;

use crate::support::common::root;

const IN_OWN_PROCESS: &str = "CHAINAGE_TEST_IN_OWN_PROCESS";

/// Runs the test `name` again in a new process, in which it is `case`.
fn in_own_process(name: &str, case: fn()) {
    if std::env::var_os(IN_OWN_PROCESS).is_some() {
        return case();
    }
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["--exact", &format!("threads::{name}")])
        .env(IN_OWN_PROCESS, "1")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(printed.contains("1 passed"), "{printed}");
}

fn is_global_pool_started() -> bool {
    ThreadPoolBuilder::new().build_global().is_err()
}

/// The railway with a comment that takes it past a mebibyte.
fn large_file() -> Vec<u8> {
    let text = std::fs::read_to_string(root().join("samples/railway.ifc")).unwrap();
    let padding = format!("DATA;\n/*{}*/", " ".repeat(1 << 20));
    text.replacen("DATA;", &padding, 1).into_bytes()
}

fn read_large_file() {
    let reading = ReadOptions::default().read_from(&large_file()[..], "large.ifc");
    assert_eq!(reading.unwrap().model.alignments.len(), 1);
}

fn run_every_job_on_small_files() {
    let railway = root().join("samples/railway.ifc");
    let mut model = chainage::read(&railway).unwrap().model;
    for format in [Format::Ifc, Format::Json, Format::LandXml, Format::Itwin] {
        let mut bytes = Vec::new();
        let options = WriteOptions::default().with_format(format);
        options.write_to(&model, &mut bytes).unwrap();
        let checked = CheckOptions::default().check_from(&bytes[..], "copy");
        checked.unwrap();
    }
    assert!(!model.network().unwrap().placements().is_empty());
    model.located_elements.pop();
    let onto_base = WriteOptions::default().with_base(&railway);
    onto_base.write_to(&model, Vec::new()).unwrap();
    let file = StepFile::open(&railway).unwrap();
    file.write_canonical_to(Vec::new()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.ifc");
    chainage::upgrade(root().join("samples/tramway-4x2.ifc"), &copy).unwrap();
    chainage::write(&chainage::read(&copy).unwrap().model, &copy).unwrap();
}

#[test]
fn small_inputs_start_no_pool() {
    in_own_process("small_inputs_start_no_pool", || {
        run_every_job_on_small_files();
        assert!(!is_global_pool_started());
    });
}

#[test]
fn a_large_input_uses_the_global_pool() {
    in_own_process("a_large_input_uses_the_global_pool", || {
        read_large_file();
        assert!(is_global_pool_started());
    });
}

#[test]
fn a_job_stays_in_the_pool_that_it_is_called_in() {
    in_own_process("a_job_stays_in_the_pool_that_it_is_called_in", || {
        let pool = ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        pool.install(read_large_file);
        run_every_job_on_small_files();
        assert!(!is_global_pool_started());
    });
}

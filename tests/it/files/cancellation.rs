//! Writes that are called off.

use std::fs;

use chainage::{Cancellation, StepFile};

fn railway() -> StepFile {
    StepFile::open("samples/railway.ifc").unwrap()
}

#[test]
fn a_cancellation_holds_only_for_what_runs_under_it_afterwards() {
    let folder = tempfile::tempdir().unwrap();
    let [before, after, outside] = ["a.ifc", "b.ifc", "c.ifc"].map(|name| folder.path().join(name));
    let (file, cancellation) = (railway(), Cancellation::default());
    cancellation.run(|| file.write(&before)).unwrap();
    cancellation.cancel();
    assert!(cancellation.run(|| file.write(&after)).is_err());
    file.write(&outside).unwrap();
    assert!(before.exists() && outside.exists());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn nothing_changes_once_cancel_has_returned() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ifc");
    let entries = || fs::read_dir(folder.path()).unwrap().count();
    let (file, cancellation) = (railway(), Cancellation::default());
    fs::write(&path, "old").unwrap();
    let seen = std::thread::scope(|scope| {
        let writer = scope.spawn(|| cancellation.run(|| while file.write(&path).is_ok() {}));
        while entries() < 2 && !writer.is_finished() {
            std::thread::yield_now();
        }
        cancellation.cancel();
        (entries(), fs::read(&path).unwrap())
    });
    assert_eq!(seen, (1, fs::read(&path).unwrap()));
    assert!(seen.1 == b"old" || seen.1 == fs::read("samples/railway.ifc").unwrap());
}

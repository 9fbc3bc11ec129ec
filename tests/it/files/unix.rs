//! Output as a Unix tool should write it.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output};

use crate::support::common::*;

/// Runs `script` in the desk's folder, with the binary as `$0`.
fn shell(desk: &Desk, script: &str) -> Output {
    Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_chainage")])
        .current_dir(desk.path(""))
        .output()
        .unwrap()
}

/// Writes `many.json`, which has `count` signs more than the railway.
fn add_signs(desk: &Desk, count: usize) {
    let rows: String = (0..count)
        .map(|i| format!("Marker post number {i},{}\n", i as f64 / 10.0))
        .collect();
    desk.write("many.csv", format!("name,distance\n{rows}"));
    desk.ok("place railway.ifc many.csv many.json");
}

#[test]
fn a_replaced_file_keeps_its_owner_group_and_mode() {
    let desk = Desk::new();
    let path = desk.write("out.json", "old").path("out.json");
    // Only root can give the file away; anyone else tests the mode alone.
    chown(&path, Some(1234), Some(4321)).ok();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let state = || {
        fs::metadata(&path)
            .map(|file| (file.uid(), file.gid(), file.mode()))
            .unwrap()
    };
    let before = state();
    desk.ok("convert road.ifc out.json");
    assert_eq!(state(), before);
    assert_ne!(desk.read("out.json"), "old");
}

#[test]
fn a_link_stays_even_if_its_file_is_yet_to_be_made() {
    let desk = Desk::new();
    symlink("real.json", desk.path("link.json")).unwrap();
    desk.ok("convert road.ifc link.json");
    assert!(desk.path("link.json").is_symlink() && desk.path("real.json").is_file());
}

#[test]
fn a_descriptor_is_written_through() {
    let desk = Desk::new();
    let model = desk.ok("convert road.ifc - --to json").out;
    for (device, redirection) in [("/dev/stdout", ""), ("/dev/fd/3", "3>&1")] {
        desk.write("all.txt", "first\n");
        shell(
            &desk,
            &format!(
                "{{ \"$0\" convert road.ifc {device} --to json {redirection}; echo last; }} >> all.txt"
            ),
        );
        assert_eq!(desk.read("all.txt"), format!("first\n{model}last\n"));
    }
}

#[test]
fn a_closed_pipe_leaves_the_status_as_it_is() {
    let desk = Desk::new();
    add_signs(&desk, 3000);
    for (command, status) in [
        ("diff railway.ifc many.json", "1\n"),
        ("diff railway.ifc many.json --format json", "1\n"),
        ("placements many.json", "0\n"),
    ] {
        shell(
            &desk,
            &format!("{{ \"$0\" {command}; echo $? > status; }} | head -1"),
        );
        assert_eq!(desk.read("status"), status, "{command}");
    }
}

#[test]
fn an_interrupt_leaves_the_old_file_and_no_other() {
    let desk = Desk::new();
    add_signs(&desk, 6000);
    fs::create_dir(desk.path("out")).unwrap();
    desk.write("out/many.ifczip", "old");
    let files = || fs::read_dir(desk.path("out")).unwrap().count();
    let mut job = Command::new(env!("CARGO_BIN_EXE_chainage"))
        .args(["convert", "many.json", "out/many.ifczip", "-qq"])
        .current_dir(desk.path(""))
        .spawn()
        .unwrap();
    while files() == 1 {
        assert!(job.try_wait().unwrap().is_none(), "the job ended unseen");
        std::thread::yield_now();
    }
    shell(&desk, &format!("kill -TERM {}", job.id()));
    assert_eq!(job.wait().unwrap().signal(), Some(15));
    assert_eq!((files(), desk.read("out/many.ifczip")), (1, "old".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_a_failure() {
    let desk = Desk::new();
    // The 20 MB of text fit the limit, but ten million values of 32 bytes do not.
    let units = format!("=IFCUNITASSIGNMENT(({}", "$,".repeat(10_000_000));
    desk.write(
        "a.ifc",
        edited(&sample("road.ifc"), "=IFCUNITASSIGNMENT((", &units),
    );
    let output = shell(
        &desk,
        "ulimit -v 300000; exec \"$0\" info a.ifc --threads 1",
    );
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("memory"));
}

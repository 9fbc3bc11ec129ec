//! The manual's commands run, its links lead somewhere, and the samples are what their program
//! writes.

use crate::support::common::*;

#[path = "../../examples/build_samples/main.rs"]
#[expect(dead_code, reason = "its main function is not called here")]
mod build_samples;

fn page(name: &str) -> String {
    std::fs::read_to_string(root().join(name))
        .unwrap()
        .replace('\r', "")
}

fn blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn the_commands_of_the_manual_succeed() {
    for name in ["README.md", "docs/commands.md", "docs/editing.md"] {
        let (desk, text) = (
            Desk::new(),
            page(name)
                .replace("cargo run --release --", "chainage")
                .replace("samples/", ""),
        );
        let commands: Vec<_> = blocks(&text, "sh")
            .into_iter()
            .flat_map(str::lines)
            .filter_map(|line| line.strip_prefix("chainage "))
            .collect();
        assert!(commands.len() >= 3, "{name}");
        commands
            .into_iter()
            .for_each(|command| drop(desk.ok(command)));
    }
}

#[test]
fn the_model_file_of_the_manual_opens() {
    let model = read(blocks(&page("docs/model.md"), "json")[0]).model;
    let signal = model.network().unwrap().placements()[0].at;
    assert_eq!(
        (signal.station, signal.frame.origin),
        (1280.0, [80.0, 3.0, 0.0])
    );
}

#[test]
fn every_link_leads_to_a_file() {
    let pages = std::fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for path in pages
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| root().join(name)))
        .filter(|path| path.extension().unwrap() == "md")
    {
        let text = std::fs::read_to_string(&path).unwrap();
        for target in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|target| !target.contains("://"))
        {
            assert!(
                path.with_file_name(target).exists(),
                "{}: {target}",
                path.display()
            );
        }
    }
}

#[test]
fn every_command_has_an_example_in_its_help() {
    let desk = Desk::new();
    let help = desk.ok("--help").out;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert_eq!(commands.len(), 19);
    for command in commands {
        assert!(
            desk.ok(&format!("{command} --help"))
                .out
                .contains(&format!("  chainage {command} ")),
            "{command}"
        );
        assert!(
            page("docs/commands.md").contains(&format!("`{command}")),
            "{command}"
        );
    }
    assert!(desk.ok("completions bash").out.contains("--keep-going"));
}

#[test]
fn the_samples_are_what_their_program_builds() {
    let models = [
        build_samples::railway(),
        build_samples::road(),
        build_samples::halt(),
    ];
    for (model, (name, text)) in models.into_iter().zip(build_samples::files().unwrap()) {
        assert_same(&model.unwrap(), &read(sample(name)).model, 1e-9);
        assert_eq!(text.lines().count(), sample(name).lines().count(), "{name}");
    }
}

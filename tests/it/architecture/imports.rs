//! Files use one another one way only.

use std::collections::BTreeSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::source::{SourceFile, library};

/// The children of a module, in an order in which each uses only those before it.
const ORDERS: [(&str, &str); 3] = [
    (
        "",
        "limits text order threads instance_id error code_page warning report geometry step \
         schema graph model crs ifc landxml itwin geojson dxf files instances sheets setting_out \
         revise extents check view cli",
    ),
    (
        "ifc::import",
        "origins source records local_products curves alignments placements shapes products assemble \
         shaped_products",
    ),
    (
        "ifc::merge",
        "relationships base dependants forms labels reconcile plan renames apply placing \
         verify account file",
    ),
];

/// The position in `files` of the file that `path`, written in `file`, leads into.
fn target(files: &[SourceFile], file: &SourceFile, path: &[String]) -> Option<usize> {
    let mut full = file.module.clone();
    for segment in path {
        match segment.as_str() {
            "crate" => full.clear(),
            "super" => drop(full.pop()),
            "self" => {}
            _ => full.push(segment.clone()),
        }
    }
    (0..=full.len()).rev().find_map(|length| {
        files
            .iter()
            .position(|other| other.module == full[..length])
    })
}

/// Each pair of a file and another that it uses, as positions in `files`.
fn uses(files: &[SourceFile]) -> BTreeSet<(usize, usize)> {
    let mut pairs = BTreeSet::new();
    for (user, file) in files.iter().enumerate() {
        let used = file
            .paths()
            .into_iter()
            .filter_map(|path| target(files, file, &path));
        pairs.extend(used.filter(|&used| used != user).map(|used| (user, used)));
    }
    pairs
}

fn circles(files: &[SourceFile]) -> Vec<BTreeSet<String>> {
    let graph = DiGraph::<(), (), usize>::from_edges(uses(files));
    let groups = kosaraju_scc(&graph)
        .into_iter()
        .filter(|group| group.len() > 1);
    groups
        .map(|group| {
            group
                .iter()
                .map(|node| files[node.index()].name())
                .collect()
        })
        .collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = circles(&library());
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_through_a_re_export_is_seen() {
    let files = [
        ("a", "pub use b::B;"),
        ("a::b", "fn f() { crate::a::c::g() }"),
        ("a::c", "use super::B;"),
        ("d", "use crate::a::B;"),
    ]
    .map(|(name, text)| SourceFile::parse(name.split("::").map(String::from).collect(), text));
    assert_eq!(
        circles(&files),
        [["a", "a::b", "a::c"].map(String::from).into()]
    );
}

#[test]
fn layers_and_stages_use_only_earlier_ones() {
    let files = library();
    let uses = uses(&files);
    for (parent, order) in ORDERS {
        let parent: Vec<String> = parent.split_terminator("::").map(String::from).collect();
        let rank = |file: &SourceFile| {
            let child = file.module.strip_prefix(&parent[..])?.first()?;
            let rank = order.split_whitespace().position(|name| name == child);
            Some(rank.unwrap_or_else(|| panic!("{} has no place in the order", file.name())))
        };
        for &(user, used) in &uses {
            let (user, used) = (&files[user], &files[used]);
            if let (Some(user_rank), Some(used_rank)) = (rank(user), rank(used)) {
                assert!(
                    used_rank <= user_rank,
                    "{} uses {}",
                    user.name(),
                    used.name()
                );
            }
        }
    }
}

#[test]
fn nothing_is_imported_through_the_root_or_a_grandparent() {
    let files = library();
    for (user, used) in uses(&files) {
        assert!(
            !files[used].module.is_empty(),
            "{} imports through lib.rs",
            files[user].name()
        );
    }
    for file in &files {
        let climbs_twice = file.paths().iter().any(|path| path[1] == "super");
        assert!(!climbs_twice, "{} has super::super", file.name());
    }
}

/// A method in another file hides a circle, because calling it needs no import.
#[test]
fn a_private_type_has_its_methods_in_its_own_file() {
    let files = library();
    let lib = files.iter().find(|file| file.module.is_empty()).unwrap();
    let mut exempt: BTreeSet<String> = lib
        .paths()
        .into_iter()
        .filter_map(|mut path| path.pop())
        .collect();
    // `Edition::schema` stands with the declarations that it loads, which name their edition.
    exempt.insert("Edition".into());
    for file in &files {
        for name in file.types_given_methods() {
            let is_allowed = file.types().contains(&name) || exempt.contains(&name);
            assert!(is_allowed, "{} adds methods to {name}", file.name());
        }
    }
}

/// `source` chooses the schema table, and `records` hides what the editions spell differently.
#[test]
fn the_later_stages_of_the_importer_know_no_edition() {
    for file in library() {
        let name = file.name();
        let Some(stage) = name.strip_prefix("ifc::import::") else {
            continue;
        };
        if !stage.starts_with("source") && !stage.starts_with("records") {
            let knows = file.paths().concat().contains(&"Edition".into());
            assert!(!knows, "{name} names Edition");
        }
    }
}

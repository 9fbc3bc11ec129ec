//! Makes the fact tables of `grammar/schemas` from buildingSMART's EXPRESS files.
//!
//! ```text
//! cargo run --example schema_tables -- FOLDER_OF_EXP_FILES
//! ```

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The newest edition is written whole, and each other as its differences from the one before it in
/// this list.
const EDITIONS: [&str; 13] = [
    "IFC4X3_ADD2",
    "IFC4X3_ADD1",
    "IFC4X3_TC1",
    "IFC4X3",
    "IFC4X3_RC4_late",
    "IFC4X3_RC4",
    "IFC4X3_RC3",
    "IFC4X3_RC2",
    "IFC4X3_RC1",
    "IFC4X2",
    "IFC4X1",
    "IFC4",
    "IFC2X3",
];

/// The table line of each declaration, by name.
type Table = BTreeMap<String, String>;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(
        env::args_os()
            .nth(1)
            .ok_or("give the folder that holds IFC4X3_ADD2.exp and the rest")?,
    );
    let target = Path::new(env!("CARGO_MANIFEST_DIR")).join("grammar/schemas");
    let mut newer = Table::new();
    for edition in EDITIONS {
        let path = folder.join(format!("{edition}.exp"));
        let express =
            fs::read(&path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
        let table = declarations(&String::from_utf8_lossy(&express))?;
        let dropped = newer
            .keys()
            .filter(|name| !table.contains_key(*name))
            .map(|name| format!("drop {name}\n"));
        let changed = table
            .iter()
            .filter(|&(name, line)| newer.get(name) != Some(line));
        let text: String = dropped
            .chain(changed.map(|(_, line)| format!("{line}\n")))
            .collect();
        fs::write(target.join(format!("{}.txt", edition.to_lowercase())), text)?;
        newer = table;
    }
    Ok(())
}

fn declarations(express: &str) -> Result<Table, String> {
    let code: String = express
        .split("(*")
        .map(|part| part.split_once("*)").map_or(part, |(_, code)| code))
        .collect();
    let mut statements = code
        .split(';')
        .map(|statement| statement.split_whitespace().collect::<Vec<_>>().join(" "));
    let mut table = Table::new();
    while let Some(statement) = statements.next() {
        let line = match statement.split_once(' ') {
            Some(("TYPE", rest)) => type_line(rest),
            Some(("ENTITY", head)) => entity_line(
                head,
                statements.by_ref().take_while(|next| next != "END_ENTITY"),
            ),
            _ => continue,
        };
        let line = line.ok_or_else(|| format!("cannot read `{statement}`"))?;
        table.insert(
            line.split([' ', ';']).nth(1).unwrap_or_default().into(),
            line,
        );
    }
    Ok(table)
}

fn type_line(declaration: &str) -> Option<String> {
    let (name, definition) = declaration.split_once(" = ")?;
    let members = |list: &str| {
        list.split(['(', ')', ',', ' '])
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join("; ")
    };
    Some(
        match (
            definition.strip_prefix("ENUMERATION OF"),
            definition.strip_prefix("SELECT"),
        ) {
            (Some(list), _) => format!("enum {name}; {}", members(list)),
            (_, Some(list)) => format!("select {name}; {}", members(list)),
            _ => format!("type {name}; {definition}"),
        },
    )
}

fn entity_line(head: &str, body: impl Iterator<Item = String>) -> Option<String> {
    let kind = if head.contains(" ABSTRACT") {
        "abstract"
    } else {
        "entity"
    };
    let mut line = format!("{kind} {}", head.split(' ').next()?);
    if let Some((_, supertype)) = head.split_once("SUBTYPE OF (") {
        line = format!("{line} {}", supertype.split_once(')')?.0.trim());
    }
    let mut clause = "";
    for statement in body {
        let (first_word, rest) = statement.split_once(' ').unwrap_or((&statement, ""));
        let opened = ["DERIVE", "INVERSE", "UNIQUE", "WHERE"]
            .into_iter()
            .find(|&keyword| keyword == first_word);
        clause = opened.unwrap_or(clause);
        let declaration = if opened.is_some() { rest } else { &statement };
        if clause.is_empty() {
            let (name, definition) = declaration
                .split_once(" : ")
                .filter(|(name, _)| !name.contains(['\\', ',']))?;
            line += &format!("; {name} {definition}");
        } else if clause == "INVERSE" {
            let (name, definition) = declaration.split_once(" : ")?;
            line += &format!("; {name} INVERSE {definition}");
        } else if clause == "DERIVE" && declaration.starts_with("SELF\\") {
            line += &format!(
                "; {} DERIVED",
                declaration.split_once(" : ")?.0.split_once('.')?.1
            );
        }
    }
    Some(line)
}

#!/usr/bin/env python3
"""Prints grammar/where_rules.txt from the EXPRESS schema of IFC4X3_ADD2, with its rules.

Whether an older edition has the same rule is told from the rule modules of the installed IfcOpenShell, which are
compiled from each edition's own schema.
"""

import importlib.util
import re
import sys
from collections.abc import Iterator
from pathlib import Path

EDITIONS = [
    *("IFC4", "IFC4X1", "IFC4X2", "IFC4X3_RC1", "IFC4X3_RC2", "IFC4X3_RC3", "IFC4X3_RC4"),
    *("IFC4X3", "IFC4X3_TC1", "IFC4X3_ADD1", "IFC4X3_ADD2"),
]

# src/check/express knows how these differ between the editions.
KNOWN_TO_DIFFER = {"dim", "ifcshaperepresentationtypes"}

# With no spaces, and no entity before an attribute: "if the kind is USERDEFINED, the label is set".
NAMED = re.compile(
    r"(?:\(?NOT\(EXISTS\((\w+)\)\)\)?OR)?\(*(?P<kind>\w+)<>\w+\.USERDEFINED\)OR"
    r"(?:\(\((?P=kind)=\w+\.USERDEFINED\)AND)?\(?EXISTS\((?P<label>\w+)\)+"
)
TYPED = re.compile(r"\(SIZEOF\(IsTypedBy\)=0\)OR\('\w+\.(\w+)'INTYPEOF\(IsTypedBy\[1\]\.RelatingType\)\)")

Definitions = dict[str, str]


def rules(schema: str) -> Iterator[tuple[str, str]]:
    """Each rule's code and expression. A global rule has one clause, and goes by its own name."""
    for kind, name, body in re.findall(r"^(ENTITY|TYPE|RULE) (\w+)(.*?)^END_\1;", schema, re.DOTALL | re.MULTILINE):
        clauses = re.split(r"^\s*WHERE\b", body, flags=re.MULTILINE)[1:]
        for label, expression in re.findall(r"(\w+)\s*:(.*?);", "".join(clauses), re.DOTALL):
            yield (name if kind == "RULE" else f"{name}.{label}"), expression


def pattern(expression: str, entities: dict[str, str]) -> list[str]:
    """The facts of a rule that follows one of the two common patterns."""
    bare = re.sub(r"SELF(\\\w+)?\.", "", re.sub(r"\s", "", expression))
    if named := NAMED.fullmatch(bare):
        return [f"named {named['kind']} {named['label']}"]
    if typed := TYPED.fullmatch(bare):
        return [f"typed {entities[typed[1].upper()]}"]
    return []


def definitions(edition: str) -> Definitions:
    """The rules and functions of an edition by name, spelt so that the same meaning has the same text."""
    package = importlib.util.find_spec("ifcopenshell")
    if package is None or package.origin is None:
        sys.exit("IfcOpenShell is not installed")
    source = (Path(package.origin).parent / "express/rules" / f"{edition}.py").read_text(encoding="utf-8").lower()
    source = re.sub(r"(?<=')ifc4\w*\.|(?<=\d)\.0\b", "", source)
    blocks = re.finditer(r"^(?:class|def) (\w+).*?(?=^\S|\Z)", source, re.DOTALL | re.MULTILINE)
    return {block[1]: re.sub(r"\s+", " ", block[0]).replace(" :", ":").strip() for block in blocks}


def parts(rule: str, known: Definitions) -> set[str]:
    """The rule, the derived attributes that it reads, and every function that those call."""
    attributes = set(re.findall(r"'(\w+)', indeterminate", known[rule])) - KNOWN_TO_DIFFER
    pending = [rule, *(name for name in known if name.startswith("calc_") and name.split("_")[-1] in attributes)]
    found: set[str] = set()
    while pending:
        name = pending.pop()
        if name in known and name not in found | KNOWN_TO_DIFFER:
            found.add(name)
            pending += re.findall(r"\b(ifc\w+)\(", known[name])
    # A constructor spells its edition's name, and decides nothing.
    return {name for name in found if "create_entity" not in known[name]}


def editions(code: str, modules: dict[str, Definitions]) -> str:
    """The oldest edition that has the same rule, and then each later one that does not."""
    newest = modules[EDITIONS[-1]]
    names = parts(code.lower().replace(".", "_"), newest)
    same = {edition for edition in EDITIONS if all(modules[edition].get(name) == newest[name] for name in names)}
    # Two revisions share this label, so a rule is certain only if their neighbours have it too.
    if not {"IFC4X3_RC3", "IFC4X3"} <= same:
        same.discard("IFC4X3_RC4")
    first = min(map(EDITIONS.index, same))
    return " ".join([EDITIONS[first], *(edition for edition in EDITIONS[first:] if edition not in same)])


def main() -> None:
    schema = re.sub(r"\(\*.*?\*\)", "", Path(sys.argv[1]).read_text(encoding="utf-8"), flags=re.DOTALL)
    entities = {name.upper(): name for name in re.findall(r"^ENTITY (\w+)", schema, re.MULTILINE)}
    modules = {edition: definitions(edition) for edition in EDITIONS}
    for code, expression in sorted(rules(schema)):
        print(code, editions(code, modules), *pattern(expression, entities), sep="; ")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Prints a table of grammar/property_sets from one edition's folder of buildingSMART's validation rules.

The folder holds pset_definitions.csv and qto_definitions.csv.
"""

import ast
import csv
import sys
from pathlib import Path
from typing import Any

# What may have a set, by the end of its template type. Any other set is for objects and types alike.
HOLDERS = {"OCCURRENCEDRIVEN": "occurrence", "PERFORMANCEDRIVEN": "history", "TYPEDRIVENONLY": "type"}


def field(definition: dict[str, Any]) -> str:
    """A member's name, a letter for its kind, and its type or its values where the standard fixes them."""
    name, entity, data = definition["property_name"], definition["property_type"], definition.get("data_type")
    if entity.startswith("IfcQuantity"):
        return f"{name} q {entity}"
    kind = entity.removeprefix("Ifc").removeprefix("Property")[0].lower()
    details = []
    if isinstance(data, dict) and kind in "sl":
        details = [data.get("instance")]
    elif isinstance(data, dict) and kind == "e":
        details = data["values"]
    return " ".join([name, kind, *filter(None, details)])


def owner(applicable: str) -> str:
    """An entity, and after a slash the predefined type that it needs."""
    entity, slash, predefined_type = applicable.partition("/")
    return entity + slash + predefined_type.upper()


def line(row: dict[str, str]) -> str:
    """A set's name with what may hold it, its owners and its members."""
    holder = HOLDERS.get(row["template_type"].partition("_")[2], "any")
    owners = dict.fromkeys(map(owner, ast.literal_eval(row["applicable_entities"] or "[]")))
    fields = map(field, ast.literal_eval(row["property_definitions"]))
    return "; ".join([f"{row['Name']} {holder}", ",".join(owners), *fields])


def main() -> None:
    """Prints the property sets, and then the quantity sets."""
    csv.field_size_limit(1 << 24)
    for name in ("pset_definitions.csv", "qto_definitions.csv"):
        with (Path(sys.argv[1]) / name).open(encoding="utf-8") as table:
            for row in csv.DictReader(table):
                print(line(row))


if __name__ == "__main__":
    main()

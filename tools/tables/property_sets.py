#!/usr/bin/env python3
"""Prints grammar/property_sets.txt from IFC4X3/pset_definitions.csv of buildingSMART's validation rules."""

import ast
import csv
import sys
from typing import Any


def field(definition: dict[str, Any]) -> str:
    """A property's name, the first letter of its kind and, where one is fixed, its value's type."""
    kind = definition["property_type"].removeprefix("IfcProperty")[0].lower()
    data = definition["data_type"]
    value_type = data.get("instance") if isinstance(data, dict) and kind in "sl" else None
    return " ".join(filter(None, [definition["property_name"], kind, value_type]))


csv.field_size_limit(1 << 24)
with open(sys.argv[1], encoding="utf-8") as table:
    for row in csv.DictReader(table):
        owners = dict.fromkeys(owner.split("/")[0] for owner in ast.literal_eval(row["applicable_entities"]))
        fields = map(field, ast.literal_eval(row["property_definitions"]))
        print(" ".join([row["Name"], *owners]), *fields, sep="; ")

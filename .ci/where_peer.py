#!/usr/bin/env python3
"""Holds the WHERE rules of `chainage check` against IfcOpenShell's, instance by instance, on files of random content.

Usage: where_peer.py CHAINAGE [EDITION [FILES]]

Every value has its declared type, and comes from a pool so small that most rules both hold and fail.
"""

import importlib
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid

WRAPPER: Any = ifcopenshell.ifcopenshell_wrapper

# The rules that IfcOpenShell may pass where ISO 10303-11 does not.
LENIENT = {
    # Its TYPEOF leaves out selects, such as IfcColour.
    *("IfcFillAreaStyle.ConsistentHatchStyleDef", "IfcFillAreaStyle.MaxOneColour"),
    # It takes two vertices with the same values for one.
    *("IfcEdgeLoop.IsClosed", "IfcEdgeLoop.IsContinuous", "IfcPath.IsContinuous"),
}

# The rules that IfcOpenShell may fail where we do not.
STRICT = {
    # It takes an item past the end of a list for a value that differs, and not for an unknown one.
    *("IfcRevolvedAreaSolid.AxisDirectionInXY", "IfcRevolvedAreaSolid.AxisStartInXY", "IfcSeamCurve.SameSurface"),
    # It counts an instance twice in an inverse attribute, which is a set.
    *("IfcGridAxis.WR2", "IfcShapeModel.WR11"),
    # We report the fault once: at the parent context, or at the oriented edge within another.
    "IfcGeometricRepresentationContext.North2D",
    *("IfcEdgeLoop.IsClosed", "IfcEdgeLoop.IsContinuous", "IfcPath.IsContinuous"),
    # The rule looks at the first of a set, which has no order.
    "IfcWindowPanelProperties.ApplicableToType",
}

NUMBERS = [0, 0, 1, 1, 1, 2, 2, 3, 4, 10, -1, 101]
NAMES = ["a", "b", "c"]
WORDS = {
    "RepresentationType": [
        *("Curve", "Curve2D", "Curve3D", "Point", "Surface", "Surface3D", "SweptSolid", "Brep", "CSG"),
        *("GeometricCurveSet", "BoundingBox", "Tessellation", "Segment", "SolidModel", "Annotation2D"),
        *("Vertex", "Edge", "Face", "Shell", "Path", "other"),
    ],
    "RasterFormat": ["PNG", "TIFF"],
    "Name": [*NAMES, "red", "dotted"],
}

Breach = tuple[str, int]


class Generator:
    """Makes random instances, which refer only to earlier ones."""

    def __init__(self, edition: str, seed: int) -> None:
        self.file = ifcopenshell.file(schema_identifier=edition)
        self.schema = WRAPPER.schema_by_name(edition)
        self.random = random.Random(seed)

    def instance(self, entity: Any, depth: int) -> Any:
        """An instance of `entity` or a subtype. Deep down it is one that exists, or one with few references."""
        if depth > 0 and self.random.random() < 0.3 * depth and (made := self.file.by_type(entity.name())):
            return self.random.choice(made[-8:])
        choices = concrete(self.schema.name(), entity.name())
        if depth > 3:
            choices = sorted(self.random.choices(choices, k=depth), key=lambda own: own.attribute_count())[:1]
        chosen = self.random.choice(choices)
        values = {
            attribute.name(): self.value(attribute.type_of_attribute(), attribute.name(), depth + 1)
            for attribute, derived in zip(chosen.all_attributes(), chosen.derived())
            if not derived and not (attribute.optional() and (depth > 3 or self.random.random() < 0.5))
        }
        return self.file.create_entity(chosen.name(), **values)

    def value(self, kind: Any, name: str, depth: int) -> Any:
        if name == "GlobalId":
            return ifcopenshell.guid.compress(f"{self.random.getrandbits(128):032x}")
        if isinstance(kind, (WRAPPER.named_type, WRAPPER.type_declaration)):
            return self.value(kind.declared_type(), name, depth)
        if isinstance(kind, WRAPPER.entity):
            return self.instance(kind, depth)
        if isinstance(kind, WRAPPER.enumeration_type):
            items = kind.enumeration_items()
            return "USERDEFINED" if "USERDEFINED" in items and self.random.random() < 0.4 else self.random.choice(items)
        if isinstance(kind, WRAPPER.select_type):
            # IfcOpenShell cannot make a typed list of instances.
            members = [own for own in kind.select_list() if own.name() != "IfcPropertySetDefinitionSet"]
            member = self.random.choice(members)
            inner = self.value(member, name, depth)
            is_typed = isinstance(member, (WRAPPER.type_declaration, WRAPPER.enumeration_type))
            return self.file.create_entity(member.name(), inner) if is_typed else inner
        if isinstance(kind, WRAPPER.aggregation_type):
            return self.aggregate(kind, name, depth)
        return self.simple(kind.declared_type(), name)

    def aggregate(self, kind: Any, name: str, depth: int) -> list[Any]:
        least = max(kind.bound1(), 1)
        most = kind.bound2() if kind.bound2() > 0 else least + (2 if depth < 3 else 0)
        count = most - least + 1 if kind.type_of_aggregation_string() == "array" else self.random.randint(least, most)
        items = [self.value(kind.type_of_element(), name, depth) for _ in range(count)]
        return list(dict.fromkeys(items)) if kind.type_of_aggregation_string() == "set" else items

    def simple(self, kind: str, name: str) -> Any:
        pools: dict[str, list[Any]] = {
            "integer": NUMBERS,
            "boolean": [True, False],
            "logical": [True, False],
            "string": WORDS.get(name, NAMES),
            "binary": ["10101010", "10101010", "1010"],
        }
        return self.random.choice(pools.get(kind, [float(number) for number in NUMBERS]))


@cache
def concrete(edition: str, name: str) -> list[Any]:
    entity = WRAPPER.schema_by_name(edition).declaration_by_name(name)
    below = [own for subtype in entity.subtypes() for own in concrete(edition, subtype.name())]
    return below if entity.is_abstract() else [entity, *below]


def peer_rules(edition: str) -> dict[str, Any]:
    """IfcOpenShell's rules on entities, by code."""
    module = importlib.import_module(f"ifcopenshell.express.rules.{edition}")
    rules = [rule for rule in vars(module).values() if getattr(rule, "SCOPE", None) == "entity"]
    return {f"{rule.TYPE_NAME}.{rule.RULE_NAME}": rule for rule in rules}


def peer_verdicts(path: Path, rules: dict[str, Any]) -> dict[Breach, bool]:
    """Whether each rule fails on each instance. Where IfcOpenShell's code raises an error, there is no verdict."""
    file = ifcopenshell.open(path)
    verdicts = {}
    for code, rule in rules.items():
        for instance in file.by_type(rule.TYPE_NAME):
            try:
                rule()(instance)
                verdicts[code, instance.id()] = False
            except AssertionError:
                verdicts[code, instance.id()] = True
            except (TypeError, AttributeError, IndexError, ValueError, RuntimeError):
                continue
    return verdicts


def own_breaches(binary: str, path: Path) -> set[Breach]:
    command = [binary, "check", str(path), "--level", "schema", "--format", "json", "--limit", "1000000"]
    findings = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["findings"]
    return {(finding["rule"], finding["instance"]) for finding in findings}


def write_random_file(path: Path, edition: str, seed: int, rules: dict[str, Any]) -> None:
    generator = Generator(edition, seed)
    names = [rule.TYPE_NAME for rule in rules.values()]
    names += ["IfcRelDefinesByType", "IfcRelDefinesByProperties", "IfcRelAssociatesMaterial", "IfcGrid"] * 20
    generator.random.shuffle(names)
    for name in names:
        generator.instance(generator.schema.declaration_by_name(name), 0)
    generator.file.write(str(path))


def is_excused(code: str, edition: str, *, peer_fails: bool) -> bool:
    """In an older edition only some rules are applied, so there only a false error counts."""
    return (code in STRICT or edition != "IFC4X3_ADD2") if peer_fails else code in LENIENT


def main(binary: str, edition: str = "IFC4X3_ADD2", files: str = "3") -> None:
    ifcopenshell.settings.unpack_non_aggregate_inverses = True
    ifcopenshell.settings.compare_instances_by_value = True
    rules = peer_rules(edition)
    tally: Counter[bool] = Counter()
    differences = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(files)):
            path = Path(folder) / "random.ifc"
            write_random_file(path, edition, seed, rules)
            own = own_breaches(binary, path)
            for breach, fails in peer_verdicts(path, rules).items():
                tally[fails] += 1
                if fails != (breach in own) and not is_excused(breach[0], edition, peer_fails=fails):
                    differences.append(f"seed {seed}: {breach[0]} on #{breach[1]} is {'missed' if fails else 'false'}")
    print(f"{edition}: {tally[True]} breaches and {tally[False]} passes compared, {len(differences)} differ")
    sys.exit("\n".join(differences[:20]) or None)


if __name__ == "__main__":
    main(*sys.argv[1:])

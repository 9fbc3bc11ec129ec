"""The derived attributes that scripts read: values that the schema defines and no file states.

Each rule takes an instance of any entity, and gives NotImplemented if that has no such attribute.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ._graph import create_entity
from ._native.graph import entity_instance

Rule = Callable[[entity_instance], Any]

# The powers of length, mass, time, current, temperature, amount of substance and luminosity.
_DIMENSIONS = {
    "METRE": (1, 0, 0, 0, 0, 0, 0),
    "SQUARE_METRE": (2, 0, 0, 0, 0, 0, 0),
    "CUBIC_METRE": (3, 0, 0, 0, 0, 0, 0),
    "GRAM": (0, 1, 0, 0, 0, 0, 0),
    "SECOND": (0, 0, 1, 0, 0, 0, 0),
    "AMPERE": (0, 0, 0, 1, 0, 0, 0),
    "KELVIN": (0, 0, 0, 0, 1, 0, 0),
    "DEGREE_CELSIUS": (0, 0, 0, 0, 1, 0, 0),
    "MOLE": (0, 0, 0, 0, 0, 1, 0),
    "CANDELA": (0, 0, 0, 0, 0, 0, 1),
    "LUMEN": (0, 0, 0, 0, 0, 0, 1),
    "LUX": (-2, 0, 0, 0, 0, 0, 1),
    "HERTZ": (0, 0, -1, 0, 0, 0, 0),
    "BECQUEREL": (0, 0, -1, 0, 0, 0, 0),
    "NEWTON": (1, 1, -2, 0, 0, 0, 0),
    "PASCAL": (-1, 1, -2, 0, 0, 0, 0),
    "JOULE": (2, 1, -2, 0, 0, 0, 0),
    "WATT": (2, 1, -3, 0, 0, 0, 0),
    "COULOMB": (0, 0, 1, 1, 0, 0, 0),
    "VOLT": (2, 1, -3, -1, 0, 0, 0),
    "FARAD": (-2, -1, 4, 2, 0, 0, 0),
    "OHM": (2, 1, -3, -2, 0, 0, 0),
    "SIEMENS": (-2, -1, 3, 2, 0, 0, 0),
    "WEBER": (2, 1, -2, -1, 0, 0, 0),
    "TESLA": (0, 1, -2, -1, 0, 0, 0),
    "HENRY": (2, 1, -2, -2, 0, 0, 0),
    "GRAY": (2, 0, -2, 0, 0, 0, 0),
    "SIEVERT": (2, 0, -2, 0, 0, 0, 0),
}

_DEFAULT_PRECISION = 1e-5

# How an entity's Dim is known: as a number, or by the attribute whose own Dim or length it is. The
# first entity that fits counts.
_DIM: dict[str, int | str] = {
    "IfcCartesianPoint": "Coordinates",
    "IfcDirection": "DirectionRatios",
    "IfcVector": "Orientation",
    "IfcPlacement": "Location",
    "IfcCartesianTransformationOperator": "LocalOrigin",
    "IfcPointByDistanceExpression": "BasisCurve",
    "IfcPointOnCurve": "BasisCurve",
    "IfcCartesianPointList2D": 2,
    "IfcCartesianPointList3D": 3,
    "IfcGradientCurve": 3,
    "IfcSegmentedReferenceCurve": 3,
    "IfcOffsetCurve2D": 2,
    "IfcOffsetCurve3D": 3,
    "IfcOffsetCurveByDistances": 3,
    "IfcLine": "Pnt",
    "IfcConic": "Position",
    "IfcSpiral": "Position",
    "IfcPolyline": "Points",
    "IfcIndexedPolyCurve": "Points",
    "IfcTrimmedCurve": "BasisCurve",
    "IfcBSplineCurve": "ControlPointsList",
    "IfcCompositeCurve": "Segments",
    "IfcCompositeCurveSegment": "ParentCurve",
    "IfcCurveSegment": "ParentCurve",
    "IfcGeometricSet": "Elements",
    "IfcBooleanResult": "FirstOperand",
    "IfcBoundingBox": 3,
    "IfcCsgPrimitive3D": 3,
    "IfcFaceBasedSurfaceModel": 3,
    "IfcHalfSpaceSolid": 3,
    "IfcShellBasedSurfaceModel": 3,
    "IfcSolidModel": 3,
    "IfcSurface": 3,
    "IfcTessellatedFaceSet": 3,
}


def _dim(item: entity_instance) -> Any:
    if item.is_a("IfcPolynomialCurve"):
        return 2 if item.CoefficientsZ is None and item.Position.Dim == 2 else 3
    way = next((way for entity, way in _DIM.items() if item.is_a(entity)), NotImplemented)
    if not isinstance(way, str):
        return way
    value = getattr(item, way)
    if not value:
        return None
    if isinstance(value, entity_instance):
        return value.Dim
    return value[0].Dim if isinstance(value[0], entity_instance) else len(value)


def _dimensions(unit: entity_instance) -> entity_instance:
    powers = _DIMENSIONS.get(unit.Name, (0,) * 7)
    return create_entity("IfcDimensionalExponents", unit.file.schema_identifier, *powers)


def _of(entity: str, rule: Rule) -> Rule:
    return lambda instance: rule(instance) if instance.is_a(entity) else NotImplemented


def _inherited(name: str, default: Any = None) -> Rule:
    def rule(context: entity_instance) -> Any:
        value = getattr(context.ParentContext, name, None)
        return default if value is None else value

    return _of("IfcGeometricRepresentationSubContext", rule)


def _edge_end(forwards: str, backwards: str) -> Rule:
    def rule(edge: entity_instance) -> Any:
        return getattr(edge.EdgeElement, forwards if edge.Orientation else backwards, None)

    return _of("IfcOrientedEdge", rule)


def _total_thickness(layers: entity_instance) -> Any:
    return sum(layer.LayerThickness for layer in layers.MaterialLayers)


RULES: dict[str, Rule] = {
    "CoordinateSpaceDimension": _inherited("CoordinateSpaceDimension"),
    "Dim": _dim,
    "Dimensions": _of("IfcSIUnit", _dimensions),
    "EdgeEnd": _edge_end("EdgeEnd", "EdgeStart"),
    "EdgeStart": _edge_end("EdgeStart", "EdgeEnd"),
    "NSegments": _of("IfcCompositeCurve", lambda curve: len(curve.Segments)),
    "Precision": _inherited("Precision", _DEFAULT_PRECISION),
    "TotalThickness": _of("IfcMaterialLayerSet", _total_thickness),
    "TrueNorth": _inherited("TrueNorth"),
    "WorldCoordinateSystem": _inherited("WorldCoordinateSystem"),
}

"""One script is run with both modules, and has to find the same."""

import pytest

import chainage

ifcopenshell = pytest.importorskip("ifcopenshell")

GUID = "0dmRrxjkfR79d2nORcMAk9"


def plain(value):
    """`value` without the module's own classes, but with every other type."""
    if hasattr(value, "is_a"):
        return value.id() or (value.is_a(), plain(value.wrappedValue))
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return type(value), sorted(map(plain, value), key=repr)
    if isinstance(value, tuple | list):
        return type(value), [plain(item) for item in value]
    return type(value), value


def agree(script, path=None):
    def run(module):
        file = module.open(path) if path else module.file(schema="IFC4X3")
        return [plain(found) for found in script(file, module)]

    ours, theirs = run(chainage), run(ifcopenshell)
    assert len(ours) == len(theirs) > 0
    for our, their in zip(ours, theirs, strict=True):
        assert our == their


def in_order(file):
    return sorted(file, key=lambda instance: instance.id())


@pytest.fixture(params=["railway.ifc", "road.ifc", "halt.ifc"])
def sample(request, samples):
    return samples / request.param


def test_attributes(sample):
    def script(file, _):
        for instance in in_order(file):
            positions = range(len(instance))
            yield instance.get_info(), list(instance.get_info()), list(instance)
            yield [instance[position] for position in positions]
            yield [instance.attribute_name(position) for position in positions]
            yield [instance.attribute_type(position) for position in positions]
            yield instance.get_attribute_names(), instance.is_a(), instance.is_a(True)
            yield instance.is_a("ifcproduct"), instance.is_a("Nonsense"), instance.is_entity()
            yield repr(instance), instance.to_string()

    agree(script, sample)


def test_inverses(sample):
    def script(file, _):
        for instance in in_order(file):
            names = instance.get_inverse_attribute_names()
            yield {name: getattr(instance, name) for name in names}
            yield file.get_inverse(instance), file.get_total_inverses(instance)
            yield file.get_inverse(instance, allow_duplicate=True)
            yield file.get_inverse(instance, allow_duplicate=True, with_attribute_indices=True)

    agree(script, sample)


def test_queries(sample):
    def script(file, _):
        yield file.schema, file.schema_identifier, file.schema_version, file.get_max_id()
        yield sorted(file.types())
        for name in ("IfcRoot", "IFCPRODUCT", "IfcRepresentationItem", "IfcAlignment", "IfcLabel"):
            yield file.by_type(name), file.by_type(name, include_subtypes=False)
        for product in file.by_type("IfcProduct")[::5]:
            yield file.by_guid(product.GlobalId), file[product.GlobalId], file[product.id()]
            yield file.traverse(product), file.traverse(product, breadth_first=True)
            yield [file.traverse(product, max_levels=levels) for levels in (-1, 0, 1, 2, 3)]
        for entity in ("file_description", "file_name", "file_schema"):
            line = getattr(file.header, entity)
            yield line.get_info(), repr(line), line[0], len(line)

    agree(script, sample)


def test_options_of_get_info(samples):
    def script(file, _):
        for instance in (*file.by_type("IfcPropertySet"), *file.by_type("IfcLocalPlacement")):
            yield instance.get_info(recursive=True)
            yield instance.get_info(include_identifier=False, ignore=("Name",))
            yield instance.get_info(False, True, frozenset, ("GlobalId", "Axis"))
            yield instance.get_info(return_type=list)

    agree(script, samples / "railway.ifc")


def test_derived_attributes(sample):
    def script(file, _):
        for context in file.by_type("IfcGeometricRepresentationSubContext"):
            yield context.Precision, context.CoordinateSpaceDimension, context.WorldCoordinateSystem
        for unit in file.by_type("IfcSIUnit"):
            yield list(unit.Dimensions)
        for name in ("IfcPoint", "IfcDirection", "IfcPlacement", "IfcCurve", "IfcSolidModel"):
            yield [item.Dim for item in file.by_type(name)]
        yield [curve.NSegments for curve in file.by_type("IfcCompositeCurve")]
        yield [hasattr(item, "Dim") for item in file.by_type("IfcProduct")]

    agree(script, sample)


def test_repeated_mentions():
    def script(file, _):
        a, b = file.createIfcCartesianPoint((0.0, 0.0)), file.createIfcCartesianPoint((1.0, 0.0))
        file.createIfcPolyline([a, b, a])
        yield file.get_inverse(a), file.get_inverse(a, True), file.get_total_inverses(a)

    agree(script)


def test_creating():
    def script(file, module):
        point = file.createIfcCartesianPoint([1, 2.5e-7, 1e22])
        wall = file.create_entity("IfcWall", GUID, Name="Süd 'A'", PredefinedType="SHEAR")
        yield repr(point), repr(wall), repr(file.createIfcWall()), wall.get_info()
        yield repr(file.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE"))
        yield repr(file.createIfcPolyline(p for p in [point, point]))
        yield [file.createIfcCompositeCurve(None, v).SelfIntersect for v in (True, 0, "UNKNOWN")]
        wall[2], wall.Description, wall.PredefinedType = "B", "C", None
        yield list(wall), wall == file[wall.id()], wall != point, wall == 1, wall.file == file
        yield len({wall, file[wall.id()], point}), wall in file, "IsDefinedBy" in dir(wall)
        yield repr(file.add(module.create_entity("IfcDirection", "IFC4X3_ADD2", (1.0, 0.0))))

    agree(script)


def test_typed_values():
    def script(file, _):
        for name, value in [
            ("IfcLabel", "a"),
            ("IfcLengthMeasure", 1),
            ("IfcInteger", 3),
            ("IfcBoolean", False),
            ("IfcLogical", "UNKNOWN"),
            ("IfcLineIndex", [1, 2]),
            ("IfcBinary", "101"),
            ("IfcBinary", "11110000"),
            *(
                ("IfcReal", real)
                for real in (1e5, 1e4, 1e-4, 1e-3, 0.1 + 0.2, -0.0, 123456789012.0)
            ),
        ]:
            typed = file.create_entity(name, value)
            yield typed, typed.id(), typed[0], len(typed), repr(typed), typed.get_info()
            yield typed.attribute_name(0), typed.attribute_type(0), typed.is_entity(), bool(typed)
        label = file.createIfcLabel("a")
        yield label == file.createIfcLabel("a"), label == "a", label == file.createIfcText("a")
        yield label < "b", file.createIfcPositiveLengthMeasure(1.0).is_a("IfcLengthMeasure")
        single = file.createIfcPropertySingleValue("P", None, label)
        label.wrappedValue = "b"
        yield repr(single)
        single.NominalValue.wrappedValue = "c"
        yield repr(single)
        listed = file.createIfcPropertyListValue("L", None, [label, file.createIfcLabel("x")])
        listed.ListValues[1].wrappedValue = "y"
        yield listed.ListValues[1]

    agree(script)


def test_removing(samples):
    def script(file, _):
        signal = file.by_guid(GUID)
        referrers = sorted(file.get_inverse(signal), key=lambda referrer: referrer.id())
        file.remove(signal.ObjectPlacement)
        yield signal.ObjectPlacement
        file.remove(signal)
        yield [repr(referrer) for referrer in referrers], file.by_type("IfcSignal")

    agree(script, samples / "railway.ifc")


def test_adding_from_another_file(samples):
    def script(file, module):
        source = module.open(samples / "railway.ifc")
        signal = source.by_guid(GUID)
        copy = file.add(signal)
        yield copy, file.add(signal), file.add(copy), copy == signal, copy == source[1]
        yield [repr(instance) for instance in in_order(file)]
        millimetre = file.createIfcSIUnit(None, "LENGTHUNIT", "MILLI", "METRE")
        file.createIfcProject(UnitsInContext=file.createIfcUnitAssignment([millimetre]))
        yield repr(file.add(source.createIfcCartesianPoint((1.0, 2.0))))
        yield repr(file.add(source.createIfcDirection((1.0, 2.0))))

    agree(script)


def test_guids():
    for digits in ("0" * 32, "f" * 32, "0123456789abcdef" * 2):
        assert chainage.guid.compress(digits) == ifcopenshell.guid.compress(digits)
        assert chainage.guid.split(digits) == ifcopenshell.guid.split(digits)
    made = chainage.guid.new()
    assert chainage.guid.expand(made) == ifcopenshell.guid.expand(made)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
@pytest.mark.parametrize("name", ["new.ifc", "new.ifczip"])
def test_ifcopenshell_reads_a_new_file(tmp_path, schema, name):
    file = chainage.file(schema=schema)
    file.header.file_name.author = ["Zoë"]
    file.createIfcPropertySingleValue("Süd \\ 'A' 😀", None, file.createIfcReal(0.1))
    file.write(tmp_path / name)
    theirs = ifcopenshell.open(tmp_path / name)
    assert theirs.schema_identifier == ifcopenshell.file(schema=schema).schema_identifier
    assert theirs.header.file_name.author == ("Zoë",)
    assert plain(theirs[1].get_info()) == plain(file[1].get_info())


def test_the_helpers_of_ifcopenshell_take_our_instances(sample):
    from ifcopenshell.util import element

    def script(file, _):
        for product in file.by_type("IfcElement"):
            yield element.get_psets(product), element.get_container(product)
        yield element.get_decomposition(file.by_type("IfcProject")[0])

    agree(script, sample)

"""What the graph does beyond IfcOpenShell, or otherwise."""

import copy
import gc
import io
import pickle
import uuid
from decimal import Decimal

import numpy as np
import pytest

import chainage


@pytest.fixture
def signal(railway):
    return railway.by_type("IfcSignal")[0]


@pytest.fixture
def parse(step_text):
    return lambda *arguments: chainage.file.from_string(step_text(*arguments))


def test_every_kind_of_input_is_taken(samples):
    path = samples / "railway.ifc"
    content = path.read_bytes()
    with path.open("rb") as stream:
        sources = [path, str(path), content, bytearray(content), memoryview(content), stream]
        assert {chainage.open(source).to_string() for source in sources} == {content.decode()}


def test_a_stream_that_takes_little_at_a_time_gets_everything(railway, samples):
    class Trickle(io.BytesIO):
        def write(self, data):
            return super().write(data[:1000])

    stream = Trickle()
    railway.write(stream)
    assert stream.getvalue() == (samples / "railway.ifc").read_bytes()


def test_an_edit_changes_only_its_own_bytes(step_text):
    text = step_text("/* kept */ #1 = IFCDIRECTION( (1.00,0.) );\n#2=IFCMATERIAL('a',$,'x');")
    file = chainage.file.from_string(text)
    file[2].Name = "b"
    assert file.to_string() == text.replace("'a'", "'b'")


def test_text_in_a_code_page(step_text):
    content = step_text("#1=IFCMATERIAL('Мост',$,$);").encode("cp1251")
    file = chainage.open(content, encoding="windows-1251")
    assert file[1].Name == pickle.loads(pickle.dumps(file))[1].Name == "Мост"


def test_a_draft_edition_is_read(samples):
    file = chainage.open(samples / "tramway-4x2.ifc")
    assert (file.schema, file.schema_version) == ("IFC4X2", (4, 2, 0, 0))
    assert file.by_type("IfcAlignment")[0].Axis.is_a("IfcAlignmentCurve")


def test_another_schema_is_walked_by_position(parse):
    file = parse("#1=POINT('p',(1.,2.),.ON.);#2=VERTEX(#1);#3=(A(1)B(#2));", "AUTOMOTIVE_DESIGN")
    point = file.by_type("point")[0]
    assert (file.schema, list(point)) == ("AUTOMOTIVE_DESIGN", ["p", (1.0, 2.0), "ON"])
    assert file.get_inverse(point) == {file[2]} and file[3][1].wrappedValue == (file[2],)
    point[2] = "OFF"
    assert point.to_string() == "#1=POINT('p',(1.,2.),.OFF.)"
    with pytest.raises(AttributeError, match="position"):
        _ = point.Name


def test_a_dangling_reference_reads_as_absent_and_is_warned_of(parse):
    file = parse("#1=IFCCARTESIANPOINT((0.,0.));#2=IFCPOLYLINE((#1,#9));#3=IFCVECTOR(#9,1.);")
    with pytest.warns(chainage.Warning, match="dangling-reference.*#9") as caught:
        assert (file[2].Points, file[3].Orientation) == ((file[1],), None)
    assert [warning.message.instance for warning in caught] == [2, 3]


def test_a_removed_instance_raises(railway, signal):
    kept, number = {signal}, signal.id()
    railway.remove(signal)
    for use in (
        lambda: signal.Name,
        lambda: hasattr(signal, "Name"),
        lambda: setattr(signal, "Name", "x"),
        lambda: railway.remove(signal),
        lambda: railway.createIfcRelAggregates(RelatedObjects=[signal]),
        signal.get_info,
        signal.id,
    ):
        with pytest.raises(chainage.Error) as raised:
            use()
        assert raised.value.code == "removed"
    assert signal in kept and signal not in railway and repr(signal) == f"<#{number}: removed>"
    assert railway.createIfcWall().id() != number


def test_an_instance_keeps_its_file_until_that_is_closed(samples):
    signal = chainage.open(samples / "railway.ifc").by_type("IfcSignal")[0]
    gc.collect()
    with signal.file as file:
        assert signal.Name == "S1"
    for use in (lambda: signal.Name, lambda: file[1], file.to_string):
        with pytest.raises(chainage.Error, match="closed"):
            use()


def test_a_loop_may_remove_and_create(railway):
    count, seen = len(railway), 0
    for instance in railway:
        if seen == 0:
            railway.remove(railway.by_type("IfcSignal")[0])
        railway.createIfcDirection((1.0, 0.0))
        seen += bool(instance.is_a())
    assert seen == count - 1


def test_an_emptied_relationship_is_written_only_once_it_is_filled_again(railway, signal):
    relationship = signal.IsDefinedBy[0]
    railway.remove(signal)
    assert relationship.RelatedObjects == ()
    assert relationship.GlobalId not in railway.to_string()
    relationship.RelatedObjects += railway.by_type("IfcSignal")[:1]
    assert relationship.GlobalId in railway.to_string()


def test_an_incomplete_instance_is_warned_of_when_it_is_written():
    file = chainage.file()
    wall = file.createIfcWall()
    with pytest.warns(chainage.Warning, match="GlobalId"):
        file.write(io.BytesIO())
    wall.GlobalId = chainage.guid.new()
    file.write(io.BytesIO())


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("Name", 1),
        ("Name", b"x"),
        ("Name", object()),
        ("GlobalId", "short"),
        ("PredefinedType", "NONSENSE"),
        ("ObjectPlacement", 553),
    ],
)
def test_a_value_against_the_schema_is_refused(railway, signal, name, value):
    before = railway.to_string()
    with pytest.raises(chainage.SchemaError) as raised:
        setattr(signal, name, value)
    assert raised.value.code == "against-schema" and railway.to_string() == before


def test_other_refusals(railway, signal):
    endless = []
    endless.append(endless)
    for create in (
        lambda: railway.createIfcCartesianPoint((float("nan"), 0.0)),
        lambda: railway.createIfcCartesianPoint((10**400, 0.0)),
        lambda: railway.createIfcCartesianPoint(endless),
        lambda: railway.createIfcPolyline([signal, signal]),
        lambda: railway.createIfcLengthMeasure("a"),
        lambda: railway.createIfcInteger(2**70),
        lambda: railway.createIfcBinary("12"),
        lambda: railway.createIfcValue(1),
        lambda: railway.createIfcProduct(),
    ):
        with pytest.raises(chainage.SchemaError):
            create()


def test_an_instance_of_another_file_is_not_taken_by_its_number(railway, signal):
    other = copy.copy(railway)[signal.id()]
    with pytest.raises(ValueError, match="another file"):
        signal.ObjectPlacement = other.ObjectPlacement
    with pytest.raises(ValueError, match="another file"):
        railway.remove(other)


def test_numbers_of_any_kind_are_taken(railway):
    points = railway.createIfcCartesianPointList2D(np.arange(4, dtype=np.float32).reshape(2, 2))
    assert points.CoordList == ((0.0, 1.0), (2.0, 3.0))
    assert railway.createIfcDirection([np.int64(1), Decimal("0.5")])[0] == (1.0, 0.5)
    assert railway.createIfcBoolean(np.True_).wrappedValue is True
    assert railway[np.int64(1)] == railway[1]


def test_a_replaced_typed_value_no_longer_writes_to_its_attribute(railway):
    single = railway.createIfcPropertySingleValue("P", None, railway.createIfcLabel("a"))
    old = single.NominalValue
    single.NominalValue = railway.createIfcLabel("a")
    old.wrappedValue = "b"
    assert single.NominalValue.wrappedValue == "a"


def test_adding_converts_every_length_but_those_with_their_own_unit(railway):
    file = chainage.file(schema="IFC4X3")
    metre = file.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE")
    factor = file.createIfcMeasureWithUnit(file.createIfcLengthMeasure(0.3048), metre)
    foot = file.createIfcConversionBasedUnit(None, "LENGTHUNIT", "foot", factor)
    file.createIfcProject(UnitsInContext=file.createIfcUnitAssignment([foot]))
    length = file.createIfcLengthMeasure(10.0)
    in_feet = file.createIfcPropertySingleValue("A", None, length)
    in_metres = file.createIfcPropertySingleValue("B", None, length, metre)
    assert railway.add(in_feet).NominalValue.wrappedValue == pytest.approx(3.048)
    assert railway.add(in_metres).NominalValue.wrappedValue == 10.0
    with pytest.raises(ValueError, match="polynomial"):
        file.add(railway.by_type("IfcPolynomialCurve")[0])


def test_a_refused_addition_leaves_nothing(railway, signal):
    count = len(railway)
    with pytest.raises(chainage.SchemaError, match="GlobalId"):
        railway.add(copy.copy(railway)[signal.id()])
    assert len(railway) == count
    with pytest.raises(ValueError, match="IFC4X3_ADD2"):
        chainage.file(schema="IFC4").add(signal)


def test_circles_and_long_chains_end(parse):
    links = "".join(f"#{n}=IFCLOCALPLACEMENT(#{n % 30_000 + 1},$);" for n in range(1, 30_001))
    file = parse(links)
    assert len(file.traverse(file[1])) == 30_000 and file[1] == parse(links)[2]
    for use in (lambda: file[1].get_info(recursive=True), lambda: chainage.file().add(file[1])):
        with pytest.raises(chainage.Error, match="circle"):
            use()


def test_scalar_only_leaves_out_instances(signal):
    info = signal.get_info(scalar_only=True)
    assert "ObjectPlacement" not in info and info["Name"] == "S1"


def test_the_header_is_held_to_its_types(railway):
    with pytest.raises(TypeError):
        railway.header.file_name.author = "one name"
    with pytest.raises(AttributeError, match="time_stamp"):
        _ = railway.header.file_name.timestamp


def test_a_zip_needs_its_name(railway, tmp_path):
    with pytest.raises(ValueError, match="ifczip"):
        railway.write(tmp_path / "a.ifc", zipped=True)
    railway.write(tmp_path / "a.ifcZIP", format=".ifcZIP")
    assert (tmp_path / "a.ifcZIP").read_bytes()[:2] == b"PK"


def test_guids():
    assert uuid.UUID(chainage.guid.expand(chainage.guid.new())).version == 4
    assert chainage.guid.compress(str(uuid.UUID(int=65))) == "0" * 20 + "11"
    for wrong in ("", "4" * 22, "0" * 10 + "!" + "0" * 11):
        with pytest.raises(ValueError):
            chainage.guid.expand(wrong)

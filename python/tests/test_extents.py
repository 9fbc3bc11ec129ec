"""The extents of shapes: as a table, recorded in a file, and as locations in a model."""

import io
import pickle

import numpy as np
import pytest
from model_support import SAMPLES, assert_same_as_command, command, straight

import chainage

HALT = SAMPLES / "halt.ifc"

# A wall from x = 30 to 50 and a shed from 10 to 40, both 2 to 4 m to the right of the x axis.
YARD = """#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#2,$);
#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#5=IFCUNITASSIGNMENT((#4));
#6=IFCPROJECT('0000000000000000000006',$,'Yard',$,$,$,$,(#3),#5);
#7=IFCLOCALPLACEMENT($,#2);
#10=IFCCARTESIANPOINTLIST3D(((30.,-2.,10.),(50.,-2.,10.),(50.,-4.,13.)),$);
#11=IFCTRIANGULATEDFACESET(#10,$,$,((1,2,3)),$);
#12=IFCSHAPEREPRESENTATION(#3,'Body','Tessellation',(#11));
#13=IFCPRODUCTDEFINITIONSHAPE($,$,(#12));
#14=IFCWALL('0000000000000000000014',$,'Wall',$,$,#7,#13,$,$);
#20=IFCCARTESIANPOINTLIST3D(((10.,-2.,10.),(40.,-2.,10.),(40.,-4.,13.)),$);
#21=IFCTRIANGULATEDFACESET(#20,$,$,((1,2,3)),$);
#22=IFCSHAPEREPRESENTATION(#3,'Body','Tessellation',(#21));
#23=IFCPRODUCTDEFINITIONSHAPE($,$,(#22));
#24=IFCSLAB('0000000000000000000024',$,'Shed',$,$,#7,#23,$,$);"""


@pytest.fixture
def yard(step_text):
    return step_text(YARD, "IFC4X3_ADD2").encode()


@pytest.fixture
def older_yard(step_text):
    return step_text(YARD.replace(")),$);\n#11", ")));\n#11").replace(")),$);\n#21", ")));\n#21"))


@pytest.fixture
def line():
    return straight(start_station=1000)


def spans(model):
    table = model.placements(["IfcWall", "IfcSlab"])
    return np.column_stack([table["station"], table["to_station"]]).round(6).tolist()


def test_the_table_is_that_of_the_command():
    assert_same_as_command(chainage.extents(HALT), "extents", HALT)
    chosen = chainage.extents(HALT, "IfcSignal", between=(0, 120))
    assert_same_as_command(chosen, "extents", HALT, "--class=IfcSignal", "--between=0,120")


def test_a_row_has_the_reach_of_the_shape(yard, line):
    table = chainage.extents(yard, along=line, between=(45, 60))
    assert (table.row_count, table.unread, table.unmeasured, table.incomplete) == (1, {}, 0, [])
    row = table.row(0)
    assert (row["name"], row["class"], row["alignment"]) == ("Wall", "IfcWall", "Line")
    names = "station to_station min_offset_right max_offset_right min_z max_z".split()
    assert [row[name] for name in names] == pytest.approx([1030, 1050, 2, 4, 10, 13])


def test_every_kind_of_source_and_of_alignment_serves(yard, line, tmp_path):
    (tmp_path / "yard.ifc").write_bytes(yard)
    line.write(tmp_path / "line.xml")
    tables = [
        chainage.extents(tmp_path / "yard.ifc", along=tmp_path / "line.xml"),
        chainage.extents(io.BytesIO(yard), alignment=line.alignment()),
        chainage.extents(chainage.open(yard), along=line, alignment="Line"),
    ]
    for table in tables:
        assert table["distance"] == pytest.approx([30, 10])
    assert pickle.loads(pickle.dumps(tables[0])).unmeasured == 0


def test_bad_arguments_are_named(yard, line):
    with pytest.raises(KeyError, match="no alignment"):
        chainage.extents(yard)
    with pytest.raises(KeyError, match="Siding"):
        chainage.extents(yard, along=line, alignment="Siding")
    with pytest.raises(ValueError, match="NaN"):
        chainage.extents(yard, along=line, between=(0, np.nan))
    with pytest.raises(ValueError, match="standard's own"):
        chainage.record_extents(yard, io.BytesIO(), along=line, property_set="Pset_Reach")
    with pytest.raises(ValueError, match="extents=True"):
        chainage.read(yard, along=line)
    with pytest.warns(chainage.Warning, match="absent-class"):
        assert chainage.extents(yard, "IfcBeam", along=line).row_count == 0


def test_recording_gives_spans_and_a_second_run_changes_nothing(yard, line, tmp_path):
    path = tmp_path / "yard.ifc"
    first = chainage.record_extents(yard, path, along=line, property_set="Extent")
    assert (first.added, first.extents.row_count) == (2, 2)
    once = path.read_bytes()
    model = chainage.read(path)
    assert spans(model) == [[1030, 1050], [1010, 1040]]
    assert model.element("Wall").properties["Extent"]["MaxZ"] == 13
    second = chainage.record_extents(path, path, along=line)
    assert repr(second) == "<chainage.Recorded: 0 added, 0 updated, 2 unchanged, 0 removed>"
    assert path.read_bytes() == once


def test_recording_follows_the_edits_of_an_open_file(yard, line):
    once, twice = io.BytesIO(), io.BytesIO()
    chainage.record_extents(yard, once, along=line)
    file = chainage.open(once.getvalue())
    file.remove(file.by_type("IfcSlab")[0])
    assert chainage.record_extents(file, twice).removed == 1
    assert b"Shed" not in twice.getvalue()


def test_recording_writes_what_the_command_does():
    stream = io.BytesIO()
    chainage.record_extents(HALT, stream, property_set="Extent")
    assert stream.getvalue() == command("extents", HALT, "--write=-", "--property-set=Extent")


def test_ifcopenshell_finds_a_recorded_file_valid(tmp_path):
    validate = pytest.importorskip("ifcopenshell.validate")
    chainage.record_extents(HALT, tmp_path / "halt.ifc", property_set="Extent")
    logger = validate.json_logger()
    validate.validate(str(tmp_path / "halt.ifc"), logger, express_rules=True)
    assert logger.statements == []


def test_an_older_edition_is_located_only_in_the_model(older_yard, line):
    with pytest.raises(chainage.Error, match="property_set=") as refusal:
        chainage.record_extents(older_yard.encode(), io.BytesIO(), along=line)
    assert refusal.value.code == "unsupported"
    model = chainage.read(older_yard.encode(), extents=True, along=line)
    assert spans(model) == [[1030, 1050], [1010, 1040]]

"""Editing, revising, writing and sharing a model."""

import copy
import html
import io
import multiprocessing
import pickle
import re
import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from model_support import FOOT, RAILWAY, ROAD, SAMPLES, command, straight

import chainage


def test_an_element_is_added_moved_and_removed():
    model = straight(start_station=500)
    sign = model.add("A", "IfcSign", station="0+600", offset_right=3, rotation_deg=90, basis="plan")
    assert (sign.position, sign.rotation_deg) == ((100, -3, 0), pytest.approx(90))
    np.testing.assert_allclose(sign.matrix @ [1, 0, 0, 1], [100, -2, 0, 1])
    assert repr(sign) == "<chainage.Element IfcSign 'A' at 0+600.000, 3.000 m right of 'Line'>"
    assert model.element("A") == sign and sign.move(distance=200, to_distance=250) == []
    sign.name = "B"
    assert (model.element("B").to_station, sign.offset_right) == (750, 3)
    assert list(model.placements()["to_x"]) == [250]
    with pytest.raises(KeyError):
        model.element("A")
    with pytest.raises(AttributeError):
        sign.distance = 5

    model.remove("B")
    assert model.elements() == [] and "removed" in repr(sign)
    for use in [
        lambda: sign.name,
        lambda: sign.station,
        lambda: sign.move(distance=1),
        sign.remove,
    ]:
        with pytest.raises(chainage.Error, match="removed"):
            use()


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"distance": 1001},
        {"distance": float("nan")},
        {"distance": "5"},
        {"distance": 1, "station": 1},
        {"distance": 1, "offset_up": float("inf")},
        {"distance": 1, "basis": "rail"},
        {"distance": 1, "alignment": "Other"},
        {"distance": 1, "ifc_class": "IfcSing"},
    ],
)
def test_a_refused_edit_changes_nothing(options):
    model = straight()
    with pytest.raises(chainage.Error):
        model.add("A", **options)
    assert model.elements() == []


def test_a_handle_serves_only_its_own_model():
    model, other = straight(), straight()
    with pytest.raises(ValueError, match="another model"):
        model.add("A", distance=1, alignment=other.alignment())
    with pytest.raises(ValueError, match="another model"):
        model.remove(other.add("A", distance=1))


def test_thousands_of_edits_with_queries_between_them():
    model = straight()
    for count in range(3000):
        found = model.locate(count / 4, 2).row(0)
        model.add(f"M{count}", "IfcColumn", station=found["station"], offset_right=-2)
    for count in range(3000):
        mast = model.element(f"M{count}")
        mast.remove() if count % 2 else mast.move(distance=mast.distance + 1)
    np.testing.assert_allclose(model.placements()["distance"], np.arange(0, 3000, 2) / 4 + 1)


def test_properties_are_typed_and_survive_a_file():
    model = straight(unit="m")
    mast = model.add("M", "IfcColumn", distance=5, marker=True)
    mast.set_property("Mast", "Height", 6, ifc_type="IfcLengthMeasure")
    for name, value in {"Height": 7, "Lit": True, "Arms": np.int64(2), "Tags": ["a", "b"]}.items():
        mast.set_property("Mast", name, value)
    mast.set_property("Mast", "Lit", None)
    written = model.to_bytes(unit="mm")
    assert b"IFCLENGTHMEASURE(7000.)" in written
    again = chainage.read(written).element("M").properties["Mast"]
    assert again == {"Height": 7.0, "Arms": 2, "Tags": ("a", "b")}
    for bad in ["tall", float("nan"), {}]:
        with pytest.raises(chainage.Error):
            mast.set_property("Mast", "Height", bad)
    assert pickle.loads(pickle.dumps(mast.properties)) == {"Mast": again}
    with pytest.raises(TypeError):
        mast.properties["Mast"]["Height"] = 8


def test_an_edited_table_of_placements_goes_back_in_metres():
    model = chainage.read(ROAD)
    assert repr(model.place(model.placements())) == "<chainage.Placed: no change>"
    sign = model.elements("IfcSign")[0]
    frame = pd.DataFrame(model.placements("IfcSign")).set_index("global_id")
    assert model.place(frame[["distance"]] + 10).moved == [sign.global_id]
    assert sign.distance == pytest.approx(frame["distance"].iloc[0] + 10)

    table = b"name,class,station,offset_left,Maker\nN,IfcSign,101+00,10,Acme\n"
    new = model.element(model.place(table, marker=True, property_set="Asset").added[0])
    assert (new.distance, new.offset_right) == pytest.approx((100 * FOOT, -10 * FOOT))
    assert new.properties["Asset"]["Maker"] == "Acme"


def test_a_base_is_a_path_bytes_or_an_open_file(tmp_path):
    model = chainage.read(RAILWAY)
    assert model.to_bytes(base=RAILWAY) == RAILWAY.read_bytes()
    model.element("S1").name = "Süd"
    report = model.write(tmp_path / "a.ifc", base=model.origin.path)
    assert report.edited == (1, 0, 0)
    for base in [RAILWAY.read_bytes(), io.BytesIO(RAILWAY.read_bytes()), chainage.open(RAILWAY)]:
        assert model.to_bytes(base=base) == (tmp_path / "a.ifc").read_bytes()
    model.remove("S2")
    removed = model.write(io.BytesIO(), base=RAILWAY).removed
    assert ("IfcSignal", "S2", None) in removed


def test_an_original_keeps_what_the_model_lacks(tmp_path):
    path = shutil.copy(SAMPLES / "halt.ifc", tmp_path / "halt.ifc")
    original = path.read_bytes()
    model = chainage.read(path)
    assert model.write(tmp_path / "copy.ifc").left_out
    model.write(path)
    with pytest.raises(chainage.Error) as caught:
        model.write(path, format="landxml")
    assert caught.value.code == "would-lose" and path.read_bytes() == original


@pytest.mark.parametrize("format", ["ifc", "ifczip", "json", "itwin"])
def test_each_format_is_read_back(format):
    model = straight(start_station=40)
    model.add("A", "IfcSign", distance=4)
    assert not chainage.diff(model, model.to_bytes(format))


@pytest.mark.parametrize(
    ("name", "options"), [("a.ifc", {"crs": 25832}), ("a.json", {"unit": "ft"})]
)
def test_an_option_without_effect_is_refused(tmp_path, name, options):
    with pytest.raises(ValueError, match="applies only"):
        straight().write(tmp_path / name, **options)


def test_an_open_file_is_read_and_checked_with_its_edits():
    file = chainage.open(RAILWAY)
    file.by_type("IfcSignal")[0].Name = "New"
    assert chainage.read(file).element("New").ifc_class == "IfcSignal"
    assert chainage.check(file) == []


def test_what_is_skipped_is_warned_of():
    model = straight()
    model.add("A", distance=4)
    flawed = re.sub(rb'"along": "[^"]*"', b'"along": "%s"' % (b"1" * 22), model.to_bytes("json"))
    with pytest.raises(chainage.Error, match="keep_going"):
        chainage.read(flawed)
    with pytest.warns(chainage.Warning, match="skipped"):
        assert len(chainage.read(flawed, keep_going=True).report.skipped) == 1


def test_findings_have_their_place():
    broken = RAILWAY.read_bytes().replace(b"'S1'", b"17")
    finding = chainage.check(broken, level="schema")[0]
    line = broken.splitlines()[finding.line - 1]
    assert finding.severity == "error" and line.startswith(b"#%d=" % finding.instance)
    assert finding.rule in [rule.code for rule in chainage.rules()]
    assert chainage.check(broken, level="schema", ignore=finding.rule, limit=None) == []


@pytest.mark.filterwarnings("ignore::chainage.Warning")
def test_an_upgrade_goes_between_paths_and_memory(tmp_path):
    old, stream = SAMPLES / "tramway-4x2.ifc", io.BytesIO()
    chainage.upgrade(old, tmp_path / "a.ifc")
    chainage.upgrade(old.read_bytes(), tmp_path / "b.ifc")
    chainage.upgrade(old, stream)
    assert (
        (tmp_path / "a.ifc").read_bytes() == (tmp_path / "b.ifc").read_bytes() == stream.getvalue()
    )
    assert chainage.read(tmp_path / "a.ifc").origin.edition == "IFC4X3_ADD2"


@pytest.mark.parametrize(("products", "y", "offset"), [("follow", -1, 3), ("stay", -3, 5)])
def test_new_geometry_is_taken_and_compared(products, y, offset):
    model = straight()
    sign = model.add("A", "IfcSign", distance=100, offset_right=3)
    before = model.copy()
    shifted = straight(y=2).alignment()
    with pytest.raises(chainage.Error):
        model.alignment().replace_geometry(shifted)
    revised = model.alignment().replace_geometry(shifted, products=products)
    assert (sign.position[1], sign.offset_right) == pytest.approx((y, offset))
    assert list(revised.moves["global_id"]) == [sign.global_id]

    found = chainage.diff(before, model, geometry=True)
    (stretch,) = found.alignments[0].stretches
    assert (stretch.aspect, stretch.largest) == ("plan", pytest.approx(2))
    assert [own.with_alignment for own in found.moves] == [True] * (products == "follow")
    assert str(next(iter(found))) in repr(found)


def test_a_line_is_restationed_and_reversed_with_its_products_in_place():
    model = straight()
    line, sign = model.alignment(), model.add("A", distance=100, offset_right=3)
    position = sign.position
    assert model.locate(100, 0)["station"][0] == 100
    line.restation("2+000", equations=[(2050, 3000)])
    assert sign.station == model.locate(100, 0)["station"][0] == 3050
    line.reverse()
    assert (sign.distance, sign.offset_right) == pytest.approx((900, -3))
    assert sign.position == pytest.approx(position)


def test_alignments_are_added_and_picked():
    model = straight()
    old = model.alignment()
    added = model.add_alignments(chainage.build("Spur", pi={"x": [0, 0], "y": [9, 90]}))
    assert added.alignments == [model.alignment("Spur").global_id]
    with pytest.raises(chainage.Error, match="2 alignments"):
        model.alignment()
    assert chainage.read(model.to_bytes(), alignments="Spur").alignment().length == 81
    model.keep_alignments("Spur")
    with pytest.raises(KeyError):
        old.points(0)


def test_a_copy_has_the_edits_and_still_fits_the_base():
    model = chainage.read(RAILWAY)
    model.element("S1").move(offset_right=4)
    for other in [pickle.loads(pickle.dumps(model)), copy.copy(model), copy.deepcopy(model)]:
        assert other.to_bytes(base=RAILWAY) == model.to_bytes(base=RAILWAY)
        other.remove("S1")
    assert model.element("S1").offset_right == 4


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_handles_go_to_other_processes_and_tables_come_back(method):
    line, distances = straight().alignment(), np.linspace(0, 1000, 10_000)
    line.points(distances)
    with multiprocessing.get_context(method).Pool(1) as pool:
        table = pool.apply_async(line.points, [distances]).get(timeout=60)
    assert isinstance(table, chainage.Table)
    np.testing.assert_allclose(table["x"], distances)


def test_threads_lose_no_edit():
    model = straight()

    def add(count):
        model.add(str(count), distance=count)
        return model.placements().row_count

    with ThreadPoolExecutor(4) as pool:
        assert max(pool.map(add, range(200))) == 200


def test_the_page_is_in_a_frame_of_its_own():
    model = chainage.build('"><script>', pi={"x": [0, 9], "y": [0, 0]})
    frame = model._repr_html_()
    assert frame.count("<") == 2 and "allow-same-origin" not in frame
    assert html.unescape(re.search('srcdoc="([^"]*)"', frame)[1]) == model.to_html()


def test_a_drawing_takes_the_map_and_a_step_for_its_ticks():
    model = chainage.read(RAILWAY)
    drawing = model.to_bytes("dxf", map=True, every=250)
    assert drawing == command("convert", RAILWAY, "-", "--to=dxf", "--map", "--every=250")
    assert drawing != model.to_bytes("dxf")
    with pytest.raises(ValueError, match="only to DXF"):
        model.to_bytes("landxml", every=250)


def test_a_profile_chooses_the_rules_and_a_finding_names_its_file():
    official = {rule.code for rule in chainage.rules("official")}
    assert "ALB015" in official and "beyond-end" not in official
    halt = SAMPLES / "halt.ifc"
    assert {finding.file for finding in chainage.check(halt)} == {str(halt)}
    assert all(finding.rule in official for finding in chainage.check(halt, profile="official"))
    with pytest.raises(ValueError, match="`profile`"):
        chainage.check(halt, profile="strict")

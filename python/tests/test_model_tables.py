"""Facts, points, locating and placements."""

import json

import numpy as np
import pandas as pd
import pytest
from model_support import FOOT, RAILWAY, ROAD, SAMPLES, assert_same_as_command, command, straight

import chainage

NAN = float("nan")


@pytest.mark.parametrize("path", [RAILWAY, ROAD])
def test_tables_are_those_of_the_command_line(path):
    model = chainage.read(path)
    line = model.alignment()
    assert_same_as_command(line.points(), "points", path)
    assert_same_as_command(line.points(every=130), "points", path, "--every=130")
    assert_same_as_command(model.placements(), "placements", path)
    stakes = line.stakeout(100, offsets=[-2, 3])
    assert_same_as_command(stakes, "stakeout", path, "--every=100", "--offsets=-2,3")
    for table in ["horizontal", "vertical", "pvi"]:
        assert_same_as_command(line.segments(table), "segments", path, "--table", table)


def test_so_are_those_on_a_turned_and_scaled_map(tmp_path):
    content = json.loads(chainage.read(RAILWAY).to_bytes("json"))
    content["mapConversion"] |= {"rotation": 0.4, "scale": [0.9996, 0.9996, 1.0]}
    path = tmp_path / "turned.json"
    path.write_text(json.dumps(content))
    model = chainage.read(path)
    points = model.alignment().points([40, 900], map=True)
    assert_same_as_command(points, "points", path, "--at=40,900", "--map")
    assert_same_as_command(model.placements(map=True), "placements", path, "--map")

    survey = tmp_path / "survey.csv"
    x, y, z = points["x"] + 2, points["y"], points["z"] + 1
    pd.DataFrame({"x": x, "y": y, "z": z}).to_csv(survey, index=False)
    assert_same_as_command(model.locate(x, y, z, map=True), "locate", path, survey, "--map")
    assert_same_as_command(model.locate_table(survey, map=True), "locate", path, survey, "--map")

    east, north, up = model.to_map([[1000, 0]], 0, [[NAN, 5]])
    np.testing.assert_allclose(east, [[540_000 + 999.6 * np.cos(0.4), 540_000]])
    np.testing.assert_allclose(up, [[NAN, 5]])
    np.testing.assert_allclose(model.to_project(east, north)[0], [[1000, 0]], atol=1e-8)


def test_the_facts_of_a_file_in_feet_are_in_metres():
    model = chainage.read(ROAD.read_bytes())
    line = model.alignment("cr 7")
    assert (model.unit, model.metres_per_unit, model.map_conversion) == ("ft", FOOT, None)
    assert (model.origin.path, model.origin.edition) == (None, "IFC4X3_ADD2")
    assert model.alignments == (line,) and model.alignment(line.global_id) == line
    assert (line.length, line.end_station) == pytest.approx((5200 * FOOT, 15350 * FOOT))
    assert line.equations[0][:3] == pytest.approx((3000 * FOOT, 13000 * FOOT, 13150 * FOOT))
    assert (line.has_profile, line.has_cant, len(line.profiles)) == (True, False, 1)
    found = line.points(stations=["101+00", 10200 * FOOT])["distance"]
    np.testing.assert_allclose(found, [100 * FOOT, 200 * FOOT])
    assert repr(line) == "<chainage.Alignment 'CR 7': 1584.960 m, stations 100+00.00 to 153+50.00>"
    assert "1 alignment ('CR 7'), 4 located elements" in repr(model)
    with pytest.raises(KeyError, match="CR 7"):
        model.alignment("CR 8")
    with pytest.raises(chainage.Error, match="no map conversion"):
        line.points(0, map=True)


def unaligned():
    return np.frombuffer(b"." + np.array([4.0, 6.0]).tobytes(), offset=1)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (4, [4]),
        (np.float32(4), [4]),
        ([], []),
        (range(4, 8, 2), [4, 6]),
        (iter([4, 6]), [4, 6]),
        (np.array([4, 6], dtype=">i2"), [4, 6]),
        (np.array([4, 6], dtype=">f8"), [4, 6]),
        (np.arange(8.0)[6:2:-2], [6, 4]),
        (np.array([[1.0, 2.0], [3.0, 4.0]]).T, [1, 3, 2, 4]),
        (unaligned(), [4, 6]),
        ([4, None, NAN], [4, NAN, NAN]),
        (np.ma.array([4.0, 1e9], mask=[False, True]), [4, NAN]),
        (pd.Series([4, pd.NA], dtype="Int64", index=[7, 3]), [4, NAN]),
    ],
)
def test_any_array_is_taken(given, expected):
    points = straight().alignment().points(given)
    np.testing.assert_allclose(points["x"], expected)
    np.testing.assert_allclose(points["z"], 10 + np.array(expected) / 100)
    assert pd.DataFrame(points).shape == (len(expected), 13)


@pytest.mark.parametrize("given", ["12", [True], [1j], b"ab", {1: 2}, [[1], [1, 2]], [None, "a"]])
def test_what_holds_no_numbers_is_refused(given):
    with pytest.raises(chainage.Error, match="distances"):
        straight().alignment().points(given)


@pytest.mark.parametrize(
    "options",
    [
        {"distances": np.inf},
        {"stations": "1+2"},
        {"every": 0},
        {"every": NAN},
        {"every": 1e-9},
        {"every": 1, "distances": 1},
        {"posts": "12+100"},
        {"profile": "Ground"},
        {"map": "yes"},
    ],
)
def test_a_bad_query_is_an_error_with_a_code(options):
    with pytest.raises(chainage.Error) as caught:
        straight().alignment().points(**options)
    assert caught.value.code != "internal"


def test_long_arrays_keep_their_order_and_report_their_first_fault():
    model = straight(start_station=500)
    distances = np.random.default_rng(1).uniform(0, 1000, 20_001)
    points = model.alignment().points(stations=500 + distances)
    np.testing.assert_allclose(points["x"], distances, atol=1e-9)
    np.testing.assert_allclose(model.alignment().frames(distances)[:, 0, 3], distances)
    found = model.locate(distances, -2, points["z"] + 1, plumb=True)
    np.testing.assert_allclose(found["station"], 500 + distances)
    np.testing.assert_allclose(found["offset_right"] + found["offset_up"], 3)
    distances[[9000, 19_000]] = 1234, 5678
    with pytest.raises(ValueError, match="1234"):
        model.alignment().points(distances)


def test_a_frame_has_the_axes_and_the_origin_as_columns():
    frame = straight().alignment().frames(100, basis="plan")
    np.testing.assert_allclose(frame @ [1, 2, 3, 1], [101, 2, 3, 1])


def test_a_repeated_station_has_two_rows_and_a_post_is_measured_from():
    line = chainage.build(pi={"x": [0, 900], "y": [0, 0]}, equations=[(500, "0+400")]).alignment()
    with pytest.warns(chainage.Warning, match="repeated-station"):
        np.testing.assert_allclose(line.points(stations=450)["x"], [450, 550])
    row = chainage.read(RAILWAY).alignment().points(posts="14+250").row(0)
    assert (row["distance"], row["post"], row["past_post"]) == (1850, "km 14", 250)


def test_locating_leaves_gaps_empty_and_warns_of_what_is_off_the_line():
    model = straight()
    found = model.alignment().locate([5, NAN, 7], 1, [11, 11, NAN])
    assert list(found["alignment"]) == ["Line", None, "Line"]
    assert list(np.isnan(found["offset_up"])) == [False, True, True]
    with pytest.warns(chainage.Warning, match="past the end"):
        assert model.locate(1004, 0).row(0)["beyond_end"] == pytest.approx(4)
    with pytest.raises(ValueError, match="shape"):
        model.locate([1, 2], [[1], [2]])


def test_a_table_is_located_in_any_form():
    model = straight()
    frame = pd.DataFrame({"id": ["007", "b"], "x": [5, 6], "y": [-1.5, 2]})
    text = frame.to_csv(index=False).encode()
    for table in [frame, frame.set_index("id"), frame.to_dict("records"), dict(frame), text]:
        found = model.locate_table(table)
        assert (list(found["id"]), list(found["offset_right"])) == (["007", "b"], [1.5, -2])
    assert model.locate_table(b"1 3 40 10 a\n", columns="PNEZD", plumb=True)["distance"][0] == 40
    with pytest.raises(TypeError, match="a table is"):
        model.locate_table([1, 2])


def test_degrees_are_located_through_the_reference_system():
    # On the central meridian of UTM zone 32 the easting is 500 km, and the equator has northing 0.
    model = chainage.build(pi={"x": [499_990, 499_990], "y": [-100, 100]}, crs=32632)
    row = model.locate(9, 0, degrees=True).row(0)
    assert (row["distance"], row["offset_right"]) == pytest.approx((100, 10), abs=1e-3)


def test_placements_are_selected():
    model = chainage.read(RAILWAY)
    assert list(model.placements("ifcsignal", between=(1000, 3000))["name"]) == ["S2", "S3"]
    assert len(model.elements(["Referent", "IfcSignal"], alignment="Main line")) == 8
    with pytest.warns(chainage.Warning, match="absent-class.*IfcSignal"):
        assert model.alignment().placements("IfcSingal").row_count == 0


def test_a_table_shows_its_ends_and_keeps_text_as_text():
    model = straight()
    shown = repr(model.alignment().points(every=10)).splitlines()
    assert shown[0].startswith("<chainage.Table: 101 rows, 13 columns") and len(shown) == 13
    model.add("<b>", distance=1)
    assert "<b>" not in model.placements()._repr_html_()


def test_a_point_file_is_that_of_the_command_line():
    ours = chainage.read(ROAD).alignment().point_file("pnezd", 100 * FOOT, to_station="110+00")
    assert ours == command("stakeout", ROAD, "--every=100", "--to=110+00", "--format=pnezd")


def test_a_design_is_built_from_files_and_again_from_its_own_tables():
    line = chainage.build(
        "Bypass",
        pi=SAMPLES / "bypass-pi.csv",
        pvi=SAMPLES / "bypass-pvi.csv",
        start_station="1+000",
    ).alignment()
    again = chainage.build(pi=pd.DataFrame(line.segments("pi")), vertical=line.segments("vertical"))
    for column in ["station", "x", "y", "z"]:
        ours, theirs = (own.points(every=50)[column] for own in (again.alignment(), line))
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6)
    with pytest.raises(ValueError, match="horizontal"):
        chainage.build()
    with pytest.raises(chainage.Error, match="pi.*3"):
        chainage.build(pi={"x": [0, "ten"], "y": [0, 0]})


def test_map_coordinates_outside_their_system_are_warned_of():
    text = RAILWAY.read_text()
    east, north = (f"{value:.0f}." for value in chainage.read(RAILWAY).map_conversion.origin[:2])
    swapped = chainage.read(text.replace(f"{east},{north}", f"{north},{east}").encode())
    with pytest.warns(chainage.Warning, match="swapped"):
        swapped.alignment().points(0, map=True)
    with pytest.warns(chainage.Warning, match="swapped"):
        swapped.placements(map=True)

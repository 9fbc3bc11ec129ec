"""Errors and warnings, as Python programmers catch them."""

import errno
import io
import pickle
import warnings

import pytest

import chainage


def failure(action):
    with pytest.raises(chainage.Error) as raised:
        action()
    return raised.value


def test_an_error_has_its_code_and_place(tmp_path, step_text):
    path = tmp_path / "broken.ifc"
    path.write_text(step_text("#1=IFCDIRECTION((1.,0.));\n#2=IFCDIRECTION((1.,,));"))
    error = failure(lambda: chainage.open(path)[2].DirectionRatios)
    assert (error.code, error.file, error.line, error.instance) == ("syntax", str(path), 9, 2)
    assert error.message in str(error) and "line 9" in str(error)


def test_a_missing_file_is_an_os_error(tmp_path):
    path = tmp_path / "none.ifc"
    error = failure(lambda: chainage.open(path))
    assert isinstance(error, FileNotFoundError)
    assert (error.code, error.errno, error.filename) == ("io", errno.ENOENT, str(path))
    assert isinstance(failure(lambda: chainage.open(tmp_path)), IsADirectoryError)


@pytest.mark.parametrize(
    ("action", "builtin", "words"),
    [
        (lambda file: file.by_id(99_999), KeyError, "#99999"),
        (lambda file: file.by_id(-1), RuntimeError, "#-1"),
        (lambda file: file.by_guid("x"), KeyError, "GlobalId"),
        (lambda file: file[1.5], TypeError, "float"),
        (lambda file: file.by_type("IfcSingal"), RuntimeError, "IfcSignal"),
        (lambda file: file.by_type("IfcSignal")[0].Nmae, AttributeError, "Name"),
        (lambda file: file.by_type("IfcSignal")[0].name, AttributeError, "Name"),
        (lambda file: setattr(file[1], "Coordinate", ()), AttributeError, "Coordinates"),
        (lambda file: file[1][1], IndexError, "IfcCartesianPoint"),
        (lambda file: file[1][-1], IndexError, "-1"),
        (lambda file: file.createIfcWall(Name=1), TypeError, "Name"),
        (lambda file: file.write(io.StringIO()), TypeError, "wb"),
        (lambda file: file.write("no/such/folder.ifc"), FileNotFoundError, "folder"),
        (lambda file: chainage.open(3), TypeError, "path"),
        (lambda file: chainage.open(io.StringIO()), TypeError, "rb"),
        (lambda file: chainage.open(b"nonsense"), ValueError, "<bytes>"),
        (lambda file: chainage.open("none.ifc"), OSError, "none.ifc"),
        (lambda file: chainage.file(schema="IFC9"), ValueError, "IFC9"),
    ],
)
def test_errors_are_builtins_too_and_survive_pickling(railway, action, builtin, words):
    error = failure(lambda: action(railway))
    assert isinstance(error, builtin) and error.code and words in str(error)
    twin = pickle.loads(pickle.dumps(error))
    assert (type(twin), str(twin), vars(twin)) == (type(error), str(error), vars(error))
    assert getattr(twin, "errno", None) == getattr(error, "errno", None)


def test_a_warning_has_a_code_and_points_at_the_caller(samples):
    cut = (samples / "railway.ifc").read_bytes()[:5000]
    assert failure(lambda: chainage.open(cut)).advice
    with pytest.warns(chainage.Warning) as caught:
        file = chainage.open(cut, keep_going=True)
    warning = caught[0].message
    assert caught[0].filename == __file__ and warning.code == file.warnings[0].code
    assert vars(pickle.loads(pickle.dumps(warning))) == vars(warning)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", warning.code, chainage.Warning)
        chainage.open(cut, keep_going=True)


def test_a_note_is_listed_and_not_sent(step_text):
    file = chainage.file.from_string(step_text("").replace("DATA;\n", ""))
    assert file.warnings and all(warning.is_note for warning in file.warnings)

import json
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import workbench
import workbench_resources
from linkages import four_bar
from workbench.model.files import dumps, loads


def changed(path, value):
    data = holder = workbench.to_data(four_bar())
    *outer, last = path.split("/")
    for key in outer:
        holder = holder.setdefault(key, {})
    holder[last] = value
    return data


@pytest.mark.parametrize("path", workbench_resources.examples(), ids=lambda path: path.stem)
def test_an_example_saves_as_it_was(path):
    assert dumps(workbench.load(path)) == path.read_text(encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_from_a_text_editor(tmp_path, encoding):
    document = four_bar(title="Manivela de 90° – señal")
    (tmp_path / "a.mech").write_text(dumps(document), encoding=encoding, newline="\r\n")
    assert workbench.load(tmp_path / "a.mech") == document


def test_an_absent_plugins_data_survives():
    data = {"stranger": {"list": [1, 2.5, None, {"type": True}], "empty": {}}}
    assert json.loads(dumps(four_bar(plugins=data)))["plugins"] == data


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (
            "bodies/rocker/points",
            ["Q", "Bee"],
            "body 'rocker' names point 'Bee', which does not exist; did you mean 'B'?",
        ),
        ("bodies/rocker/lenght", 3, "body 'rocker' has the unknown key 'lenght'; did you mean 'length'?"),
        ("bodies/rocker/length", "2*x", "body 'rocker', length: there is no parameter 'x'"),
        ("bodies/rocker/length", 0, "body 'rocker', length: must be more than 0"),
        ("bodies/rocker/length", True, "body 'rocker', length: should be a number or a formula"),
        ("bodies/ground", {"points": ["O"]}, "reserved"),
        ("points/A.1", [0, 0], "point 'A.1': a name cannot hold a dot"),
        ("points/A", [1], "point 'A': needs at least 2 entries"),
        ("motors/drive/body", "crnk", "motor 'drive' names body 'crnk', which does not exist; did you mean 'crank'?"),
        ("motors/drive/law", {"type": "ramp", "from": 0}, "needs 'to'"),
        ("motors/drive/law", {"type": "rump"}, "unknown type 'rump'"),
        (
            "joints/j",
            {"type": "point_on_line", "point": "A", "line": ["O", "B"]},
            "joint 'j': points O and B must all be on one body",
        ),
        ("length_unit", "ft", "length_unit: should be 'mm', 'cm', 'm' or 'in'"),
        ("version", 99, "needs a newer Mechanism Workbench"),
        ("bodies", {str(k): 0 for k in range(20_001)}, "the limit is 20,000"),
    ],
)
def test_an_error_names_the_place_and_the_cause(path, value, message):
    with pytest.raises(workbench.InputError) as caught:
        workbench.from_data(changed(path, value))
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[1]", "not a mechanism"),
        ('{"a": 1,\n"a": 2}', "defined twice"),
        ('{\n"a": 1,}', "line 2"),
        ('{"a": NaN}', "NaN"),
        ("[" * 10**5, "nests"),
    ],
    ids=range(6),
)
def test_broken_json(text, cause):
    with pytest.raises(workbench.InputError, match=cause):
        loads(text)


def test_a_character_that_only_looks_right_is_named():
    with pytest.raises(workbench.InputError, match=r"line 1, column 11 .* U\+00A0 NO-BREAK SPACE"):
        loads('{"points":\u00a0{}}')


def test_a_huge_file_is_refused(tmp_path):
    with (tmp_path / "huge.mech").open("wb") as file:
        file.truncate(60_000_000)
    with pytest.raises(workbench.InputError, match="50 MB"):
        workbench.load(tmp_path / "huge.mech")


def paths_in(value, path=()):
    entries = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [found for key, item in entries for found in [(*path, key), *paths_in(item, (*path, key))]]


JUNK = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.sampled_from(["", "A", "O", "ground", "crank", "t", "1/0"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["type", "points", "x"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@given(st.sampled_from(workbench_resources.examples()), st.data(), JUNK)
def test_any_damage_gives_a_motion_or_a_clear_error(path, draw, junk):
    data = holder = json.loads(path.read_text(encoding="utf-8"))
    *outer, last = draw.draw(st.sampled_from(paths_in(data)))
    for key in outer:
        holder = holder[key]
    holder[last] = junk
    try:
        assert len(workbench.solve(loads(json.dumps(data)), 3)["t"]) <= 3
    except workbench.WorkbenchError as error:
        assert str(error)


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    workbench.save(four_bar(), tmp_path / "a.mech")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(workbench.InputError, match="No space left"):
        workbench.save(four_bar(crank=50), tmp_path / "a.mech")
    assert workbench.load(tmp_path / "a.mech") == four_bar()
    assert list(tmp_path.iterdir()) == [tmp_path / "a.mech"]


@pytest.mark.parametrize("path", sorted(Path(__file__).parents[1].glob("files/version-*.mech")), ids=lambda p: p.stem)
def test_a_file_of_every_format_version_opens_whole(path):
    saved = json.loads(path.read_text(encoding="utf-8"))
    assert workbench.to_data(workbench.load(path)) == saved

import re
import shutil
import subprocess

import ezdxf
import ezdxf.bbox
import pytest

import workbench
from linkages import document, four_bar, meet
from workbench.model.document import Item
from workbench.model.edits.values import rename


def exported(mechanism, tmp_path, **options):
    workbench.export(mechanism, tmp_path / "out.dxf", **options)
    return ezdxf.readfile(tmp_path / "out.dxf")


@pytest.mark.parametrize(("unit", "code"), [("in", 1), ("mm", 4), ("cm", 5), ("m", 6)])
def test_units_are_declared_and_not_converted(unit, code, tmp_path):
    dxf = exported(four_bar(length_unit=unit), tmp_path, time=0.25)
    assert dxf.header["$INSUNITS"] == code
    pins = [complex(*circle.dxf.center.vec2) for circle in dxf.modelspace().query("CIRCLE")]
    assert pins == pytest.approx([0, 400, 100j, meet(100j, 350, 400, 300)])


def test_a_bar_has_true_round_ends(tmp_path):
    space = exported(document({"A": 0, "B": 320}, "", {"bar": "AB"}), tmp_path).modelspace()
    (outline,) = space.query('LWPOLYLINE[layer=="LINKS"]')
    arcs = [part for part in outline.virtual_entities() if part.dxftype() == "ARC"]
    assert [complex(*arc.dxf.center.vec2) for arc in arcs] == pytest.approx([0, 320])
    assert ezdxf.bbox.extents([outline]).size.x == pytest.approx(320 + 2 * arcs[0].dxf.radius)


@pytest.mark.parametrize(("name", "written"), [("Ø ñ 点", "Ø ñ 点"), ("50%%d", "50%%%%%%d"), ("a\nb", "a b")])
def test_a_name_stays_text(name, written, tmp_path):
    dxf = exported(rename(four_bar(), Item("points", "B"), name), tmp_path)
    assert written in [text.dxf.text for text in dxf.modelspace().query("TEXT")]


@pytest.mark.parametrize("r12", [False, True])
def test_an_assembly_drawing_has_real_dimensions_a_table_and_a_title(r12, tmp_path):
    dxf = exported(four_bar(start=60, coupler=350.25, title="Wiper"), tmp_path, sheet="assembly", poses=3, r12=r12)
    space, dimensions = dxf.modelspace(), dxf.modelspace().query("DIMENSION")
    assert dxf.dxfversion == ("AC1009" if r12 else "AC1024")
    assert sorted(d.get_measurement() for d in dimensions) == pytest.approx([100, 300, 350.25, 400])
    printed = {e.plain_text() for d in dimensions for e in d.virtual_entities() if e.dxftype() in ("TEXT", "MTEXT")}
    assert printed == {"100", "300", "350.25", "400"}
    assert {"coupler", "350.25"} <= {text.dxf.text for text in space.query('TEXT[layer=="TABLE"]')}
    assert {"Wiper", "1:4", "mm"} <= {text.dxf.text for text in space.query('TEXT[layer=="TITLE"]')}
    assert len(space.query('*[layer=="POSES"]')) == 2 * 3
    assert not (r12 and space.query("LWPOLYLINE MTEXT"))


@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="GDAL's ogrinfo is not installed")
@pytest.mark.parametrize("r12", [False, True])
@pytest.mark.parametrize("sheet", ["assembly", "cutting"])
def test_a_second_reader_agrees_on_the_extents(sheet, r12, tmp_path):
    header = exported(four_bar(start=60), tmp_path, sheet=sheet, r12=r12).header
    report = subprocess.check_output(["ogrinfo", "-al", "-so", tmp_path / "out.dxf"], text=True)
    theirs = [float(number) for number in re.findall(r"-?[\d.]+", re.search("Extent: (.*)", report)[1])]
    assert theirs == pytest.approx(
        [*header["$EXTMIN"][:2], *header["$EXTMAX"][:2]], abs=0.02
    )  # it draws arcs as chords


@pytest.mark.parametrize("sheet", ["assembly", "cutting"])
def test_our_own_words_are_in_every_cad_font(sheet, tmp_path):
    texts = [text.dxf.text for text in exported(four_bar(), tmp_path, sheet=sheet).modelspace().query("TEXT")]
    assert "coupler" in texts
    assert [text for text in texts if not text.isascii()] == []

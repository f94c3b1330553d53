import os
import shutil
import subprocess
import sys
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageSequence
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import workbench
from linkages import four_bar, ramp
from workbench import exporting
from workbench.drawing.shapes import Drawing, Path, Style
from workbench.ui.pictures.offscreen import paint_drawing

pytestmark = pytest.mark.usefixtures("qapp")


def block(width, height, unit="mm", corner=1e7 + 0j):
    corners = [corner + offset for offset in (0, width, complex(width, height), 1j * height)]
    return Drawing([Path(corners, Style("A", None, "#ff0000"), closed=True)], unit)


def pixels(image):
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., 2::-1]


def red_box(rgb):
    """Left, top, width and height."""
    rows, columns = np.nonzero((rgb[..., 0] > 200) & (rgb[..., 1] < 128))
    return columns.min(), rows.min(), np.ptp(columns) + 1, np.ptp(rows) + 1


def canvas(width, height):
    image = QImage(round(width), round(height), QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    return image


def test_an_svg_has_the_true_size(tmp_path):
    exporting.write_drawing(block(4, 2, "in"), tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    image = canvas(*(10 * float(root.get(side).removesuffix("mm")) for side in ("width", "height")))
    with QPainter(image) as painter:
        QSvgRenderer(str(tmp_path / "a.svg")).render(painter)
    assert red_box(pixels(image))[2:] == pytest.approx((1016, 508), abs=2)


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler's pdftoppm is not installed")
def test_a_pdf_is_at_the_scale_that_it_states(tmp_path):
    exporting.write_drawing(block(1.2, 0.5, "m"), tmp_path / "a.pdf")
    subprocess.run(["pdftoppm", "-r", "127", "-png", "-singlefile", tmp_path / "a.pdf", tmp_path / "a"], check=True)
    assert "1:5" in subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"], text=True)
    with Image.open(tmp_path / "a.png") as page:  # at five pixels a millimetre
        assert (*page.size, *red_box(np.asarray(page))[2:]) == pytest.approx((1485, 1050, 1200, 500), abs=2)


def test_a_drawing_is_painted_within_its_rectangle():
    image = canvas(300, 300)
    with QPainter(image) as painter:
        painter.translate(10, 20)
        paint_drawing(painter, block(4, 2), QRectF(50, 50, 200, 200))
        assert painter.transform().dx() == 10
    assert red_box(pixels(image)) == pytest.approx((60, 120, 200, 100), abs=1)


def test_a_title_and_a_name_stay_text_in_an_svg(tmp_path):
    workbench.export(four_bar(title="<b>&\x01"), tmp_path / "a.svg", sheet="assembly")
    assert "<b>&" in [text.strip() for text in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()]


@pytest.mark.parametrize(("law", "count"), [(ramp(0, 360), 10), (ramp(0, 90), 20)])
def test_a_gif_plays_a_cycle_once_and_a_stroke_there_and_back(law, count, tmp_path):
    workbench.export(four_bar(law=law), tmp_path / "a.gif", seconds=0.4)
    with Image.open(tmp_path / "a.gif") as gif:
        frames = [(frame.info["duration"], frame.convert("RGB").tobytes()) for frame in ImageSequence.Iterator(gif)]
    assert [delay for delay, _ in frames] == [40] * count
    assert (frames[1] == frames[-1]) == (count == 20)


@pytest.mark.skipif(not shutil.which("ffprobe"), reason="needs FFmpeg")
def test_an_mp4(tmp_path):
    video = tmp_path / "-a: 100%d.mp4"  # nothing in a name is an option, a protocol or a pattern
    workbench.export(four_bar(), video, seconds=0.2)
    asked = "-v error -count_frames -show_entries stream=pix_fmt,r_frame_rate,nb_read_frames -of csv=p=0"
    assert subprocess.check_output(["ffprobe", *asked.split(), video], text=True).strip() == "yuv420p,25/1,5"


@pytest.mark.skipif(os.name != "posix", reason="the stand-in is a shell script")
@pytest.mark.parametrize("status", [0, 1])
def test_a_failure_of_the_extras_encoder_is_reported_and_spares_the_old_video(monkeypatch, tmp_path, status):
    encoder, video = tmp_path / "encoder", tmp_path / "a.mp4"
    encoder.write_text(f"#!/bin/sh\necho No space left on device >&2\nexit {status}\n")
    encoder.chmod(0o755)
    video.write_text("old")
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", SimpleNamespace(get_ffmpeg_exe=lambda: encoder))
    with pytest.raises(workbench.InputError, match="No space left on device"):
        workbench.export(four_bar(), video, seconds=0.2)
    assert video.read_text() == "old"
    assert set(tmp_path.iterdir()) == {encoder, video}


def test_mp4_without_an_encoder_says_what_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    with pytest.raises(workbench.InputError, match="pip install imageio-ffmpeg"):
        workbench.export(four_bar(), tmp_path / "a.mp4", seconds=0.2)
    assert not list(tmp_path.iterdir())


def test_the_command_needs_no_screen(tmp_path):
    workbench.save(four_bar(), tmp_path / "a.mech")
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([sys.executable, "-m", "workbench", "export", "a.mech", "a.png"], cwd=tmp_path, env=bare, check=True)
    with Image.open(tmp_path / "a.png") as image:
        assert max(image.size) == 2400


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("a.dxf --kerf 1", "--kerf needs --sheet cutting"),
        ("a.svg --r12", "no bearing on a .svg"),
        ("a.dxf --sheet cut", "the sheets are"),
        ("a.dxf --sheet cutting --width 5 --pin 6", "less than the link's width, 5 mm"),
        ("a.dxf --sheet cutting --kerf nan", "the kerf"),
        ("a.dxf --sheet cutting --width nan", "width"),
        ("a.dxf --sheet cutting --stock-width 10", "more than the stock's 10 mm"),
        ("a.dxf --sheet assembly --poses 0", "from 1 to"),
        ("a.pdf --scale 1:1 --paper a4", "does not fit on A4; 1:2 does"),
        ("a.pdf --scale big", "written like 1:5"),
        ("a.gif --seconds 1000", "0.2 to 60 s"),
    ],
)
def test_bad_options_are_refused(arguments, cause, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    workbench.save(four_bar(), "a.mech")
    status, _, err = run("export", "a.mech", *arguments.split())
    assert (status, len(list(tmp_path.iterdir()))) == (2, 1)
    assert cause in err

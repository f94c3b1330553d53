"""A film as GIF, and through FFmpeg as MP4."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from subprocess import PIPE, Popen
from tempfile import TemporaryFile

from PIL import Image

from workbench.drawing.film import Film
from workbench.errors import InputError
from workbench.progress import checkpoint
from workbench.ui.pictures.stills import picture

_GIF_PIXELS, _MP4_PIXELS = 720, 1280
_PALETTE_FRAMES = 6


def write_gif(film: Film, path: Path) -> None:
    """All frames share one palette, so that colours do not flicker and only what moves is stored."""
    count = len(film.poses)
    samples = [_picture(film, k * count // _PALETTE_FRAMES, _GIF_PIXELS) for k in range(_PALETTE_FRAMES)]
    strip = Image.new("RGB", (samples[0].width, samples[0].height * len(samples)))
    for row, sample in enumerate(samples):
        strip.paste(sample, (0, row * sample.height))
    palette = strip.quantize(128, Image.Quantize.MAXCOVERAGE)
    frames = (_in_colours(image, palette) for image in _pictures(film, _GIF_PIXELS))
    # A GIF counts in hundredths of a second; rounding each frame's end keeps the whole to time.
    delays = [10 * (round(100 * (k + 1) / film.rate) - round(100 * k / film.rate)) for k in range(count)]
    next(frames).save(path, "GIF", save_all=True, append_images=frames, duration=delays if count > 1 else 0, loop=0)


def _in_colours(image: Image.Image, palette: Image.Image) -> Image.Image:
    return image.quantize(palette=palette, dither=Image.Dither.NONE)


def write_mp4(film: Film, path: Path) -> None:
    program = _ffmpeg()
    pictures = _pictures(film, _MP4_PIXELS)
    first = next(pictures)
    source = f"-f rawvideo -pix_fmt rgb24 -s {first.width}x{first.height} -r {film.rate} -i -"
    # Players want 4:2:0 colour, which needs even sides. The quality is for builds that have no H.264.
    video = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white -pix_fmt yuv420p -q:v 2 -f mp4"
    command = [program, "-y", "-loglevel", "error", *source.split(), *video.split(), f"file:{path}"]
    path.touch()  # a folder that cannot be written to is reported as for any other file
    with TemporaryFile() as complaints:  # a pipe that nobody reads could fill, and stall it
        with suppress(BrokenPipeError), Popen(command, stdin=PIPE, stderr=complaints) as encoder:
            assert encoder.stdin is not None
            for image in chain([first], pictures):
                encoder.stdin.write(image.tobytes())
        complaints.seek(0)
        complaint = complaints.readline().decode(errors="replace").strip()
    if encoder.returncode or complaint:  # some versions exit with 0 from a full disk
        raise InputError(f"FFmpeg could not write the video: {complaint or 'it stopped without a reason'}")


def _ffmpeg() -> str:
    """The system's own FFmpeg, or else the copy that the `video` extra brings."""
    if program := shutil.which("ffmpeg"):
        return program
    try:
        import imageio_ffmpeg
    except ImportError:
        raise InputError("MP4 needs FFmpeg: install it on your system, or pip install imageio-ffmpeg") from None
    return str(imageio_ffmpeg.get_ffmpeg_exe())


def _pictures(film: Film, pixels: int) -> Iterator[Image.Image]:
    for number in range(len(film.poses)):
        checkpoint(number / len(film.poses))
        yield _picture(film, number, pixels)


def _picture(film: Film, number: int, pixels: int) -> Image.Image:
    return picture(film.frame(number), pixels, pixels / 700)

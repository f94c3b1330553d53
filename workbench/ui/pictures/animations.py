"""A film as GIF, and, with the `video` extra, as MP4."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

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
    try:
        import imageio_ffmpeg
    except ImportError:
        raise InputError("MP4 needs an extra package: pip install imageio-ffmpeg") from None
    pictures = _pictures(film, _MP4_PIXELS)
    first = next(pictures)
    path.touch()  # the encoder would not say why it cannot
    encoder = imageio_ffmpeg.write_frames(str(path), first.size, fps=film.rate, quality=7, macro_block_size=2)
    encoder.send(None)
    try:
        for image in chain([first], pictures):
            encoder.send(image.tobytes())
    finally:
        encoder.close()


def _pictures(film: Film, pixels: int) -> Iterator[Image.Image]:
    for number in range(len(film.poses)):
        checkpoint(number / len(film.poses))
        yield _picture(film, number, pixels)


def _picture(film: Film, number: int, pixels: int) -> Image.Image:
    return picture(film.frame(number), pixels, pixels / 700)

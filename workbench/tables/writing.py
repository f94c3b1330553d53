"""Writing tables so that a spreadsheet reads numbers as numbers, and users' names as text."""

import csv
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import TextIO, cast

import numpy as np

from workbench.arrays import Floats
from workbench.progress import checkpoint
from workbench.storage import replacing

Cell = str | float | None

_ROWS_AT_ONCE = 2000
_BYTES_IN_MEMORY = 50_000_000


def inert(text: str) -> str:
    """Text that no spreadsheet will run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text


def heading(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def write_rows(stream: TextIO, rows: Iterable[Sequence[Cell]], delimiter: str = ",") -> None:
    """What is not determined is an empty cell."""
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(map(_cells, rows))


def _cells(row: Sequence[Cell]) -> list[Cell]:
    return [inert(c) if isinstance(c, str) else c if c is not None and math.isfinite(c) else None for c in row]


def channel_rows(channels: Mapping[str, Floats], units: Mapping[str, str]) -> Iterable[Sequence[Cell]]:
    """A heading, then a row a frame."""
    yield [heading(name, units[name]) for name in channels]
    columns = list(channels.values())
    frames = len(columns[0]) if columns else 0
    for first in range(0, frames, _ROWS_AT_ONCE):
        checkpoint(first / frames)
        yield from np.column_stack([column[first : first + _ROWS_AT_ONCE] for column in columns]).tolist()


def save_csv(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    """Excel reads UTF-8 only after a byte-order mark, which other programs need not meet in a plain ASCII file."""
    with (
        replacing(path) as scratch,
        SpooledTemporaryFile(_BYTES_IN_MEMORY, "w+", encoding="utf-8", errors="replace", newline="") as text,
    ):
        write_rows(cast(TextIO, text), rows)
        text.seek(0)
        encoding = "utf-8" if all(line.isascii() for line in text) else "utf-8-sig"
        text.seek(0)
        with scratch.open("w", encoding=encoding, newline="") as file:
            file.writelines(text)

#!/usr/bin/env python3
"""Run Mechanism Workbench from this checkout, setting it up on first use.

    python3 packaging/start.py [ARGS]        the same as `workbench [ARGS]`
    python3 packaging/start.py test [ARGS]   run the tests, with no screen; ARGS go to pytest

It needs only Python's standard library. Its own messages go to standard error.
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
PAINTED = (".svg", ".pdf", ".png", ".gif", ".mp4")

# What Qt needs of a Linux system: each package manager's command, its packages for any use of Qt, and for a window.
QT_PACKAGES = {
    "apt-get": (
        "apt-get install -y",
        "libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0 fonts-dejavu-core",
        "libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1 libxkbcommon-x11-0 libxcb-image0 "
        "libxcb-render-util0 libxcb-util1",
    ),
    "dnf": (
        "dnf install -y",
        "mesa-libEGL mesa-libGL glib2 fontconfig dbus-libs libxkbcommon dejavu-sans-fonts",
        "xcb-util-cursor xcb-util-wm xcb-util-keysyms xcb-util-image xcb-util-renderutil libxkbcommon-x11",
    ),
    "pacman": (
        "pacman -S --needed --noconfirm",
        "libglvnd glib2 fontconfig dbus libxkbcommon ttf-dejavu",
        "xcb-util-cursor xcb-util-wm xcb-util-keysyms xcb-util-image xcb-util-renderutil libxkbcommon-x11",
    ),
}
# Loading the libraries directly fails with an error, where starting Qt without them would abort.
QT_PROBE = """
import ctypes, pathlib, sys, PySide6.QtWidgets
for platform in sys.argv[1:]:
    ctypes.CDLL(str(pathlib.Path(PySide6.__file__).parent / f"Qt/plugins/platforms/libq{platform}.so"))
"""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: object, quietly: bool = False) -> bool:
    sink = subprocess.DEVNULL if quietly else sys.stderr
    try:
        return subprocess.run([str(word) for word in command], stdout=sink, stderr=sink).returncode == 0
    except OSError:
        return False


def install(extras: str) -> None:
    """Install the project, unless it has been since pyproject.toml last changed or the checkout moved."""
    stamp = ENVIRONMENT / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not succeeds(PYTHON, "-m", "pip", "--version", quietly=True):
        say(f"Making a virtual environment in {ENVIRONMENT} ...")
        if not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
            sys.exit("That failed. On Debian and Ubuntu, first run: sudo apt-get install python3-venv")
    say("Installing Mechanism Workbench and its libraries. This takes a few minutes, once ...")
    options = ["--disable-pip-version-check", "--prefer-binary"]
    if not succeeds(PYTHON, "-m", "pip", "install", *options, "--editable", f"{ROOT}{extras}"):
        sys.exit("The installation failed; pip's message above says why. Running this again resumes it.")
    say("Preparing the solver ...")
    succeeds(PYTHON, "-m", "workbench.solver.warm_up")
    stamp.write_text(wanted)


def provide_qt_libraries(for_window: bool) -> None:
    stamp = ENVIRONMENT / ("qt-window" if for_window else "qt")
    if sys.platform != "linux" or stamp.exists():
        return
    probe = (PYTHON, "-c", QT_PROBE, "xcb" if for_window else "offscreen")
    if not succeeds(*probe, quietly=True):
        manager = next(filter(shutil.which, QT_PACKAGES), None)
        if manager is None:
            succeeds(*probe)
            sys.exit("Qt needs the system library named above. Install it with your package manager.")
        command, base, window = QT_PACKAGES[manager]
        line = f"{command} {base} {window if for_window else ''}".split()
        as_root = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
        if succeeds(*as_root, "true", quietly=True):
            say("Installing the system libraries that Qt needs ...")
            if manager == "apt-get":
                succeeds(*as_root, manager, "update")
            succeeds(*as_root, *line)
        if not succeeds(*probe, quietly=True):
            sys.exit(f"Qt needs some system libraries. Install them with:\n\n    sudo {' '.join(line)}\n")
    stamp.touch()


def opens_window(arguments: "list[str]") -> bool:
    return not arguments or arguments[0] == "open" or (len(arguments) == 1 and Path(arguments[0]).is_file())


def paints(arguments: "list[str]") -> bool:
    """Whether a command names a file that Qt paints."""
    return any(argument.lower().endswith(PAINTED) for argument in arguments)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Mechanism Workbench needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    if arguments[:1] == ["test"]:
        install("[test]")
        provide_qt_libraries(for_window=False)
        screenless = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
        return subprocess.run([str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT, env=screenless).returncode
    install("")
    if opens_window(arguments):
        provide_qt_libraries(for_window=True)
    elif paints(arguments):
        provide_qt_libraries(for_window=False)
    return subprocess.run([str(PYTHON), "-P", "-m", "workbench", *arguments]).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

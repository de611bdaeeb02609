"""Set up Flow Shop Planner in .venv if need be, then open its window, test it or bundle it.

    python packaging/start.py [FILE]
    python packaging/start.py test [PYTEST ARGUMENTS]
    python packaging/start.py bundle

It needs only the standard library.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
COMMANDS = {
    "test": ("requirements-dev.txt", ["-m", "pytest"]),
    "bundle": ("requirements-bundle.txt", ["packaging/bundle.py"]),
}

# What Qt needs on Linux, by package manager: always, and for a window on X11.
QT_PACKAGES = {
    "apt-get install": (
        "libegl1 libgl1 libglib2.0-0 libxkbcommon0 libdbus-1-3 libfontconfig1",
        "libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 "
        "libxcb-render-util0 libxcb-shape0 libxcb-xkb1 libxkbcommon-x11-0",
    ),
    "dnf install": (
        "libglvnd-egl libglvnd-glx glib2 libxkbcommon dbus-libs fontconfig",
        "xcb-util-cursor xcb-util-wm xcb-util-image xcb-util-keysyms xcb-util-renderutil "
        "libxkbcommon-x11",
    ),
}


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Flow Shop Planner needs Python 3.11 or newer.")
    command = arguments[0] if arguments and arguments[0] in COMMANDS else None
    make_environment()
    install("requirements.txt")
    check_qt(needs_screen=command is None)
    if command is None:
        return subprocess.call([str(PYTHON), "-m", "flowshop_gui", *arguments])
    pins, program = COMMANDS[command]
    install(pins)
    return subprocess.call([str(PYTHON), *program, *arguments[1:]], cwd=ROOT)


def make_environment() -> None:
    if PYTHON.exists() and succeeds([str(PYTHON), "-c", "import pip"]):
        return
    print(f"Creating {VENV}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(
            "Python could not create it. On Debian or Ubuntu: sudo apt-get install python3-venv"
        )


def install(name: str) -> None:
    """Install a file of pinned versions and the project, unless neither has changed or moved."""
    pins, stamp = ROOT / "packaging" / name, VENV / f"{name}.installed"
    state = pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    digest = hashlib.sha256(state).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing packaging/{name}. This takes a minute or two, once.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = ["--editable", str(ROOT)]
    if subprocess.call([*pip, "--requirement", str(pins), *project]):
        sys.exit("The installation failed; see above. Run this command again to retry.")
    stamp.write_text(digest)


def check_qt(needs_screen: bool) -> None:
    """Qt aborts the process when a library is missing, so it is tried in one of its own."""
    if not sys.platform.startswith("linux"):
        return
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if needs_screen and not any(os.environ.get(name) for name in screens):
        sys.exit(f"There is no display to open a window on. Try {VENV / 'bin/flowshop'} --help")
    platform = [] if needs_screen else ["-platform", "offscreen"]
    trial = f"from PySide6.QtWidgets import QApplication; QApplication({['qt', *platform]})"
    outcome = subprocess.run([str(PYTHON), "-c", trial], capture_output=True, text=True)
    if outcome.returncode:
        commands = [
            f"    sudo {manager} {' '.join(groups if needs_screen else groups[:1])}"
            for manager, groups in QT_PACKAGES.items()
        ]
        advice = "Qt cannot load. Install its system packages, on Debian and Ubuntu or on Fedora:"
        sys.exit("\n".join([outcome.stderr.strip()[-600:], "", advice, *commands]))


def succeeds(command: "list[str]") -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

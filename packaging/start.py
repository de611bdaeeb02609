"""Set up Flow Shop Planner in .venv if need be, then open its window, test it or bundle it.

    python packaging/start.py [FILE]
    python packaging/start.py test [PYTEST ARGUMENTS]
    python packaging/start.py bundle

It needs only the standard library, and keeps to the syntax of Python 3.6 so as to refuse that too.
"""

import hashlib
import io
import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# The oldest and the newest Python 3 for which every pinned version has a wheel.
PYTHONS = {
    ("Windows", "amd64"): (11, 15),
    ("Windows", "arm64"): (12, 14),
    ("Darwin", "arm64"): (11, 15),
    ("Darwin", "x86_64"): (11, 13),
    ("Linux", "x86_64"): (11, 15),
    ("Linux", "aarch64"): (11, 15),
}
# The oldest system for PySide6's wheels, and how to name it.
SYSTEMS = {
    "Windows": ((10, 0, 17763), "Windows 10 version 1809"),
    "Darwin": ((14,), "macOS 14"),
    "Linux x86_64": ((2, 34), "a Linux with glibc 2.34, such as Debian 12 or Ubuntu 22.04,"),
    "Linux aarch64": ((2, 39), "a Linux with glibc 2.39, such as Debian 13 or Ubuntu 24.04,"),
}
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
    """Install what is missing, run what the arguments ask for, and return its exit status."""
    need = unmet_need(*this_computer())
    if need:
        sys.exit(f"Flow Shop Planner needs {need}.")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows gives a pipe the local code page, which may lack the letters of this folder.
        sys.stdout.reconfigure(errors="backslashreplace")
    command = arguments[0] if arguments and arguments[0] in COMMANDS else None
    make_environment()
    is_new = install("requirements.txt")
    check_qt(needs_screen=command is None)
    # Later, the window compiles by itself what is missing. Tests would each do so, side by side.
    if command == "test" or (command is None and is_new):
        subprocess.call([str(PYTHON), "-m", "flowshop_gui", "--compile", "all"], cwd=ROOT)
    if command is None:
        return subprocess.call([str(PYTHON), "-m", "flowshop_gui", *arguments])
    pins, program = COMMANDS[command]
    install(pins)
    return subprocess.call([str(PYTHON), *program, *arguments[1:]], cwd=ROOT)


def this_computer() -> "tuple[str, str, str, int]":
    """Return the system, Python's processor, the system's version and Python's minor version.

    The last is 0 for a kind of Python that has no wheels.
    """
    system, processor = platform.system(), platform.machine()
    if system == "Windows":
        processor, release = sysconfig.get_platform().replace("win-", ""), platform.version()
    elif system == "Darwin":
        # platform.mac_ver() says 10.16 in a Python that was built for macOS 10.
        asked = subprocess.run(["sw_vers", "-productVersion"], capture_output=True, text=True)
        release = asked.stdout.strip()
    else:
        library, release = platform.libc_ver()
        release = release if library == "glibc" else ""
    is_usual = sys.implementation.name == "cpython" and sys.maxsize > 2**32
    is_usual = is_usual and not sysconfig.get_config_var("Py_GIL_DISABLED")
    return system, processor, release, sys.version_info[1] if is_usual else 0


def unmet_need(system: str, processor: str, release: str, python: int) -> "str | None":
    """Return what this computer lacks for the pinned wheels, or None.

    Without wheels, pip would fail with a message that no planner can act on.
    """
    if (system, processor) == ("Windows", "win32"):
        processor, python = "amd64", 0
    if (system, processor) not in PYTHONS:
        return "64-bit Windows, macOS or Linux, on an x86 or ARM processor"
    oldest_system, name = SYSTEMS.get(system) or SYSTEMS[f"{system} {processor}"]
    if tuple(int(number) for number in release.split(".") if number.isdigit()) < oldest_system:
        return f"{name} or newer"
    oldest, newest = PYTHONS[system, processor]
    if not oldest <= python <= newest:
        return (
            f"Python 3.{oldest} to 3.{newest} on this computer: install the standard 64-bit "
            f"Python 3.{newest} from python.org, and run this command with it"
        )
    return None


def make_environment() -> None:
    """Create .venv, unless there is one that works."""
    if PYTHON.exists() and succeeds([str(PYTHON), "-c", "import pip"]):
        return
    print(f"Creating {VENV}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(
            "Python could not create it. On Debian or Ubuntu: sudo apt-get install python3-venv"
        )


def install(name: str) -> bool:
    """Install a file of pinned versions and the project, and return whether that was needed."""
    pins, stamp = ROOT / "packaging" / name, VENV / f"{name}.installed"
    state = pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    digest = hashlib.sha256(state).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return False
    print(f"Installing packaging/{name}. This takes a minute or two, once.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = ["--editable", str(ROOT)]
    failed = subprocess.call([*pip, "--only-binary", ":all:", "--requirement", str(pins), *project])
    escape_project_path(VENV)
    if failed:
        sys.exit("The installation failed; see above. Run this command again to retry.")
    stamp.write_text(digest)
    return True


def escape_project_path(environment: Path) -> None:
    """Rewrite the .pth file that names the project's folder, so that it is plain ASCII.

    pip writes it as UTF-8. Before 3.12.4 Python reads it in the local code page, so with Chinese in
    the path it misses the project, or cannot start at all.
    """
    for packages in ("Lib/site-packages", "lib/python*/site-packages"):
        for file in environment.glob(f"{packages}/*flowshop_planner.pth"):
            text = file.read_text("utf-8")
            if not text.isascii():
                file.write_text(f"import sys; sys.path.extend({text.splitlines()!a})\n", "ascii")


def check_qt(needs_screen: bool) -> None:
    """Exit with the packages to install if Qt cannot load on this Linux.

    Qt aborts the process when a library is missing, so it is tried in one of its own.
    """
    if not sys.platform.startswith("linux"):
        return
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if needs_screen and not any(os.environ.get(name) for name in screens):
        sys.exit(f"There is no display to open a window on. Try {VENV / 'bin/flowshop'} --help")
    options = [] if needs_screen else ["-platform", "offscreen"]
    trial = f"from PySide6.QtWidgets import QApplication; QApplication({['qt', *options]})"
    outcome = subprocess.run([str(PYTHON), "-c", trial], capture_output=True, text=True)
    if outcome.returncode:
        commands = [
            f"    sudo {manager} {' '.join(groups if needs_screen else groups[:1])}"
            for manager, groups in QT_PACKAGES.items()
        ]
        advice = "Qt cannot load. Install its system packages, on Debian and Ubuntu or on Fedora:"
        sys.exit("\n".join([outcome.stderr.strip()[-600:], "", advice, *commands]))


def succeeds(command: "list[str]") -> bool:
    """Run a command silently, and return whether it succeeded."""
    return subprocess.run(command, capture_output=True).returncode == 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

"""Build the one-folder bundle in dist/. Run it as `python packaging/start.py bundle`."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from notices import notices, system_library_notices
from processors import host_features, runnable, settings_for
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from solver.cli.terminal import patient_streams
from solver.model.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD = ROOT / "build"
ICON = ROOT / "resources" / "icons" / "flowshop-planner.svg"
NOTICES = "THIRD-PARTY-NOTICES.txt"
FILLED_CACHE = """
from solver.simulation.jit import cache_folder
from solver.planning.warm_up import missing_parts
assert not missing_parts(), missing_parts()
print(cache_folder().name)
"""


def main() -> None:
    """Compile the kernels, build the bundle, add its notices and docs, and check it."""
    folder = ROOT / "dist" / f"flowshop-planner-{VERSION}"
    BUILD.mkdir(exist_ok=True)
    render_icon(BUILD / "icon.png")
    (BUILD / NOTICES).write_text("\n\n".join(notices()), "utf-8")
    levels = runnable(host_features())  # compiling runs the kernels
    compile_for(levels, BUILD / "compiled")
    recipe = ["--noconfirm", "--log-level", "WARN", str(HERE / "flowshop-planner.spec")]
    run([sys.executable, "-m", "PyInstaller", *recipe], FLOWSHOP_VERSION=VERSION)
    (folder / NOTICES).write_text(
        "\n\n".join([*notices(), *system_library_notices(folder)]), "utf-8"
    )
    shutil.copytree(ROOT / "docs", folder / "docs")
    if sys.platform.startswith("linux"):
        for file in (ICON, HERE / "flowshop-planner.desktop", HERE / "add-to-menu.sh"):
            shutil.copy(file, folder)
    if levels:
        check_that_nothing_compiles(folder / "flowshop")
    print(f"Built {folder}, with kernels for {', '.join(levels) or 'no processor'}")


def compile_for(levels: list[str], target: Path) -> None:
    """Compile the kernels for each level of processor, and copy them into `target`.

    They go through a cache that stays, so that the next build need not compile again.
    """
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir()
    for level in levels:
        settings = settings_for(level) | {"NUMBA_CACHE_DIR": str(BUILD / "cache")}
        print(f"Compiling the optimiser for {level}", flush=True)
        run([sys.executable, "-m", "flowshop_gui", "--compile", "all"], **settings)
        name = run([sys.executable, "-c", FILLED_CACHE], **settings).decode().strip()
        shutil.copytree(BUILD / "cache" / name, target / name)


def check_that_nothing_compiles(program: Path) -> None:
    """Plan each example with the bundled program, and exit if it had to compile a kernel."""
    with tempfile.TemporaryDirectory() as cache:
        for example in (ROOT / "resources" / "examples").glob("*.xlsx"):
            run([str(program), "solve", str(example), "--iterations", "1"], NUMBA_CACHE_DIR=cache)
        if compiled := [file.name for file in Path(cache).rglob("*.nbc")]:
            sys.exit(f"The bundle has compiled kernels that it should have had: {compiled}")


def run(command: list[str], **settings: str) -> bytes:
    """Run a command in the project's folder with more environment, and return its output."""
    return subprocess.check_output(command, cwd=ROOT, env=os.environ | settings)


def render_icon(target: Path) -> None:
    """Write the program's icon as a PNG."""
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    image.save(str(target))


if __name__ == "__main__":
    with patient_streams():
        main()

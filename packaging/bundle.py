"""Build the one-folder bundle in dist/. Run it as `python packaging/start.py bundle`."""

import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from solver.model.version import VERSION

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
ICON = ROOT / "resources" / "icons" / "flowshop-planner.svg"
QT_NOTICE = (
    "Qt and PySide6 are used under the GNU Lesser General Public License 3, whose text is below "
    "under pyxlsb. They are separate, unmodified libraries in _internal, which you may replace. "
    "Their source is at https://download.qt.io."
)


def main() -> None:
    build, folder = ROOT / "build", ROOT / "dist" / f"flowshop-planner-{VERSION}"
    build.mkdir(exist_ok=True)
    render_icon(build / "icon.png")
    subprocess.run(
        [
            sys.executable,
            "-m",
            "PyInstaller",
            "--noconfirm",
            "--log-level",
            "WARN",
            HERE / "flowshop-planner.spec",
        ],
        cwd=ROOT,
        env={**os.environ, "FLOWSHOP_VERSION": VERSION, "FLOWSHOP_ICON": str(build / "icon.png")},
        check=True,
    )
    (folder / "THIRD-PARTY-NOTICES.txt").write_text("\n\n".join(notices(folder)), "utf-8")
    shutil.copytree(ROOT / "docs", folder / "docs")
    if sys.platform.startswith("linux"):
        for file in (ICON, HERE / "flowshop-planner.desktop", HERE / "add-to-menu.sh"):
            shutil.copy(file, folder)
    print(f"Built {folder}")


def render_icon(target: Path) -> None:
    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    image.save(str(target))


def notices(folder: Path) -> Iterator[str]:
    yield f"Flow Shop Planner {VERSION} includes the software below.\n\n{QT_NOTICE}"
    yield heading(f"Python {sys.version.split()[0]}")
    for place in (sysconfig.get_path("stdlib"), sys.base_prefix):
        yield from (file.read_text("utf-8") for file in Path(place).glob("LICENSE.txt"))
    pinned = [line.split("==")[0] for line in (HERE / "requirements.txt").read_text().split()]
    for package in map(metadata.distribution, [*pinned, "pyinstaller"]):
        about = package.metadata
        licence = (
            about.get_all("License-Expression") or about.get_all("License") or ["see below"]
        )[0]
        yield heading(f"{package.name} {package.version}: {licence.splitlines()[0]}")
        for file in package.files or ():
            if file.name.upper().startswith(("LICEN", "COPYING", "NOTICE")) and "dist-info" in str(
                file
            ):
                yield file.read_binary().decode("utf-8", "replace")
    yield from system_library_notices(folder)


def system_library_notices(folder: Path) -> Iterator[str]:
    """On Debian and Ubuntu, the notices of the system libraries that PyInstaller has copied."""
    names = [
        f"*/{file.name}"
        for file in (folder / "_internal").glob("lib*.so*")
        if not file.is_symlink()
    ]
    if names and shutil.which("dpkg-query"):
        owners = subprocess.run(["dpkg-query", "-S", *names], capture_output=True, text=True).stdout
        for package in sorted({line.split(":")[0] for line in owners.splitlines()}):
            if (file := Path("/usr/share/doc", package, "copyright")).exists():
                yield f"{heading(package)}\n\n{file.read_text('utf-8', 'replace')}"


def heading(title: str) -> str:
    return f"{'=' * 78}\n{title}\n{'=' * 78}"


if __name__ == "__main__":
    main()

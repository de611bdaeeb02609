"""The licences and copyright notices of what the bundle includes."""

import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from solver.model.version import VERSION

HERE = Path(__file__).resolve().parent
LESSER_GPL = (
    "Qt, PySide6 and pyxlsb are used under the GNU Lesser General Public License 3, whose text is "
    "below under pyxlsb. They are separate and unmodified, and you may replace them: they are the "
    "folders PySide6, shiboken6 and pyxlsb in _internal, or on macOS in the application's "
    "Contents/Frameworks. pyxlsb is there as source, and Qt's is at https://download.qt.io."
)


def notices() -> Iterator[str]:
    """Yield the headings and licence texts of Python, the pinned packages and Qt."""
    yield f"Flow Shop Planner {VERSION} includes the software below.\n\n{LESSER_GPL}"
    yield heading(f"Python {sys.version.split()[0]}")
    for place in (sysconfig.get_path("stdlib"), sys.base_prefix):
        yield from (file.read_text("utf-8") for file in Path(place).glob("LICENSE.txt"))
    lines = (HERE / "requirements.txt").read_text().splitlines()
    pinned = dict.fromkeys(line.split("==")[0] for line in lines if "==" in line)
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
    yield heading("Other people's code in Qt")
    yield (HERE / "qt-notices.txt").read_text("utf-8")


def system_library_notices(folder: Path) -> Iterator[str]:
    """Yield the notices of the system libraries in the bundle, on Debian and Ubuntu."""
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
    """Return a title between two rules."""
    return f"{'=' * 78}\n{title}\n{'=' * 78}"

"""Where the shipped files and the user's own data are."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtGui import QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from solver.model.language import later

_PACKAGE = Path(__file__).parents[1]
# Inside the package once installed, and beside it in a checkout.
RESOURCES = next(f / "resources" for f in (_PACKAGE, _PACKAGE.parent) if (f / "resources").is_dir())
EXAMPLES = (
    later("Gearbox shafts (10 jobs)"),
    later("Kitchen cabinets (30 jobs)"),
    later("Circuit boards (100 jobs)"),
    later("Machine shop (40 orders)"),
    later("Sheet metal with shifts (18 jobs)"),
)


def examples() -> list[Path]:
    """Return the paths of the shipped example workbooks."""
    return [RESOURCES / "examples" / f"{name}.xlsx" for name in EXAMPLES]


def data_folder() -> Path:
    """Return the user's folder for the error log and the recovery copies."""
    return Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    )


def application_icon() -> QIcon:
    """Return the program's icon."""
    return _rendered((RESOURCES / "icons" / "flowshop-planner.svg").read_text("utf-8"), 256)


def icon(name: str) -> QIcon:
    """Return a shipped line icon in the theme's text colour."""
    colour = QApplication.palette().color(QPalette.ColorRole.WindowText).name()
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_text("utf-8")
    return _rendered(drawing.replace("currentColor", colour), 80)


def _rendered(drawing: str, size: int) -> QIcon:
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing.encode()).render(painter)
    return QIcon(pixmap)

"""Light and dark colours."""

from dataclasses import dataclass

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from solver.model.language import later

THEMES = {"system": later("As the system"), "light": later("Light"), "dark": later("Dark")}


@dataclass(frozen=True)
class Colours:
    """These are a theme's colours, by what they are used for."""

    paper: str
    ink: str
    faint: str
    grid: str
    closed: str
    accent: str
    danger: str
    danger_fill: str
    warning_fill: str
    info_fill: str
    good_fill: str
    methods: tuple[str, ...]


LIGHT = Colours(
    paper="#ffffff",
    ink="#1d2329",
    faint="#59636e",
    grid="#dfe3e8",
    closed="#c9ced5",
    accent="#1f6fc5",
    danger="#c22f2f",
    danger_fill="#ffdcdc",
    warning_fill="#fff1c7",
    info_fill="#e1eefb",
    good_fill="#dcf2df",
    methods=("#1f6fc5", "#8a4fc7", "#c26a00", "#6b7480"),
)
DARK = Colours(
    paper="#1e2125",
    ink="#e4e7eb",
    faint="#a3acb7",
    grid="#3a4048",
    closed="#484e57",
    accent="#6cb2ff",
    danger="#ff7b7b",
    danger_fill="#5e2626",
    warning_fill="#54451a",
    info_fill="#213b57",
    good_fill="#24452c",
    methods=("#6cb2ff", "#c79bff", "#ffb05c", "#a3acb7"),
)


def colours() -> Colours:
    """Return the light or the dark colours, whichever suit the application's palette."""
    return (
        DARK if QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT
    )


def saved_theme() -> str:
    """Return the theme that was chosen last, or "system"."""
    return str(QSettings().value("theme", "system"))


def apply_saved_theme() -> None:
    """Give the application its style, and the theme that was chosen last."""
    QApplication.setStyle("Fusion")
    choose_theme(saved_theme())


def choose_theme(name: str) -> None:
    """Switch to one of the `THEMES`, and remember the choice."""
    QSettings().setValue("theme", name)
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(schemes.get(name, Qt.ColorScheme.Unknown))
    QApplication.setPalette(QPalette())
    # Some Linux desktops ignore the request.
    if name in schemes and (colours() is DARK) != (name == "dark"):
        palette = _palette(DARK, "#2c3036") if name == "dark" else _palette(LIGHT, "#efefef")
        QApplication.setPalette(palette)
        if name == "dark":
            # Fusion draws outlines a shade darker than the window, where they would vanish.
            palette.setColor(QPalette.ColorRole.Window, QColor(DARK.faint))
            for kind in ("QCheckBox", "QRadioButton", "QSlider"):
                QApplication.setPalette(palette, kind)  # type: ignore[arg-type]


def _palette(scheme: Colours, window: str) -> QPalette:
    palette, role = QPalette(QColor(window), QColor(window)), QPalette.ColorRole
    for text in (role.WindowText, role.Text, role.ButtonText, role.ToolTipText):
        palette.setColor(text, QColor(scheme.ink))
        palette.setColor(QPalette.ColorGroup.Disabled, text, QColor("#808790"))
    for part, colour in {
        role.Base: scheme.paper,
        role.AlternateBase: window,
        role.ToolTipBase: window,
        role.PlaceholderText: scheme.faint,
        role.Highlight: "#2f74c0",
        role.Accent: "#2f74c0",
        role.HighlightedText: "#ffffff",
        role.Link: scheme.accent,
    }.items():
        palette.setColor(part, QColor(colour))
    return palette


def scaled_font(widget: QWidget, factor: float, *, bold: bool = False) -> QFont:
    """Return a widget's font, scaled by a factor."""
    font = QFont(widget.font())
    font.setPointSizeF(font.pointSizeF() * factor)
    font.setBold(bold)
    return font

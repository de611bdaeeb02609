"""Message boxes and file choosers. Their text is never read as HTML."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from solver.model.language import tr

SHOWN_LINES = 10
READABLE = "*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt *.fjs *.hfs"
_ROLES = {
    "cancel": QMessageBox.ButtonRole.RejectRole,
    "discard": QMessageBox.ButtonRole.DestructiveRole,
}


def ask(
    parent: QWidget | None,
    headline: str,
    detail: str,
    answers: Mapping[str, str],
    icon: QMessageBox.Icon = QMessageBox.Icon.Warning,
) -> str:
    """Ask a question with a button for each answer, and return the key of the chosen one.

    Escape gives the last answer, and Enter the first that is harmless.
    """
    lines = detail.splitlines()
    box = QMessageBox(icon, "Flow Shop Planner", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n".join([headline, "", *lines[:SHOWN_LINES]]).strip())
    if len(lines) > SHOWN_LINES:
        box.setDetailedText(detail)
    buttons = {
        key: box.addButton(text, _ROLES.get(key, QMessageBox.ButtonRole.AcceptRole))
        for key, text in answers.items()
    }
    first, last = next(key for key in buttons if key != "discard"), next(reversed(buttons))
    box.setDefaultButton(buttons[first])
    box.setEscapeButton(buttons[last])
    box.exec()
    box.deleteLater()
    return next((key for key, button in buttons.items() if button is box.clickedButton()), last)


def warn(parent: QWidget | None, headline: str, detail: str = "") -> None:
    """Show a warning with an OK button."""
    ask(parent, headline, detail, {"ok": tr("OK")})


def inform(parent: QWidget | None, headline: str, detail: str = "") -> None:
    """Show a message with an OK button."""
    ask(parent, headline, detail, {"ok": tr("OK")}, QMessageBox.Icon.Information)


def choose_files(parent: QWidget) -> list[Path]:
    """Ask for files to read, and return none if the planner cancels."""
    tables, anything = tr("Workbooks and tables"), tr("All files")
    kinds = f"{tables} ({READABLE});;{anything} (*)"
    title = tr("Open one or several files")
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_last_folder()), kinds)
    return list(filter(None, map(_chosen, names)))


def choose_file(parent: QWidget, title: str, suffix: str) -> Path | None:
    """Ask for one file with that suffix, and return None if the planner cancels."""
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_last_folder()), _kind(suffix))
    return _chosen(name)


def choose_target(parent: QWidget, title: str, suggestion: str, folder: Path | None) -> Path | None:
    """Ask where to save, and return a path with the suggestion's suffix, or None."""
    suffix = Path(suggestion).suffix
    start = str((folder or _last_folder()) / suggestion)
    name, _ = QFileDialog.getSaveFileName(parent, title, start, _kind(suffix))
    if name and not name.lower().endswith(suffix):
        name += suffix
        # The chooser has only asked about the name as it was typed.
        question = tr("{name} already exists.", name=Path(name).name)
        answers = {"replace": tr("Replace it"), "cancel": tr("Cancel")}
        if Path(name).exists() and ask(parent, question, "", answers) == "cancel":
            return None
    return _chosen(name)


def _kind(suffix: str) -> str:
    return f"{suffix[1:].upper()} (*{suffix})"


def _last_folder() -> Path:
    return Path(str(QSettings().value("folder", str(Path.home()))))


def _chosen(name: str) -> Path | None:
    if not name:
        return None
    QSettings().setValue("folder", str(Path(name).parent))
    return Path(name)

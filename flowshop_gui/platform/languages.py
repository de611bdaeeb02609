"""The window's language: the system's, unless the planner has chosen one."""

from functools import partial

from PySide6.QtCore import (
    QT_TRANSLATE_NOOP,
    QCoreApplication,
    QLibraryInfo,
    QLocale,
    QSettings,
    QTranslator,
)

from flowshop_gui.platform import assets
from solver.model.language import use_translator

# Each is named in itself, so that it can be found from any other.
LANGUAGES = {"en": "English", "zh_CN": "简体中文"}
# Qt's own Chinese lacks these labels of its file chooser.
QT_TRANSLATE_NOOP("QFileDialog", "&Look in:")
QT_TRANSLATE_NOOP("QFileDialog", "Files of &type:")


def saved_language() -> str:
    """Return the language that was chosen last, or "system"."""
    return str(QSettings().value("language", "system"))


def use_language(choice: str) -> None:
    """Make all texts from now on in a language, and remember the choice."""
    QSettings().setValue("language", choice)
    if choice not in LANGUAGES:
        choice = "zh_CN" if QLocale.system().uiLanguages()[0].startswith("zh") else "en"
    application = QCoreApplication.instance()
    assert application is not None
    for old in application.findChildren(QTranslator):
        application.removeTranslator(old)
        old.deleteLater()
    ours = str(assets.RESOURCES / "translations")
    qts = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    for name, folder in ((f"qtbase_{choice}", qts), (f"flowshop_{choice}", ours)):
        translator = QTranslator(application)
        if translator.load(name, folder):
            application.installTranslator(translator)
    use_translator(partial(QCoreApplication.translate, ""))

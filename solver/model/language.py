"""Mark and translate the texts that users read. The window supplies the translations."""

from collections.abc import Callable

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    """Have `tr` use this function from now on."""
    global _translate
    _translate = translate


def tr(text: str, /, **values: object) -> str:
    """Return `text` in the user's language, with its {fields} filled in."""
    translated = _translate(text)
    return translated.format(**values) if values else translated


def later(text: str) -> str:
    """Return a constant as it is, marked for translation; `tr` translates it where it is shown."""
    return text

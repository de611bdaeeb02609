"""Plan a flow shop whose machines break down.

The names in `__all__` are the public interface. Every submodule is internal. They are imported
from `interface.py` when first used, so that the programs can take charge of Ctrl-C before that.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.interface import *  # noqa: F403


def __getattr__(name: str) -> object:
    if name == "__all__" or not (name.startswith("_") or name == "interface"):
        interface = import_module("solver.interface")
        if name == "__all__" or name in interface.__all__:
            return getattr(interface, name)
    raise AttributeError(f"module 'solver' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *import_module("solver.interface").__all__]

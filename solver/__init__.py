"""Plan a flow shop whose machines break down.

The names in `__all__` are the public interface. Every submodule is internal. They are imported
from `interface.py` when first used, so that the programs can take charge of Ctrl-C before that.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.interface import *  # noqa: F403


class _Package(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name == "__all__" or not (name.startswith("_") or name == "interface"):
            interface = import_module("solver.interface")
            if name == "__all__" or name in interface.__all__:
                return getattr(interface, name)
        raise AttributeError(f"module 'solver' has no attribute {name!r}")

    def __setattr__(self, name: str, value: object) -> None:
        # Importing a submodule binds its name here, which must not hide the function in it.
        if not (isinstance(value, ModuleType) and name in ("evaluate", "replan", "solve")):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.__all__]  # type: ignore[misc]


sys.modules[__name__].__class__ = _Package

"""Collect the source's texts into the .ts file, and compile it. Translate it in between."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
CHINESE = ROOT / "resources" / "translations" / "flowshop_zh_CN.ts"


def qt_tool(name: str, *arguments: str | Path) -> None:
    """Run one of PySide6's tools from this environment."""
    subprocess.run([Path(sys.executable).with_name(f"pyside6-{name}"), *arguments], check=True)


def collect(target: Path) -> None:
    """Add the source's texts to a .ts file, and drop those that are no longer used."""
    sources = sorted(
        path for package in ("solver", "flowshop_gui") for path in (ROOT / package).rglob("*.py")
    )
    options = ["-tr-function-alias", "tr+=later", "-locations", "none", "-no-obsolete"]
    qt_tool("lupdate", *options, "-target-language", "zh_CN", *sources, "-ts", target)


if __name__ == "__main__":
    collect(CHINESE)
    qt_tool("lrelease", CHINESE)

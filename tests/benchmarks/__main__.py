"""Measure the product: python -m tests.benchmarks [--quick] [SECTION ...]"""

import argparse
import os
import platform
from importlib import import_module
from pathlib import Path

from solver.planning.warm_up import PARTS, compile_part
from tests.benchmarks.measuring import OPTIONS

SECTIONS = {
    "reference": "quality",
    "peers": "quality",
    "taillard": "quality",
    "regimes": "quality",
    "rules": "quality",
    "shops": "shop_quality",
    "shop_regimes": "shop_quality",
    "overloaded": "shop_quality",
    "switches": "switches",
    "hybrid": "public_shops",
    "flexible": "public_shops",
    "shop_peers": "public_shops",
    "hours": "hours",
    "shop_growth": "speed",
    "remedies": "remedies",
    "replans": "replanning",
    "stop_log": "stop_logs",
    "kernels": "speed",
    "threads": "speed",
    "growth": "speed",
    "reader": "reading",
    "window": "window",
    "first_start": "first_start",
    "drags": "window",
    "curve": "speed",
    "export": "speed",
    "soak": "window",
    "paper": "paper_claims",
}


def main():
    parser = argparse.ArgumentParser("python -m tests.benchmarks")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--quick", action="store_true", help="fewer and shorter runs")
    parser.add_argument("--files", type=Path, metavar="FOLDER", help="of the published files")
    arguments = parser.parse_args(namespace=OPTIONS)
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    for part in PARTS:
        compile_part(part)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in arguments.sections or SECTIONS:
        print(f"\n## {name}", flush=True)
        getattr(import_module(f"tests.benchmarks.{SECTIONS[name]}"), name)(arguments.quick)


main()

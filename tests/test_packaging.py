import ast
import io
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

FOLDER = Path(__file__).parents[1] / "packaging"
start, processors = (
    SimpleNamespace(**runpy.run_path(str(FOLDER / name))) for name in ("start.py", "processors.py")
)


@pytest.mark.parametrize(
    ("computer", "need"),
    [
        (("Windows", "amd64", "10.0.26100", 15), None),
        (("Windows", "amd64", "10.0.26100", 16), "Python 3.11 to 3.15"),
        (("Windows", "win32", "10.0.19045", 12), "64-bit Python 3.15"),
        (("Windows", "amd64", "10.0.17763", 12), None),
        (("Windows", "amd64", "10.0.17134", 12), "Windows 10 version 1809 or newer"),
        (("Windows", "amd64", "6.3.9600", 12), "Windows 10"),
        (("Darwin", "x86_64", "14.0", 13), None),
        (("Darwin", "x86_64", "15.2", 14), "Python 3.11 to 3.13"),
        (("Darwin", "arm64", "13.7.1", 12), "macOS 14"),
        (("Linux", "x86_64", "2.36", 10), "Python 3.11"),
        (("Linux", "x86_64", "2.31", 11), "glibc 2.34"),
        (("Linux", "x86_64", "", 11), "glibc 2.34"),
        (("Linux", "aarch64", "2.36", 11), "glibc 2.39"),
        (("FreeBSD", "amd64", "", 11), "Windows, macOS or Linux"),
    ],
)
def test_a_system_without_wheels_is_told_what_it_needs(computer, need):
    found = start.unmet_need(*computer)
    assert need in found if need else found is None


def test_an_old_python_gets_as_far_as_the_refusal():
    assert ast.parse((FOLDER / "start.py").read_text("utf-8"), feature_version=(3, 6)).body


def test_setting_up_in_a_chinese_folder_reports_to_a_western_pipe(tmp_path, monkeypatch):
    script = tmp_path / "生产计划" / "packaging" / "start.py"
    script.parent.mkdir(parents=True)
    main = runpy.run_path(str(shutil.copy(FOLDER / "start.py", script)))["main"]
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252")
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="could not create"):
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(subprocess, "call", lambda _: 1)  # so that nothing is installed
        main([])
    assert "生产计划".encode("unicode_escape") in pipe.buffer.getvalue()


def test_every_supported_system_gets_one_version_of_each_package():
    files = ("requirements.txt", "requirements-dev.txt")
    lines = [line for name in files for line in (FOLDER / name).read_text().splitlines()]
    pins = [Requirement(line) for line in lines if "==" in line]
    for (system, machine), (oldest, newest) in start.PYTHONS.items():
        for minor in range(oldest, newest + 1):
            facts = {
                "sys_platform": system.lower().replace("windows", "win32"),
                "platform_machine": machine,
                "python_version": f"3.{minor}",
            }
            names = [pin.name for pin in pins if not pin.marker or pin.marker.evaluate(facts)]
            assert sorted(names) == sorted({pin.name for pin in pins}), facts


def test_a_chinese_folder_is_found_in_any_code_page(tmp_path):
    project, packages = tmp_path / "生产计划", tmp_path / "Lib" / "site-packages"
    for folder in (project, packages):
        folder.mkdir(parents=True)
    (project / "planner_probe.py").touch()
    (packages / "_editable_impl_flowshop_planner.pth").write_text(f"{project}\n{project}", "utf-8")
    start.escape_project_path(tmp_path)
    script = "import site, sys; site.addsitedir(sys.argv[1]); import planner_probe"
    # Like Windows: file names are Unicode, and the locale's encoding has no Chinese.
    windows = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "1"}
    assert (
        subprocess.run([sys.executable, "-S", "-c", script, packages], env=windows).returncode == 0
    )


@pytest.mark.parametrize(
    ("shipped", "lacking", "chosen"),
    [
        ("v3 v4", None, "x86-64-v4"),
        ("v3", None, "x86-64-v3"),
        ("v3 v4", "avx512vl", "x86-64-v3"),
        ("v4", "avx512f", None),
        ("v3 v4", "bmi2", None),
    ],
)
def test_the_bundle_takes_only_kernels_that_the_processor_can_run(
    tmp_path, shipped, lacking, chosen
):
    for level in shipped.split():
        (tmp_path / f"kernels-x86-64-{level}-0123").mkdir()
    features = {name: name != lacking for name in processors.LEVELS["x86-64-v4"]}
    assert processors.best_shipped(tmp_path, features).get("NUMBA_CPU_NAME") == chosen

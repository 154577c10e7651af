import ast
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from importlib.metadata import packages_distributions

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from lib._command.course import contents
from tools import source
from tools.running import NOTEBOOKS

ROOT = NOTEBOOKS.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
LOCK = (ROOT / "requirements.lock").read_text(encoding="utf-8")


def test_the_conda_environment_asks_for_what_pyproject_does():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    python, *conda = conda
    assert re.fullmatch(r"python=3\.\d+", python), "Binder reads no other form"
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    expected = ["pip", "--editable ."]
    assert sorted(conda + pip["pip"]) == sorted(expected + PROJECT["dependencies"])


def test_the_lock_pins_every_dependency_within_its_range():
    pins = [Requirement(line) for line in LOCK.splitlines() if not line.lstrip().startswith("#")]
    for wanted in map(Requirement, PROJECT["dependencies"] + EXTRAS):
        same = [pin for pin in pins if pin.name == canonicalize_name(wanted.name)]
        assert same, f"{wanted} is not locked: run make lock"
        assert all(str(pin.specifier).removeprefix("==") in wanted.specifier for pin in same)


def imported(folder):
    """Yield each package from outside that the folder's code imports, with the file that does."""
    for path in (ROOT / folder).rglob("*.md" if folder == "notebooks" else "*.py"):
        codes = [path.read_text(encoding="utf-8")]
        if path.suffix == ".md":
            cells = source.read(path).cells
            codes = [cell.source for cell in cells if cell.cell_type == "code"]
        for node in (node for code in codes for node in ast.walk(ast.parse(code))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module] if isinstance(node, ast.ImportFrom) and not node.level else []
            for package in {name.partition(".")[0] for name in names}:
                if package not in {"lib", "tests", "tools", *sys.stdlib_module_names}:
                    yield package, path.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("folder", ["lib", "notebooks", "tools", "tests"])
def test_every_imported_package_is_declared(folder):
    """What a student runs may not lean on an extra."""
    lines = PROJECT["dependencies"] + (EXTRAS if folder in {"tools", "tests"} else [])
    declared = {canonicalize_name(Requirement(line).name) for line in lines}
    homes = {"bs4": ["beautifulsoup4"]} | packages_distributions()  # an extra may not be installed
    used = dict(imported(folder))
    assert "numpy" in used
    assert not {
        package: file
        for package, file in used.items()
        if not declared & set(map(canonicalize_name, homes.get(package, [package])))
    }


def test_the_lock_holds_no_address_or_path():
    assert not re.search(r"[/\\]|index-url|find-links", LOCK)


def test_a_stray_file_among_the_notebooks_reaches_no_package(tmp_path):
    for name in ["lib", "tools", "notebooks"]:
        shutil.copytree(ROOT / name, tmp_path / name)
    for name in ["pyproject.toml", "README.md", ".gitignore"]:
        shutil.copy(ROOT / name, tmp_path)
    strays = ["2026_exam.ipynb", "solutions/03_exam.ipynb", "slides/exam.md", "exam_marks.csv"]
    for name in strays:
        (tmp_path / "notebooks" / name).write_text("{}")
    subprocess.run([sys.executable, "-m", "hatchling", "build"], cwd=tmp_path, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if name.startswith("lib/_chapters/")}
    twins = contents(solutions=True)
    decks = [f"slides/{deck.stem}.ipynb" for deck in NOTEBOOKS.glob("slides/*.md")]
    assert packed == {f"lib/_chapters/{name}" for name in ["course.toml", *twins, *decks]}
    with tarfile.open(next(tmp_path.glob("dist/*.tar.gz"))) as archive:
        assert not [name for name in archive.getnames() if name.endswith(tuple(strays))]
        assert sum(name.endswith(".ipynb") for name in archive.getnames()) == len(twins)


def test_each_make_target_that_the_manual_gives_args_to_passes_them_on():
    recipes = dict(re.findall(r"(?m)^([a-z-]+):.*\n((?:\t.*\n)+)", (ROOT / "Makefile").read_text()))
    for target in ["lab", "test", "homework", "marks", "exam", "edition"]:
        assert "$(ARGS)" in recipes[target], target

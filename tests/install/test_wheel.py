"""Install the wheel outside the checkout, with its dependencies borrowed and not downloaded."""

import subprocess
import sys
from importlib.metadata import distribution

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from lib._command.course import contents
from tests.install.student import call, move_a_slider, text_of
from tools.running import NOTEBOOKS

NOT_HOSTED = {"ipywidgets", "jupyterlab", "jupyterlab-deck", "jupytext"}


def needed(name, without, extras=(), found=None):
    """Return the names of all that installing a package brings with it."""
    found = set() if found is None else found
    for wanted in map(Requirement, distribution(name).requires or []):
        key, marker = (canonicalize_name(wanted.name), *wanted.extras), wanted.marker
        applies = not marker or any(marker.evaluate({"extra": e}) for e in ["", *extras])
        if applies and key not in found and key[0] not in without:
            found.add(key)
            needed(wanted.name, without, wanted.extras, found)
    return {key[0] for key in found}


def install(home, *packages, without=()):
    """Make an environment that sees the course's declared dependencies, and no extra."""
    call(sys.executable, "-m", "venv", "--without-pip", "env", cwd=home)
    pip = [sys.executable, "-m", "pip", "--python", home / "env/bin/python"]
    call(*pip, "install", "--no-deps", "--no-compile", *packages, cwd=home)
    (site,) = home.glob("env/lib/python*/site-packages")
    for package in map(distribution, needed("unemployment-course", without)):
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (site / top).exists():
                (site / top).symlink_to(package.locate_file(top))
    call(home / "env/bin/unemployment-course", "copy", "mes études", "--solutions", cwd=home)
    return home


def run(home, name):
    copy = home / "mes études" / name
    before = copy.read_bytes()
    execute = "from nbclient.cli import main; main()"
    call(home / "env/bin/python", "-c", execute, "--inplace", copy, cwd=home)
    assert copy.read_bytes() != before
    return text_of(copy)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    call(*build, cwd=NOTEBOOKS.parent)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def home(wheel, tmp_path_factory):
    return install(tmp_path_factory.mktemp("home"), wheel)


def test_the_installed_package_runs_without_the_checkout_or_any_extra(home):
    python = home / "env/bin/python"
    assert call(python, "-c", "import lib; print(lib.__file__)", cwd=home).startswith(str(home))
    failure = subprocess.run([python, "-c", "import pytest"], cwd=home, capture_output=True)
    assert b"No module named 'pytest'" in failure.stderr


def test_every_notebook_is_copied(home):
    assert [n for n in contents(solutions=True) if not (home / "mes études" / n).is_file()] == []


def test_a_wheel_and_a_clone_make_the_same_decks(home, tmp_path):
    call(sys.executable, "-m", "lib", "copy", tmp_path, "--solutions", cwd=NOTEBOOKS.parent)
    from_wheel, from_clone = (
        {path.relative_to(folder): path.read_bytes() for path in folder.glob("slides/*")}
        for folder in [home / "mes études", tmp_path]
    )
    assert len(from_wheel) == len([*NOTEBOOKS.glob("slides/*.md")])
    assert [name for name in from_clone if from_wheel[name] != from_clone[name]] == []


def test_a_copy_that_uses_the_key_and_packaged_data_prints_what_the_course_stored(home):
    name = "solutions/08_evidence.ipynb"
    assert run(home, name) == text_of(NOTEBOOKS / name)


@pytest.mark.exhaustive
def test_a_chapter_and_a_slider_work_with_ipywidgets_7_and_no_jupyterlab(wheel, tmp_path):
    old = ["ipywidgets==7.7.*", "ipython-genutils"]
    hosted, name = install(tmp_path, wheel, *old, without=NOT_HOSTED), "03_mccall.ipynb"
    assert run(hosted, name) == text_of(NOTEBOOKS / name)
    assert move_a_slider(hosted) == "7.7 None Figure: Up to 2"

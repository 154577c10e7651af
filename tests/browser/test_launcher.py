"""`start` keeps to its own Python, its own `lib` and its own list of chapters."""

import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from jupyterlab.commands import get_app_dir
from playwright.sync_api import expect

from lib._command.copies import is_unedited
from lib._command.course import CHAPTERS
from tools.lab_driver import open_chapter, run_all, save, serving
from tools.running import NOTEBOOKS


@pytest.mark.exhaustive
def test_a_moved_clone_runs_its_own_lib_despite_a_personal_kernel(page, tmp_path, monkeypatch):
    clone = tmp_path / "renamed $HOME é"
    for name in ["lib", "notebooks", "tools"]:
        shutil.copytree(NOTEBOOKS.with_name(name), clone / name)
    shutil.copy(NOTEBOOKS.with_name("pyproject.toml"), clone)
    first = CHAPTERS[2]
    listed = f'format = 1\ntitle = "Mine"\n[chapters.{first}]\ntitle = "First"\n'
    (clone / "notebooks" / "course.toml").write_text(listed)

    kernel = tmp_path / "DATA" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    leftover = {
        "argv": [str(tmp_path / "gone" / "python")],
        "display_name": "Old",
        "language": "py",
    }
    (kernel / "kernel.json").write_text(json.dumps(leftover))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "0")

    folder = tmp_path / "course"
    folder.mkdir()
    code = f"import lib, sys\nprint(sys.executable, lib.__file__.startswith({str(clone)!r}))"
    probe = nbformat.read(NOTEBOOKS / f"{first}.ipynb", as_version=4)
    probe.cells = [nbformat.v4.new_code_cell(code)]
    nbformat.write(probe, folder / "probe.ipynb")

    with serving(tmp_path, folder, cwd=clone) as lab:
        home = page.request.get(f"{lab.url}?token={lab.token}", max_redirects=0)
        assert f"/{first}.ipynb" in home.headers["location"]
        run_all(page, open_chapter(page, lab, "probe"))
        expect(page.locator(".jp-OutputArea-output")).to_have_text(f"{sys.executable} True")


@pytest.mark.exhaustive
def test_jupyterlab_merges_the_installations_settings_with_ours(page, tmp_path, monkeypatch):
    installed = tmp_path / "lab" / "settings"
    (installed / "overrides.d").mkdir(parents=True)
    for part in ["schemas", "static"]:
        installed.with_name(part).symlink_to(Path(get_app_dir(), part))
    monkeypatch.setenv("JUPYTERLAB_DIR", str(installed.parent))
    themes = "@jupyterlab/apputils-extension:themes"
    for file, theme in [("overrides.json", "Current"), ("overrides.json.bak", "Old")]:
        (installed / file).write_text(json.dumps({themes: {"theme": theme}}))

    with serving(tmp_path, tmp_path / "course") as lab:

        def default(plugin, name):
            found = page.request.get(f"{lab.url}lab/api/settings/{plugin}?token={lab.token}")
            return found.json()["schema"]["properties"][name]["default"]

        assert default(themes, "theme") == "Current"
        assert default("@jupyterlab/apputils-extension:notification", "fetchNews") == "false"


@pytest.mark.exhaustive
def test_the_wheel_serves_its_own_deck_extension(page, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=NOTEBOOKS.parent, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    script = tmp_path / "installed/lib/_command/labextensions/course-deck/deck.js"
    script.write_bytes(script.read_bytes() + b"window.deckFrom = 'the wheel';")
    with serving(tmp_path, tmp_path / "course", cwd=tmp_path / "installed") as lab:
        page.goto(f"{lab.url}lab/tree/?token={lab.token}")
        page.wait_for_function("window.deckFrom === 'the wheel'")
        page.wait_for_function("document.head.textContent.includes('course-blank')")  # it started


@pytest.mark.exhaustive
def test_a_copy_that_jupyterlab_has_run_and_saved_is_unedited(page, tmp_path):
    with serving(tmp_path, tmp_path / "course") as lab:
        path = lab.folder / f"{CHAPTERS[0]}.ipynb"
        before = path.read_bytes()
        run_all(page, open_chapter(page, lab, CHAPTERS[0]))
        page.get_by_role("tab", name="Property Inspector").click()
        page.get_by_text("Common Tools").click()
        page.locator(".jp-Notebook h1").click()
        save(page)
    assert path.read_bytes() != before
    assert is_unedited(json.loads(path.read_bytes()), set())

"""What a student does in a home that holds an environment, `env`."""

import os
import subprocess

import nbformat


def call(*command, cwd):
    environment = {k: v for k, v in os.environ.items() if k not in {"PYTHONPATH", "VIRTUAL_ENV"}}
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def text_of(path):
    cells = nbformat.read(path, as_version=4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return "".join(output.get("text") or output.data.get("text/plain", "") for output in outputs)


def move_a_slider(home):
    """Return the version of ipywidgets, whether JupyterLab is there, and the new frame's text."""
    code = """
import importlib.util, ipywidgets
from lib.classroom.explorer import Explorer, Frames, Slider
slider = Slider(label="Top", value=1, low=0, high=3, step=1)
made = Explorer(Frames(lambda ax, top: f"Up to {top}", "x", "y", {"top": 1}), "", {"top": slider})
made.controls["top"].value = 2
print(ipywidgets.__version__[:3], importlib.util.find_spec("jupyterlab"), made.shown["text/plain"])
"""
    said = call(home / "env/bin/python", "-c", code, cwd=home)
    return said.splitlines()[-1]

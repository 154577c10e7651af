"""Start JupyterLab with this Python as its kernel, and the course's settings added to its own."""

import os
import secrets
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ipykernel.kernelspec import write_kernel_spec
from jupyterlab.labapp import LabApp

from lib._command.course import CHAPTERS, CLONE
from lib._command.files import write
from lib.classroom.outputs import drop_sliders


def serve(folder: Path, port: int | None, browser: bool) -> None:
    """Serve `folder` to this computer alone, and never without a token or a password."""
    with TemporaryDirectory(prefix="course-settings-") as settings:
        _layer(Path(settings))
        arguments = [
            "--ip=127.0.0.1",
            "--allow-root",
            f"--ServerApp.root_dir={folder}",
            f"--LabApp.default_url=/lab/tree/{CHAPTERS[0]}.ipynb",
            "--LabApp.extension_manager=readonly",  # the default one needs the network
            f"--LabApp.extra_labextensions_path={Path(__file__).with_name('labextensions')}",
        ]
        if port is not None:
            arguments.append(f"--port={port}")
        if not browser:
            arguments.append("--no-browser")
        server = LabApp.initialize_server(argv=arguments)  # type: ignore[no-untyped-call]
        login = server.identity_provider
        if not login.auth_enabled:
            login.token, login.token_generated = secrets.token_hex(24), True
            server.log.warning("Your Jupyter settings turn the token off. The course turns it on.")
        server.contents_manager.register_pre_save_hook(_before_saving)
        server.start()


def _layer(place: Path) -> None:
    """Write our kernel and settings to `place`, and put it first in the search paths."""
    write_kernel_spec(place / "kernels" / "python3")  # this very Python
    settings = Path(__file__).with_name("lab_settings.json").read_bytes()  # no pop-up about news
    write(place / "labconfig" / "default_setting_overrides.json", settings)

    first = {"JUPYTER_PATH": place, "JUPYTER_CONFIG_PATH": place}
    if CLONE:  # pip's note of where `lib` is goes stale on a rename
        first["PYTHONPATH"] = CLONE
    for name, path in first.items():
        os.environ[name] = os.pathsep.join(filter(None, [str(path), os.environ.get(name)]))


def _before_saving(model: dict[str, Any], **_: object) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        drop_sliders(model["content"])

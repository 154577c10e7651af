"""Word from a long calculation, in one line that is wiped when the work ends."""

import logging
import os
import sys
from collections.abc import Callable
from time import thread_time

_PAUSE = 2  # seconds of work, so that a busy machine does not change what a notebook prints


def reporter() -> Callable[[str], None]:
    """Return a function that shows its message once a pause has passed since the last one."""
    last, line, logger = thread_time(), None, logging.getLogger("lib")

    def report(message: str) -> None:
        nonlocal last, line
        if thread_time() - last < _PAUSE:
            return
        if logger.hasHandlers():
            logger.warning("Still working: %s.", message)
        elif logger.isEnabledFor(logging.WARNING) and not os.environ.get("COURSE_QUIET"):
            if line is None:
                from tqdm import tqdm  # slow to load, and most work ends before the first pause

                # JupyterLab paints the error stream red, even when its line has been wiped.
                stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr
                line = tqdm(bar_format="{desc}", file=stream, leave=False, position=0)
            line.set_description_str(f"Still working: {message}.")
        last = thread_time()

    return report

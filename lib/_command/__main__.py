"""`python -m lib._command`, which the manual of version 0.3.0 gives for `python -m lib`."""

from lib._command.command import main

main()

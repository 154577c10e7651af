"""`python -m lib` is the command `unemployment-course`, for when that is not on the PATH."""

from lib._command.command import main

main()

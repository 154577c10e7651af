"""The models of the course Unemployment and Insurance."""

from typing import TYPE_CHECKING

from lib._fiscal import Economy
from lib._insurance import Insurance
from lib._lake import Lake
from lib._mccall import McCall
from lib._offers import Offers

if TYPE_CHECKING:
    from lib._series import read_series

__all__ = ["Economy", "Insurance", "Lake", "McCall", "Offers", "read_series"]


def __getattr__(name: str) -> object:
    # The reader needs pandas, which is slow to load and which no model uses.
    if name == "read_series":
        from lib._series import read_series

        return read_series
    raise AttributeError(f"module 'lib' has no attribute {name!r}")

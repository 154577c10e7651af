"""What the chapters present with: figures, tables, sliders and exercise checks."""

from lib.classroom._check import check
from lib.classroom._explore import Slider, explore
from lib.classroom._figures import chart, reference
from lib.classroom._table import table

__all__ = ["Slider", "chart", "check", "explore", "reference", "table"]

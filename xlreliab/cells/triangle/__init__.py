"""A triangle of warranty returns, as people keep it: with headings, labels and totals, or bare."""

from xlreliab.cells.triangle.ages import read_triangle
from xlreliab.cells.triangle.block import MAX_SIDE, Triangle

__all__ = ["MAX_SIDE", "Triangle", "read_triangle"]

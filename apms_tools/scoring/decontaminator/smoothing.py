"""Nearest-neighbour smoothing of a sparse histogram."""

import numpy as np

from apms_tools.arrays import Floats, Ints


def smooth(counts: Ints, k: int) -> Floats:
    """k over the number of cells around each cell that hold k observations, in one dimension or two.

    With S(d) the sum and A(d) the size of the square of radius d, cut off at the edges, and d such that
    S(d) <= k < S(d + 1), the number of cells is A(d) + w (A(d + 1) - A(d)), w = (k - S(d)) / (S(d + 1) - S(d)).
    A cell that holds more than k keeps its count.
    """
    if counts.sum() <= k:
        return np.full(counts.shape, max(counts.sum(), 1) / counts.size)
    squares = _Squares(np.atleast_2d(counts))
    smoothed = np.empty(squares.shape)
    radii = np.zeros(squares.shape, np.int32)
    for rows, known, distance in _halvings(*squares.shape):
        # A step to a neighbouring cell changes the radius by at most 1, so the bisection starts close.
        radius = np.maximum(radii[known] - distance, -1)
        for bit in reversed(range((2 * distance).bit_length())):
            radius += (squares.sums(rows, radius + (1 << bit)) <= k) * np.int32(1 << bit)
        radii[rows] = radius
        held = np.where(radius < 0, 0, squares.sums(rows, np.maximum(radius, 0)))
        size = np.where(radius < 0, 0, squares.sizes(rows, radius))
        weight = (k - held) / (squares.sums(rows, radius + 1) - held)
        smoothed[rows] = k / (size + weight * (squares.sizes(rows, radius + 1) - size))
    return smoothed.reshape(counts.shape)


def _halvings(height: int, width: int) -> list[tuple[Ints, Ints, int]]:
    """Batches of rows, each with rows already done and the distance to them. The first row is far from any."""
    first = np.zeros(1, np.int32)
    batches: list[tuple[Ints, Ints, int]] = [(first, first, max(height, width))]
    for bit in reversed(range((height - 1).bit_length())):
        rows = np.arange(1 << bit, height, 2 << bit, dtype=np.int32)
        # Batches small enough for the processor's cache are quicker.
        batches += [(part, part - (1 << bit), 1 << bit) for part in np.array_split(rows, -(-len(rows) // 16))]
    return batches


class _Squares:
    """Squares centred on every cell of some rows, from a summed-area table."""

    def __init__(self, counts: Ints) -> None:
        self.shape = counts.shape
        self._table = np.pad(counts.cumsum(axis=0).cumsum(axis=1), (1, 0)).ravel()
        self._columns = np.arange(self.shape[1], dtype=np.int32)

    def sums(self, rows: Ints, radius: Ints) -> Ints:
        top, bottom, left, right = self._edges(rows, radius)
        top, bottom, corner = top * (self.shape[1] + 1), bottom * (self.shape[1] + 1), self._table.take
        sums: Ints = corner(bottom + right) - corner(bottom + left) - corner(top + right) + corner(top + left)
        return sums

    def sizes(self, rows: Ints, radius: Ints) -> Ints:
        top, bottom, left, right = self._edges(rows, radius)
        return (bottom - top) * (right - left)

    def _edges(self, rows: Ints, radius: Ints) -> tuple[Ints, Ints, Ints, Ints]:
        return (
            np.maximum(rows[:, None] - radius, 0),
            np.minimum(rows[:, None] + 1 + radius, self.shape[0]),
            np.maximum(self._columns - radius, 0),
            np.minimum(self._columns + 1 + radius, self.shape[1]),
        )

"""Conjugate gradients, with sums that do not depend on a library's threads."""

from collections.abc import Callable

import numpy as np


def conjugate_gradients(
    product: Callable[[np.ndarray], np.ndarray], target: np.ndarray, iterations: int, tolerance: float
) -> np.ndarray:
    """Return x for which `product(x)` is `target`, to a relative `tolerance`. The matrix is positive definite."""
    solution, residual, direction, square = np.zeros(len(target)), target, target, (target**2).sum()
    enough = tolerance**2 * square
    for _ in range(iterations):
        if square <= enough:
            break
        image = product(direction)
        length = square / (direction * image).sum()
        solution, residual = solution + length * direction, residual - length * image
        before, square = square, (residual**2).sum()
        direction = residual + square / before * direction
    return solution

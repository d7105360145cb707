"""Conjugate gradients, with sums that do not depend on a library's threads."""

from collections.abc import Callable

import numpy as np


def conjugate_gradients(
    product: Callable[[np.ndarray], np.ndarray], target: np.ndarray, iterations: int, tolerance: float
) -> np.ndarray:
    """Return x for which `product(x)` is `target`, to a relative `tolerance`, for each row of `target` at once.

    The matrix is positive definite.
    """

    def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return (first * second).sum(-1, keepdims=True)

    solution, residual, direction, square = np.zeros(target.shape), target, target, dot(target, target)
    enough, tiny = tolerance**2 * square, np.finfo(float).tiny
    for _ in range(iterations):
        if (square <= enough).all():
            break
        image = product(direction)
        length = square / np.maximum(dot(direction, image), tiny)
        solution, residual = solution + length * direction, residual - length * image
        before, square = square, dot(residual, residual)
        direction = residual + square / np.maximum(before, tiny) * direction
    return solution

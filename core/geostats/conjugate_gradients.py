"""Conjugate gradients, with sums that do not depend on a library's threads."""

from collections.abc import Callable

import numpy as np


def conjugate_gradients(
    product: Callable[[np.ndarray], np.ndarray],
    target: np.ndarray,
    iterations: int,
    tolerance: float,
    rough_inverse: Callable[[np.ndarray], np.ndarray] | None = None,
) -> np.ndarray:
    """Return x for which `product(x)` is `target`, to a relative `tolerance`, for each row of `target` at once.

    The matrix is positive definite. A `rough_inverse` of it preconditions the steps, so that fewer are needed.
    """

    def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return (first * second).sum(-1, keepdims=True)

    solution, residual, direction, square = np.zeros(target.shape), target, np.zeros(target.shape), np.ones(1)
    enough, tiny = tolerance**2 * dot(target, target), np.finfo(float).tiny
    for _ in range(iterations):
        if (dot(residual, residual) <= enough).all():
            break
        descent = rough_inverse(residual) if rough_inverse else residual
        before, square = square, dot(residual, descent)
        direction = descent + square / np.maximum(before, tiny) * direction
        image = product(direction)
        length = square / np.maximum(dot(direction, image), tiny)
        solution, residual = solution + length * direction, residual - length * image
    return solution

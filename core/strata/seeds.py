"""The random streams of the steps that build on one realization."""

import enum

import numpy as np


class Step(enum.IntEnum):
    """Users give every tool of a chain the same seed, and the steps must be independent all the same."""

    BASES = 1001
    FACIES = enum.auto()
    CONDUCTIVITY = enum.auto()


def seed_of_part(seed: np.random.SeedSequence, step: Step, part: int) -> np.random.SeedSequence:
    """Return the seed of one base, unit or facies of the realization that has this `seed`."""
    return np.random.SeedSequence(seed.entropy, spawn_key=(*seed.spawn_key, int(step), part))

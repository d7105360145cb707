"""What a simulation aimed at, which its stack records and the validation judges it by."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Targets:
    """What a run was asked for, where that is not what its training image shows."""

    steered: tuple[str, ...] = ()  # the inputs that move the histogram or the patterns, by their parameters' names
    shares: tuple[float, ...] = ()  # of each class of the first variable, over the simulated cells
    # The same as (class, z, y, x) on up to 5 blocks an axis, cut as np.array_split cuts; None in a block without cells.
    blocks: list[Any] = field(default_factory=list)

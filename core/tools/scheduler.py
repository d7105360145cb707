"""The cluster that a command's options name."""

import contextlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..simulate.cluster import Cluster


def cluster_of(scheduler: str | None) -> "contextlib.AbstractContextManager[Cluster | None]":
    """Connect to the `scheduler`, if there is one."""
    if not scheduler:
        return contextlib.nullcontext()
    from ..simulate.cluster import open_cluster

    return open_cluster(scheduler)

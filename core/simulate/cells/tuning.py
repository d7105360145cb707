"""The tuned constants of direct sampling, for three kinds of image. Distances are in units of `sampler.UNIT`."""

from typing import NamedTuple

from ..problem import Problem


class CellTuning(NamedTuple):
    """The defaults are those for compact bodies, such as lenses."""

    # On the main lattice. With fewer, shapes blur. With more, the image has too few replicates of an event, so all
    # realizations draw the same ones, and the ensemble is too sure of itself.
    neighbours: int = 20
    coarse_neighbours: float = 0.45  # these three are shares of `neighbours`
    fine_neighbours: float = 0.8
    repair_neighbours: float = 1.2
    sharp: bool = True  # on the main lattice: see `Effort.sharp`
    data_weight: float = 4.0  # over a simulated neighbour's. With less, data are left as specks
    # Lower narrows the ensemble; higher lets in patterns that the image lacks.
    temperature: float = 0.6
    fine_temperature: float = 0.1
    repair_temperature: float = 0.025
    # Blocks scanned for a node, for each cell that it stands for. Fewer give poorer matches; time grows with them.
    blocks: float = 12.0
    fine_blocks: float = 8.0
    repair_blocks: float = 8.0
    repairs: int = 1  # passes over the main lattice. More make the realizations alike
    stride_per_thickness: float = 0.85  # at most. With more, thin bodies fall between the nodes
    top_stride: float = 2.0  # the most for the coarsest lattice, in correlation lengths. 0 starts on the main one
    # The log odds that a `target_pull` of 1 gives. Less leaves more to the swelling of bodies; more floods regions.
    target_weight: float = 1.5
    # The servosystem of long, thin bodies. Its regions are so many correlation lengths wide: in narrower ones, a single
    # body is too much, and ends.
    region: float = 12.0
    free_fullness: float = 0.67  # of a region's share, that is drawn without a penalty
    # More of it, where data alone tell the region's share. They thin the network too: at 0, maps are too sure.
    freed_by_data: float = 0.6
    servosystem_gain: float = 60.0  # with less, the bodies are too many; with more, they end
    # Of the misfit of unrelated cells. Asking for less would take a whole scan for each cell.
    auxiliary_tolerance: float = 0.02
    auxiliary_weight: float = 6.0  # beside one neighbour. Less loses the trend; more tears the patterns


BODIES = CellTuning()
# Long, thin bodies are drawn on from their ends, which takes a wide view and close matches.
CHANNELS = CellTuning(
    neighbours=40,
    fine_neighbours=0.4,
    sharp=False,
    data_weight=3.0,
    temperature=0.1,
    blocks=16.0,
    repairs=3,
    target_weight=30.0,
    top_stride=0.0,
)
# In a volume, channels pass above and below each other, and hardly grow too dense.
CHANNELS_3D = CHANNELS._replace(free_fullness=0.95)
# Continuous values are grown from one place. On a random path, smooth patterns match best, and drive out sharp ones.
VALUES = CellTuning(
    neighbours=30,
    coarse_neighbours=0.4,
    fine_neighbours=0.4,
    sharp=False,
    data_weight=8.0,
    temperature=0.05,
    fine_temperature=0.03,
    repairs=0,
    top_stride=0.0,
)


def choose_tuning(problem: Problem, has_channels: bool) -> CellTuning:
    """Return the constants for `problem`.

    What grows from one place feels a trend, or data that lie ahead, too late. So with those the coarse lattices sketch
    the whole grid first.
    """
    if problem.primary.categorical:
        channels = CHANNELS if problem.shape[0] == 1 else CHANNELS_3D
        return channels if has_channels and not problem.auxiliary else BODIES
    joint_data = len(problem.simulated) > 1 and any(len(each.hard_data.cells) for each in problem.simulated)
    return VALUES._replace(top_stride=BODIES.top_stride) if problem.auxiliary or joint_data else VALUES

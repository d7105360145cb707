"""The tuned numbers of the search for a match."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MatchTuning:
    """Lengths are in correlation lengths of the training image."""

    runs: int = 1000  # for each realization, unless the user says otherwise
    starts: float = 0.1  # of the runs go to free realizations. With fewer, a search begins among the wrong bodies
    windows: tuple[float, float] = (0.8, 6.0)  # smaller ones change nothing, and larger ones undo what was gained
    nudged: float = 0.6  # of the proposals only move bodies aside. With none, the last of the misfit goes slowly
    nudge_windows: tuple[float, float] = (1.5, 6.0)
    nudge_slope: float = 0.12  # the greatest shift, over the window's width. More would kink the bodies
    drawn: int = 6  # new proposals for each run. More cost time, and save few runs
    pool: int = 100  # proposals that wait for a run
    memory: int = 200  # past runs that the forecast learns from. Older ones were made in another field
    blur: float = 0.35  # a change's effect is taken to vary smoothly over this length
    unexplained: float = 0.3  # of a change's effect, in variance: what no linear forecast gives
    drift: float = 0.03  # and what each later change of the field adds to that
    tolerance: float = 0.7  # of the present misfit: the error that a step is judged by. With none, searches get stuck
    wear: float = 10.0  # the cost, in log-likelihood, of twice the pattern error of free realizations
    references: int = 30  # free realizations that the patterns are compared with
    before_held_out: float = 0.6  # of the runs, at most, are made without the observations that are held out
    runs_per_calibration: int = 20  # for each parameter, between two adjustments of them

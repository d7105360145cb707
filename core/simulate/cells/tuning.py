"""The tuned constants of direct sampling."""

from typing import NamedTuple


class Tuning(NamedTuple):
    class_neighbours: int = 24
    value_neighbours: int = 12
    fine_neighbours: int = 16
    repair_neighbours: int = 32
    distance_power: float = 1.0
    anisotropy_power: float = 0.5
    data_weight: float = 1.0
    class_temperature: float = 0.15
    value_temperature: float = 0.15
    repair_temperature: float = 0.5
    matches: float = 32.0
    fine_matches: float = 2.0
    class_effort: float = 16.0
    value_effort: float = 8.0
    max_blocks: int = 512
    scan_fraction: float = 1.0
    continued: int = 4
    coarse_continued: int = 0
    coarse_keeps: bool = False
    repair_continued: int = 8
    repair_effort: float = 0.25
    fine_effort: float = 0.5
    fine_stride: float = 0.7
    repair_stride: float = 3.0
    repairs: int = 2
    fine_repairs: int = 0
    reach: float = 4.0
    top_stride: float = 1.0
    auxiliary_weight: float = 8.0
    auxiliary_tolerance: float = 0.02
    mirrored: bool = True
    turn_step: float = 15.0
    pilot_cells: int = 1_000_000
    first_gain: float = 0.5
    pilot_step: float = 0.25
    steer_values: bool = False


TUNING = Tuning()

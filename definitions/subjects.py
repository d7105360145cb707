"""The subjects under which a form folds away its advanced parameters."""

from __future__ import annotations

from . import conditions, shared
from .parameter import Parameter

OWN = "Settings of this tool"
_SUBJECTS = {
    "Variables and bands": (*shared.IMAGE, conditions.JOINT_FIELDS, conditions.JOINT_TYPES),
    "Boreholes and class names": (*shared.DATA, shared.DATA_ERROR, *shared.BOUNDS),
    "Grid": (shared.LIKE, shared.EXTENT, shared.CELL_SIZE, shared.CRS, shared.MASK, shared.MASK_RASTER),
    "3-D layers and surfaces": (shared.LAYERS, shared.Z_ORIGIN, shared.Z_SIZE, *shared.SURFACES),
    "Units": shared.UNITS,
    "Trends, soft data and proportions": conditions.TRENDS,
    "Connections and block means": conditions.COLLECTIVE,
    "Directions and zones": (
        conditions.ROTATION,
        conditions.SCALING,
        conditions.OTHER_IMAGES,
        conditions.ZONES,
        conditions.ZONE_FIELD,
    ),
    OWN: (),
    "Seed and computing": (shared.SEED, shared.FIRST_REALIZATION, shared.THREADS, shared.SCHEDULER),
}
SUBJECTS = tuple(_SUBJECTS)


def subject_of(parameter: Parameter) -> str:
    """Return the subject of a parameter, which it shares with every other of its name."""
    return next((name for name, own in _SUBJECTS.items() if any(parameter.name == one.name for one in own)), OWN)

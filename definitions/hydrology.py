"""The parameters that the flow tools share."""

from __future__ import annotations

from dataclasses import replace

from .parameter import Kind, Parameter
from .shared import BOTTOM_SURFACE, LAYERING, SCHEDULER, THREADS, TOP_SURFACE

NEED_MODFLOW = ("capturezone", "matchheads")  # rehearsed only with the mf6 that the set-up installed

BOUNDARIES = (
    Parameter(
        "fixed_heads",
        Kind.GEOMETRIES,
        "Fixed heads",
        "Points, lines or polygons with the field head, such as a shore or a contour of the water table. Along a "
        "line, the head may run to head_end.",
    ),
    Parameter(
        "rivers",
        Kind.GEOMETRIES,
        "Rivers",
        "Lines or polygons with the field stage, or with Z. Optional fields: stage_end, bottom (of the bed), width, "
        "and conductance (of a unit of length or area).",
    ),
    Parameter(
        "wells",
        Kind.POINTS_OR_LINES,
        "Wells",
        "Points with the field rate, which pumps when negative. The fields screen_top and screen_bottom, or a line "
        "with Z, give the screen; without one, a well is open to the whole aquifer.",
    ),
    Parameter(
        "recharge",
        Kind.NUMBER_OR_RASTER,
        "Recharge",
        "The water that reaches the aquifer from above, as a length in a unit of time.",
    ),
    Parameter(
        "recharge_unit",
        Kind.CHOICE,
        "Unit of the recharge",
        "With auto, the unit that the raster states, or else the model's, such as m/d.",
        default="auto",
        choices=("auto", "mm/a", "mm/d", "m/d", "m/s", "in/a", "ft/d"),
        optional=True,
    ),
    Parameter(
        "seepage",
        Kind.BOOLEAN,
        "Seepage at the ground",
        "Let water leave wherever the water table meets the ground, as springs, marshes and small streams do.",
        default=False,
        optional=True,
    ),
    Parameter(
        "unconfined",
        Kind.BOOLEAN,
        "Unconfined top",
        "Let cells conduct only below the water table. Otherwise the whole aquifer conducts, which solves faster.",
        default=False,
        optional=True,
    ),
)
OBSERVATIONS = (
    Parameter(
        "observations",
        Kind.POINTS_OR_LINES,
        "Observed heads",
        "Points with the field head, and perhaps screens as for wells. Each simulation is then run and compared.",
    ),
    Parameter(
        "head_field",
        Kind.FIELD,
        "Field of the observed heads",
        "The water's elevation. If left out, a field with a usual name, such as head or wl.",
        parent="observations",
        advanced=True,
    ),
)
TIME_UNIT = Parameter(
    "time_unit",
    Kind.CHOICE,
    "Unit of time",
    "The model's unit, which every number has that states none. With auto: that of your model, or else of the "
    "conductivity, or else days. Lengths have the unit of the CRS.",
    default="auto",
    choices=("auto", "seconds", "minutes", "hours", "days", "years"),
    advanced=True,
)
OWN_LAYERS = (
    replace(
        TOP_SURFACE,
        help="A raster of the ground's elevation, for a 2-D stack or one that does not hold its surfaces.",
    ),
    replace(BOTTOM_SURFACE, help="A raster of the elevation of the aquifer's base, likewise."),
    replace(
        LAYERING,
        help="The layers along which cells join. With auto, those that the stack was simulated in; but proportional "
        "ones where flat layers would cut an aquifer between surfaces apart.",
        default="auto",
        choices=("auto", *LAYERING.choices),
    ),
)
MF6 = Parameter(
    "mf6",
    Kind.FILE,
    "MODFLOW 6 program",
    "The program mf6, if the set-up did not install it and it is not on the path.",
    advanced=True,
)
RUNS = (
    replace(THREADS, help="How many runs of MODFLOW go side by side; as many as there are processors if left out."),
    replace(
        SCHEDULER,
        help="The address of a Dask cluster that you trust, as tcp://host:8786, to run MODFLOW there. Its workers "
        "need mf6.",
    ),
)

import pytest
import shapely
from matching_cases import write_pumping_test
from option_inputs import (
    CHANNELS,
    CHANNELS_3D,
    CLASS_NAMES,
    EAST,
    ELLIPSES,
    GRID,
    HILLS,
    NORTH,
    SOUTH,
    WELLS,
    WEST,
    WEST_HALF,
    X,
    Y,
    facies,
    layer_file,
    table_file,
)
from option_walk import Case, File, made_by, text_file
from shared_run import Cluster

from benchmarks.site import find_mf6


def stack(name, image, **settings):
    return made_by("quilt", name, training_image=image, realizations=1, seed=1, **settings)


def model(path, layers=1):
    find_mf6() or pytest.skip("MODFLOW 6 is not installed")
    write_pumping_test(path, (16, 20), (WEST, SOUTH), cell=20, layers=layers)


def misfit(run):
    return float(run.results["misfit"])


def asked_again(value, on=CHANNELS, given=None, **settings):
    """The stack was simulated with an input, so it is refused without it."""
    made = stack("steered.tif", on, **settings)
    return Case(value, {"input": made, **(given or {})}, needed=True)


SIDES = [shapely.LineString([(x, SOUTH), (x, NORTH)]) for x in (WEST + 5, EAST - 5)]
SHORES = layer_file("shores.gpkg", SIDES, head=[12, 11])
OBSERVED = table_file("observed.csv", x=X, y=Y, head=12 - (X - WEST) / 400, spring=13.0)
TABLE = text_file("properties.csv", "code,k\n0,1\n1,20\n")
# An error that the input meets, so that an option that bears on the flow alone costs two runs.
BASE = {"input": stack("facies.tif", CHANNELS), "training_image": CHANNELS, "properties": TABLE, "fixed_heads": SHORES}
BASE |= {"observations": OBSERVED, "head_error": 100, "max_runs": 10, "seed": 1, "threads": 1}
VALUES = {"input": stack("values.tif", HILLS), "training_image": HILLS, "properties": None, "values": "ln"}
SOLID = {"input": stack("solid.tif", CHANNELS_3D), "training_image": CHANNELS_3D}
SEARCH = {"head_error": 0.01}
WET = {"recharge": 1e-4}
MF6 = File("mf6", lambda path: path.symlink_to(find_mf6() or pytest.skip("MODFLOW 6 is not installed")))
MODEL = {"model": File("model", model), "fixed_heads": None, "mf6": MF6}
READINGS = table_file("readings.csv", x=X, y=Y, time=1.0, drawdown=(X - WEST) / 4000)
HIGH = made_by("gaussianfield", "high.tif", **GRID, mean=10, correlation_length=80, seed=1)
LOW = made_by("gaussianfield", "low.tif", **GRID, mean=-10, correlation_length=80, seed=1)
DOUBTFUL = table_file("doubtful.csv", x=X, y=Y, probability=0.9)
SANDY = layer_file("sandy.gpkg", [shapely.box(WEST, SOUTH, WEST + 200, NORTH)], mean=[0.3], tolerance=[0.2])
NAMED = table_file("named.csv", x=X, y=Y, facies=lambda: [("clay", "sand")[int(own)] for own in facies()])
TWO = table_file("two.csv", x=X, y=Y, first=lambda: 1 - facies(), second=facies)
NARROW = made_by("makeimage", "narrow.tif", **GRID, width=20, seed=3)
PAIRED = {"auxiliary": [HILLS], "image_auxiliary": [HILLS]}
ZONED = {"zones": WEST_HALF, "other_images": [NARROW]}
CASES = {
    "input": Case(stack("other.tif", ELLIPSES)),
    "training_image": Case(ELLIPSES, SEARCH),
    "variable_type": [
        Case("continuous", refused=True, says="a table of properties is for classes"),
        Case("categorical", {"variable_type": "continuous"}, needed=True),
    ],
    "hard_data": asked_again(WELLS, hard_data=WELLS),
    "value_field": Case("second", {"hard_data": TWO, "value_field": "first"}),
    "class_table": Case(CLASS_NAMES, {"hard_data": NAMED}, needed=True),
    "lower": Case(0.5, SEARCH, on="values"),
    "upper": Case(-0.5, SEARCH, on="values"),
    "auxiliary": asked_again([HILLS], given={"image_auxiliary": [HILLS]}, **PAIRED),
    "image_auxiliary": asked_again([HILLS], given={"auxiliary": [HILLS]}, **PAIRED),
    "soft_data": asked_again(CHANNELS, soft_data=CHANNELS, soft_class=1),
    "soft_points": asked_again(DOUBTFUL, soft_points=DOUBTFUL, soft_class=1),
    "proportions": Case("1=0.55", SEARCH),
    "rotation": asked_again(HIGH, rotation=HIGH),
    "scaling": Case(2, SEARCH),
    "other_images": asked_again([NARROW], given={"zones": WEST_HALF}, **ZONED),
    "zones": asked_again(WEST_HALF, given={"other_images": [NARROW]}, **ZONED),
    "blocks": asked_again(SANDY, blocks=SANDY),
    "properties": Case(text_file("gravel.csv", "code,k\n0,1\n1,200\n")),
    "values": [Case("log10", on="values"), Case("conductivity", on="values", refused=True, says="not all conduct")],
    "model": Case(MODEL["model"], MODEL | {"model": None}, needed=True, says="solved by MODFLOW 6"),
    "fixed_heads": Case(SHORES, {"fixed_heads": None}, needed=True),
    "rivers": Case(SHORES, {"fixed_heads": None}, needed=True),
    "wells": Case(table_file("well.csv", x=[WEST + 205], y=[SOUTH + 155], rate=-50), more=misfit),
    "recharge": Case(0.01, more=misfit),
    "recharge_unit": [
        Case(unit, {"recharge": 1e-8 if unit == "m/s" else 1e-4, "time_unit": "hours"})
        for unit in ("mm/a", "mm/d", "m/d", "m/s", "in/a", "ft/d")
    ],
    "seepage": Case(True, more=misfit),
    "unconfined": Case(True, {"z_size": 20}),
    "observations": Case(OBSERVED, {"observations": None}, needed=True),
    "head_field": Case("spring", more=misfit),
    "head_error": Case(50, more=misfit),
    "drawdowns": Case(READINGS, MODEL | {"observations": None}, needed=True),
    "drawdown_error": Case(10, MODEL | {"observations": None, "drawdowns": READINGS}, more=misfit),
    "conductivity_range": Case("1=5"),
    "recharge_range": Case(5, WET),
    "max_runs": Case(15, SEARCH, more=lambda run: float(run.results["runs"])),
    "held_out": Case(0, SEARCH | {"report": True, "held_out": 0.5}),
    "time_unit": [
        Case(unit, WET | {"recharge_unit": "m/d", "time_unit": other})
        for unit, other in (("seconds", "minutes"), ("hours", "days"), ("years", "days"))
    ],
    "top_surface": Case(HIGH, WET | {"bottom_surface": LOW}),
    "bottom_surface": Case(LOW, WET | {"top_surface": HIGH}),
    "layering": [Case(own, same=True) for own in ("flat", "top", "bottom", "proportional")],
    "model_layers": Case("2", MODEL | {"model": File("thick", lambda path: model(path, 2))}),
    "anisotropy": Case(
        100, {"fixed_heads": None, "rivers": layer_file("rivers.gpkg", SIDES, stage=[12, 11])}, "values"
    ),
    "variable": Case("porosity", refused=True, says="porosity"),
    "z_origin": Case(-5, {"unconfined": True, "z_size": 20}),
    "z_size": Case(5, WET),
    "mf6": Case(TABLE, refused=True, says="is no program"),
    "seed": Case(2, SEARCH),
    "threads": Case(2, SEARCH, same=True),
    "scheduler": Case(Cluster(), SEARCH, same=True, says="has 1 threads"),
}

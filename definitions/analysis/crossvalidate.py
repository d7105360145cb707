"""Cross-validation of training images and methods on the hard data."""

from __future__ import annotations

from dataclasses import replace

from .. import conditions, shared
from ..parameter import Kind, Parameter, Result, Tool
from ..simulation import METHODS

_OTHER_IMAGES = replace(
    conditions.OTHER_IMAGES,
    label="Other training images",
    help="Further images to compare with the first, of the same classes or unit. With zones they are instead the "
    "images of zones 1, 2 and so on.",
    advanced=False,
)
_CHANGED = {
    "hard_data": replace(shared.HARD_DATA, required=True),
    "realizations": replace(
        shared.REALIZATIONS,
        dialog_default=None,
        label="Realizations for each fold",
        help="How many fields to make for each fold, image and method.",
        default=30,
        minimum=2,
    ),
}
_NOT_SHARED = ("training_image", "other_images", "first_realization", "target_shares", "output")
_SIMULATION = shared.simulation_parameters(conditions=conditions.EVERY_CONDITION)

TOOL = Tool(
    name="crossvalidate",
    label="Cross-validate images and methods",
    group="check",
    summary="Test how well simulation predicts data that it has not seen, beside kriging and simpler rivals.",
    help=(
        "Use it before you rely on a probability map, and to choose among training images and methods. It hides each "
        "fold of the hard data in turn, simulates, and scores what the realizations say of the hidden data. "
        "A borehole is hidden whole.\n\n"
        "The report says which choice predicts best, whether it beats kriging, and whether its 80% means 80%. "
        "Give it the inputs of the simulation that you plan. To see whether a trend or soft data help, run it with "
        "and without them, with the same seed."
    ),
    parameters=(
        replace(
            shared.TRAINING_IMAGE,
            required=False,
            help="The image to test. Without one, an image is fitted to the data. That, like one from Fit a training "
            "image to the data, is fitted again in each fold.",
        ),
        _OTHER_IMAGES,
        Parameter(
            "methods",
            Kind.CHOICES,
            "Methods",
            "The simulation methods to compare, at their default settings. Each is tried with each image.",
            default=("quilt",),
            choices=METHODS,
        ),
        *(_CHANGED.get(p.name, p) for p in _SIMULATION if p.name not in _NOT_SHARED),
        Parameter(
            "folds",
            Kind.INTEGER,
            "Number of folds",
            "Into how many parts the data are split. More hide fewer data at a time, and take longer.",
            default=5,
            minimum=2,
            advanced=True,
        ),
        Parameter(
            "split",
            Kind.CHOICE,
            "Folds are",
            "random folds each get their share of every class, and test predictions between the data. blocks are "
            "compact parts of the area: they test predictions far from any datum, and suit clustered data.",
            default="random",
            choices=("random", "blocks"),
            advanced=True,
        ),
        Parameter(
            "fold_field",
            Kind.FIELD,
            "Fold field",
            "A field that gives each datum's fold, in place of drawn ones. Data with an empty cell are never hidden.",
            advanced=True,
            parent="hard_data",
        ),
        Parameter(
            "output",
            Kind.HTML_OUTPUT,
            "Cross-validation report",
            "One HTML page with the verdict, the scores, a reliability diagram and a map of the surprises.",
            required=True,
            extensions=("html", "htm"),
        ),
        Parameter(
            "scores",
            Kind.TABLE_OUTPUT,
            "Scores",
            "A table with a row for each image and method, the best first, and for the baselines: kriging, a "
            "constant, the nearest hole and the local shares. Lower scores are better.",
            usual=True,
        ),
        Parameter(
            "predictions",
            Kind.VECTOR_OUTPUT,
            "Predictions",
            "A point for each datum, with what the best choice predicted while it was hidden, and its score.",
            usual=True,
        ),
        Parameter(
            "best",
            Kind.RASTER_OUTPUT,
            "Best training image",
            "The image of the best choice, ready to feed to a simulation.",
            advanced=True,
        ),
    ),
    results=(
        Result("best_image", Kind.TEXT, "Name of the best image"),
        Result("best_method", Kind.TEXT, "Best method"),
        Result("score", Kind.NUMBER, "Score of the best choice"),
        Result("kriging", Kind.NUMBER, "Score of kriging"),
        Result("constant", Kind.NUMBER, "Score of a constant"),
        Result("nearest", Kind.NUMBER, "Score of the nearest hole"),
        Result("local", Kind.NUMBER, "Score of the local shares"),
        Result("verdict", Kind.TEXT, "Verdict: good, fair, poor or unproven"),
    ),
    tags=("cross-validation", "k-fold", "Brier", "calibration", "reliability", "kriging", "compare", "training image"),
    paper=(
        "Juda, Renard and Straubhaar (2020), A framework for the cross-validation of categorical geostatistical "
        "simulations, Earth and Space Science."
    ),
    guide="validation",
    examples=(
        "--training-image classes.tif --hard-data classes.gpkg --folds 2 --realizations 2 --seed 1 --output "
        "scores.html",
    ),
)

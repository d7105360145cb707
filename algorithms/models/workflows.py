"""The definitions of the shipped models."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...definitions import shared
from ...definitions.images import fitimage
from ...definitions.parameter import Parameter
from .capture_workflow import stack_to_capture_zone
from .chosen_method_definition import METHOD
from .chosen_method_definition import TOOL as CHOSEN_METHOD
from .image_or_fit_definition import LOCAL, TRAINING_IMAGE
from .image_or_fit_definition import TOOL as IMAGE_OR_FIT
from .steps import Step, Workflow, parameter_of, same_names, workflow_of

_TYPE = shared.VARIABLE_TYPE
_DATA = tuple(parameter for parameter in shared.DATA if not parameter.command_only)
_GRID = (shared.LIKE, shared.EXTENT, shared.CELL_SIZE)
_LAYERS = (shared.BANDS, shared.LAYERS, shared.Z_ORIGIN, shared.Z_SIZE)
_RUN = (replace(shared.REALIZATIONS, default=50), shared.SEED, _TYPE)
_STYLE = (fitimage.OBJECTS, replace(fitimage.WIDTH, advanced=True), replace(fitimage.DIRECTION, advanced=True), LOCAL)
_FITTED = {"TRAINING_IMAGE": "FIT:OUTPUT", "PROPORTIONS": "FIT:PROPORTIONS"}
_FOLD_REALIZATIONS = 12  # five folds of them take about as long as the simulation itself


def _fit(site: Mapping[str, str]) -> Step:
    return Step("FIT", IMAGE_OR_FIT.name, {**site, **same_names(TRAINING_IMAGE, *_STYLE)}, outputs=("OUTPUT", "REPORT"))


def _verdict(site: Mapping[str, str], after: str) -> Step:
    """Data that are too few to cross-validate still give their maps."""
    return Step(
        "CROSSVALIDATE",
        "crossvalidate",
        {**site, **_FITTED, "METHODS": METHOD.key, **same_names(shared.BANDS)},
        fallback={"VERDICT": "unproven"},
        fixed={"REALIZATIONS": _FOLD_REALIZATIONS},
        after=after,
    )


def _probability_map() -> Workflow:
    ground = (*_DATA, shared.MASK, *_GRID, *_LAYERS, *shared.SURFACES)
    run = (*_RUN, replace(METHOD, advanced=True))
    site = same_names(*ground, shared.SEED, _TYPE)
    return workflow_of(
        "probabilitymap",
        label="From data to a probability map",
        summary="From boreholes or samples to realizations, their probability map, and a verdict on it.",
        help=(
            "Start here. It makes many equally likely maps that honour your data, and maps the probability of each "
            "class, or the mean and the spread of a value. Without a training image, it fits one to the data. It "
            "ends with a cross-validation, whose report says how far the map can be believed."
        ),
        inputs=(TRAINING_IMAGE, *ground, *run, *_STYLE),
        steps=(
            _fit(site),
            Step("SIMULATE", CHOSEN_METHOD.name, site | _FITTED | same_names(*run)),
            Step("SUMMARIZE", "summarize", {"INPUT": "SIMULATE:OUTPUT"}),
            _verdict(site, after="SUMMARIZE"),
        ),
    )


def _select_and_simulate() -> Workflow:
    candidates = parameter_of("selectimage", "candidates")
    methods = replace(parameter_of("crossvalidate", "methods"), default=("quilt", "directsampling"), advanced=True)
    site = (*_DATA, shared.MASK, *_GRID, *_LAYERS)
    cells = (shared.LIKE, shared.CELL_SIZE, shared.BANDS, shared.Z_SIZE)
    shortlist = {"TRAINING_IMAGE": "SELECT:BEST", "OTHER_IMAGES": "SELECT:SECOND SELECT:THIRD"}
    best = {"TRAINING_IMAGE": "COMPARE:BEST"}
    return workflow_of(
        "selectandsimulate",
        label="Select an image, simulate and validate",
        summary="From candidate training images and samples to a probability map and a validation report.",
        help=(
            "Use it when you have samples and several geological concepts. It shortlists the three training images "
            "that fit the samples best, and cross-validates each with each method. It then simulates with the image "
            "and method that predict best, summarizes the realizations and validates them. Read the cross-validation "
            "report before the maps: they rest on the winner alone. With too few samples to cross-validate, it warns, "
            "and quilts the first image of the shortlist."
        ),
        inputs=(candidates, replace(shared.HARD_DATA, required=True), *site[1:], *_RUN, methods),
        steps=(
            Step("SELECT", "selectimage", same_names(candidates, *_DATA, *cells, _TYPE)),
            Step(
                "COMPARE",
                "crossvalidate",
                shortlist | same_names(methods, *site, shared.SEED, _TYPE),
                outputs=("OUTPUT", "SCORES"),
                fallback={"BEST": "TRAINING_IMAGE", "BEST_METHOD": "quilt"},
            ),
            Step("SIMULATE", CHOSEN_METHOD.name, best | {"METHOD": "COMPARE:BEST_METHOD"} | same_names(*site, *_RUN)),
            Step("SUMMARIZE", "summarize", {"INPUT": "SIMULATE:OUTPUT"}),
            Step("VALIDATE", "validate", best | {"INPUT": "SIMULATE:OUTPUT"} | same_names(*_DATA, shared.BANDS)),
        ),
    )


def _fill_and_summarize() -> Workflow:
    inputs = (*(parameter_of("fillgaps", name) for name in ("input", "gaps", "training_image", "bands")), *_RUN)
    return workflow_of(
        "fillandsummarize",
        label="Fill gaps and summarize",
        summary="Fill the gaps of a raster many times, and map how uncertain the fill is.",
        help=(
            "Use it for a raster with clouds, stripes or other nodata, when you need to know how far the fill can be "
            "trusted. It fills the gaps many times, and summarizes the fills as probabilities, or as a mean and a "
            "spread."
        ),
        inputs=inputs,
        steps=(Step("FILL", "fillgaps", same_names(*inputs)), Step("SUMMARIZE", "summarize", {"INPUT": "FILL:OUTPUT"})),
    )


def _tune_and_explore() -> Workflow:
    realizations = replace(shared.REALIZATIONS, default=20, minimum=2, dialog_default=None)
    inputs = (shared.TRAINING_IMAGE, *_DATA, shared.MASK, *_GRID, *_LAYERS, realizations, shared.SEED, _TYPE)
    return workflow_of(
        "tuneandexplore",
        label="Tune λ and explore extreme scenarios",
        summary="Make realizations that differ as much as the image allows, and see how much an outcome varies.",
        help=(
            "Use it to see the range of an outcome that depends on the whole field. It finds the largest diversity (λ) "
            "that stays consistent with the training image, simulates by variance maximization at that λ, and finds "
            "the least climb across each realization."
        ),
        inputs=inputs,
        steps=(
            Step("TUNE", "tunevarmax", same_names(*inputs)),
            Step("SIMULATE", "varmax", {"DIVERSITY": "TUNE:DIVERSITY"} | same_names(*inputs)),
            Step("EFFORT", "uphilleffort", {"INPUT": "SIMULATE:OUTPUT"}),
        ),
    )


def _boreholes_to_section() -> Workflow:
    def of_import(*names: str) -> tuple[Parameter, ...]:
        return tuple(parameter_of("importboreholes", name) for name in names)

    logs = of_import("collars", "intervals", "surveys", "hole_field", "value_field", "class_table", "depth_unit", "crs")
    seldom = tuple(replace(own, advanced=True) for own in of_import("dem", "elevation_unit", "dip_convention"))
    seldom += (shared.PARTIAL_DATA,)
    surfaces = (shared.TOP_SURFACE, shared.BOTTOM_SURFACE)
    in_view = tuple(replace(own, advanced=False) for own in (shared.Z_SIZE, *surfaces, shared.LAYERING))
    ground = (*_GRID, *in_view, replace(shared.MASK, advanced=True))
    run = (*_RUN, shared.BANDS, replace(METHOD, advanced=True))
    cut = (parameter_of("section", "line"), parameter_of("section", "exaggeration"))
    site = {"HARD_DATA": "IMPORT:OUTPUT"} | same_names(*ground, shared.SEED, _TYPE, shared.PARTIAL_DATA)
    return workflow_of(
        "boreholestosection",
        label="From boreholes to a probability section",
        summary="From borehole tables to a section through the probability of each class, and a verdict on it.",
        help=(
            "Use it for a first 3-D model of an aquifer or a deposit. It joins the tables into boreholes, fits a "
            "training image unless you give one, simulates between the top and bottom surfaces, summarizes the "
            "realizations, cuts the summary along your line, and ends with a cross-validation. "
            "Lithologies in text need a class table: run “Import boreholes” once to get a draft. For more "
            "sections, run “Cut a section” on the summary."
        ),
        inputs=(*logs, TRAINING_IMAGE, *ground, *cut, *run, *seldom, *_STYLE),
        steps=(
            Step("IMPORT", "importboreholes", same_names(*logs, *seldom), outputs=("OUTPUT", "WARNINGS")),
            _fit(site),
            Step("SIMULATE", CHOSEN_METHOD.name, site | _FITTED | same_names(*run)),
            Step("SUMMARIZE", "summarize", {"INPUT": "SIMULATE:OUTPUT"}),
            Step(
                "SECTION",
                "section",
                {"INPUT": "SUMMARIZE:OUTPUT", "BOREHOLES": "IMPORT:OUTPUT"} | same_names(*cut, *surfaces),
                outputs=("OUTPUT", "PICTURE"),
            ),
            _verdict(site, after="SECTION"),
        ),
    )


WORKFLOWS = (
    _probability_map(),
    _select_and_simulate(),
    _fill_and_summarize(),
    _tune_and_explore(),
    _boreholes_to_section(),
    stack_to_capture_zone(),
)

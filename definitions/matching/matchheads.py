"""Realizations that are changed until their heads agree with the observed ones."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..conditions import COLLECTIVE, EVERY_CONDITION
from ..flow import exportmodflow
from ..hydrology import BOUNDARIES, MF6, OBSERVATIONS, OWN_LAYERS, RUNS, TIME_UNIT
from ..parameter import Kind, Parameter, Result, Tool

_FLOW = {parameter.name: parameter for parameter in exportmodflow.TOOL.parameters}
# The inputs of the run that made the stack. Its settings are read from the stack; its files must be given again.
OF_THE_RUN = (*shared.IMAGE, *shared.DATA, shared.DATA_ERROR, *shared.BOUNDS, *EVERY_CONDITION, *COLLECTIVE)
_ASKED_AGAIN = (
    shared.VARIABLE_TYPE,
    shared.HARD_DATA,
    shared.VALUE_FIELD,
    *(own for own in OF_THE_RUN[4:] if own.kind.may_be_input_path),
)

TOOL = Tool(
    name="matchheads",
    label="Match observed heads",
    group="simulate",
    summary="Change realizations until their flow models agree with observed heads, and keep their patterns.",
    help=(
        "Use it when a model must honour measured heads, or the drawdowns of pumping tests. Parts of each realization "
        "are drawn anew from the training image until its heads agree with the observed ones within their error. "
        "The hard data and all conditions hold throughout.\n\n"
        "Give the stack of a simulation, with the image, the hard data and any other layers that it was made from. Its "
        "settings are read from the stack. Give the boundaries as for Export to MODFLOW 6, or your own model.\n\n"
        "No geology makes up for wrong conductivities or recharge, so those can be adjusted too. Export to MODFLOW 6 "
        "then applies each realization's own.\n\n"
        "Each realization takes hundreds of flow runs. The log says at the start how long that will be, and a run that "
        "is stopped goes on when it is started again. A realization that does not get there is named as not matched."
    ),
    parameters=(
        replace(_FLOW["input"], help="The stack of a simulation, in 2-D or 3-D. As many are matched as it holds."),
        replace(shared.TRAINING_IMAGE, help="The image that the realizations were made from."),
        *(replace(own, advanced=own is not shared.HARD_DATA) for own in _ASKED_AGAIN),
        _FLOW["properties"],
        replace(_FLOW["values"], advanced=True),
        _FLOW["model"],
        *BOUNDARIES,
        replace(OBSERVATIONS[0], help="Points with the field head, and perhaps screens as for wells."),
        *OBSERVATIONS[1:],
        Parameter(
            "head_error",
            Kind.NUMBER,
            "Error of the heads",
            "The standard deviation within which a head need only be met: that of the measurement, with what the "
            "model's cells and boundaries get wrong. If left out, 2% of the range of the observed heads.",
            minimum=1e-9,
        ),
        Parameter(
            "drawdowns",
            Kind.POINTS_OR_LINES,
            "Drawdowns of pumping tests",
            "With a transient model of yours: a point for each reading, with the fields time and drawdown. Both count "
            "from the end of the first stress period if that is steady, and else from the model's start.",
            advanced=True,
        ),
        Parameter(
            "drawdown_error",
            Kind.NUMBER,
            "Error of the drawdowns",
            "Their standard deviation. If left out, the error of the heads, or else 2% of the drawdowns' range.",
            advanced=True,
            minimum=1e-9,
        ),
        Parameter(
            "conductivity_range",
            Kind.TEXT,
            "Factor by which conductivities may be wrong",
            "With 3, each class's conductivity may be adjusted between a third and three times that of the table. "
            "Classes may have their own, as in sand=2,clay=10. If left out, none is adjusted.",
        ),
        Parameter(
            "recharge_range",
            Kind.NUMBER,
            "Factor by which the recharge may be wrong",
            "With 2, the recharge may be adjusted between half and twice what is given.",
            minimum=1,
            maximum=1000,
        ),
        Parameter(
            "max_runs",
            Kind.INTEGER,
            "Most flow runs for a realization",
            "A search ends when its realization is matched, or after so many runs.",
            default=1000,
            minimum=10,
            advanced=True,
        ),
        Parameter(
            "held_out",
            Kind.NUMBER,
            "Share of the wells to hold out",
            "Each realization is first matched without these wells, and the report says how well it predicts them. "
            "It is then matched to all. None are held out of fewer than 10, or without a report.",
            default=0.2,
            minimum=0,
            maximum=0.5,
            advanced=True,
        ),
        TIME_UNIT,
        *OWN_LAYERS,
        *(_FLOW[name] for name in ("model_layers", "anisotropy", "variable", "z_origin", "z_size")),
        MF6,
        shared.SEED,
        replace(RUNS[0], help="How many realizations are matched side by side; one a processor if left out."),
        replace(RUNS[1], help="The address of a Dask cluster that you trust, as tcp://host:8786, to match them there."),
        replace(shared.OUTPUT, label="Matched realizations"),
        Parameter(
            "report",
            Kind.HTML_OUTPUT,
            "Report of the match",
            "A page with the misfit before and after, the residuals on a map, what changed in the probabilities, how "
            "well held-out heads are predicted, and whether the patterns survived.",
            extensions=("html", "htm"),
            usual=True,
        ),
    ),
    results=(
        Result("matched", Kind.INTEGER, "Realizations that are matched"),
        Result("misfit", Kind.NUMBER, "Median misfit, in errors"),
        Result("runs", Kind.NUMBER, "Mean number of flow runs for a realization"),
    ),
    tags=("calibration", "inverse", "history matching", "heads", "drawdown", "pumping test", "modflow", "groundwater"),
    guide="matching",
    examples=(
        "--input quilt_classes.tif --training-image classes.tif --hard-data classes.gpkg --properties properties.csv "
        "--fixed-heads shores.csv --observations heads.csv --head-error 0.1 --max-runs 20 --output matched.tif",
    ),
)

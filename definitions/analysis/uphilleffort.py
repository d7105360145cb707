"""The least climb across each realization."""

from __future__ import annotations

from ..parameter import Kind, Parameter, Result, Tool
from ..simulation import varmax

TOOL = Tool(
    name="uphilleffort",
    label="Uphill effort",
    group="flow",
    summary="Find the least cumulative climb from the left edge to the right, for each realization.",
    help=(
        "Use it to see how much an outcome that depends on the whole field varies between realizations, as a quick "
        "stand-in for a flow model. The values are read as elevations.\n\n"
        "A path starts anywhere on the left edge and steps to one of the three nearest cells of the next column. "
        "Each rise adds to its effort, and descents are free. It goes around nodata; in a masked stack it "
        "runs from the first column with values to the last."
    ),
    parameters=(
        Parameter("input", Kind.RASTER, "Realizations", "A raster with one band a realization.", required=True),
        Parameter(
            "layer",
            Kind.INTEGER,
            "Layer",
            "For 3-D realizations: the layer to cross, counted from 1 at the bottom.",
            advanced=True,
            minimum=1,
        ),
        Parameter(
            "output",
            Kind.TABLE_OUTPUT,
            "Efforts",
            "A table with each realization's number and its effort, in the unit of the values.",
            required=True,
        ),
        Parameter("paths", Kind.VECTOR_OUTPUT, "Paths", "A line for each realization, along its easiest path."),
    ),
    results=(Result("mean_effort", Kind.NUMBER, "Mean effort"),),
    tags=("uphill", "least cost path", "transfer function", "uncertainty", "realizations", "geostatistics"),
    paper=varmax.TOOL.paper,
    guide="synthetic",
    examples=("--input quilt_values.tif --output efforts.xlsx",),
)

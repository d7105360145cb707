"""Simulate Gaussian random fields."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..bounds import BOUNDS
from ..parameter import Kind, Parameter, Tool
from .makeimage import BLANK_GRID, DIRECTION

TOOL = Tool(
    name="gaussianfield",
    label="Gaussian random field",
    group="simulate",
    summary="Simulate Gaussian fields with a given variogram, in 2-D or 3-D, optionally through points.",
    help=(
        "Use it to make a continuous training image, or as the two-point reference to compare a multiple-point "
        "simulation with. Fields are made by the FFT moving average, and pass exactly through the hard data by "
        "simple kriging. Without a correlation length, the variogram is fitted to the data.\n\n"
        "A value may be known only as above or below a bound, as where a hole stopped short or a sample is under a "
        "detection limit. Bounds at points count in the fit, and a bounded cell is drawn from what its bounds "
        "allow.\n\n"
        "A correlation length is the variogram's practical range: the correlation there is 0.05, or 0 for the "
        "spherical model. Lengths are in the grid's unit, or in cells if it has no georeferencing."
    ),
    parameters=(
        Parameter(
            "model",
            Kind.CHOICE,
            "Covariance model",
            "gaussian gives smooth fields; exponential and spherical give rough ones, which suit most measured data. "
            "matern lies between, and auto takes the one that fits the data best.",
            default="gaussian",
            choices=("gaussian", "exponential", "spherical", "matern", "auto"),
        ),
        Parameter(
            "correlation_length",
            Kind.NUMBER,
            "Correlation length",
            "The range along the direction. By default it is fitted to ten or more data, with the range across and "
            "the direction, or else a fifth of the grid's shorter side.",
            minimum=0,
        ),
        Parameter(
            "minor_length",
            Kind.NUMBER,
            "Correlation length across",
            "The range across the direction. By default the same as along it.",
            minimum=0,
        ),
        DIRECTION,
        Parameter(
            "vertical_length",
            Kind.NUMBER,
            "Vertical correlation length",
            "In 3-D, the range from layer to layer, in the unit of the elevations. "
            "By default as many cells as the shorter horizontal range, and at most half the grid's height.",
            advanced=True,
            minimum=0,
        ),
        Parameter("mean", Kind.NUMBER, "Mean", "The mean of the field. By default that of the hard data, or 0."),
        Parameter(
            "standard_deviation",
            Kind.NUMBER,
            "Standard deviation",
            "The square root of the variogram's sill. By default that of the hard data, or 1.",
            minimum=0,
        ),
        Parameter(
            "nugget",
            Kind.NUMBER,
            "Nugget",
            "The share of the variance that is not correlated from cell to cell. By default it is fitted with the "
            "lengths, or else 0.",
            advanced=True,
            minimum=0,
            maximum=1,
        ),
        *(parameter for parameter in shared.DATA if parameter is not shared.CLASS_TABLE),
        *BOUNDS,
        *BLANK_GRID,
        shared.MASK,
        replace(shared.REALIZATIONS, dialog_default=None),
        *shared.RUN[1:],
        shared.FIRST_REALIZATION,
        shared.OUTPUT,
        Parameter(
            "report",
            Kind.HTML_OUTPUT,
            "Report",
            "A page that shows the variogram beside the data.",
            extensions=("html",),
        ),
    ),
    tags=("gaussian", "random field", "variogram", "kriging", "fft-ma", "training image", "geostatistics"),
    paper=(
        "Le Ravalec, Noetinger and Hu (2000), The FFT moving average (FFT-MA) generator: an efficient numerical "
        "method for generating and conditioning Gaussian simulations, Mathematical Geology 32"
    ),
    guide="synthetic",
    examples=(
        "--columns 48 --rows 40 --seed 1 --output values.tif",
        "--columns 12 --rows 10 --lower 0 --output bounded.tif",
    ),
)

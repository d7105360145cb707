"""The parameters that several tools share, singly and in groups."""

from __future__ import annotations

from dataclasses import replace

from .bounds import BOUNDS
from .parameter import Kind, Parameter
from .units import UNITS

TRAINING_IMAGE = Parameter(
    "training_image",
    Kind.RASTER,
    "Training image",
    "A raster that shows the patterns to reproduce. If it is georeferenced, it is resampled to the output's cell "
    "size, so that structures keep their size on the ground; if not, it maps cell to cell. "
    "The command also takes a GSLIB or SGeMS grid.",
    required=True,
)
VARIABLE_TYPE = Parameter(
    "variable_type",
    Kind.CHOICE,
    "Variable type",
    "Whether the values are classes, such as facies, or continuous, such as porosity. "
    "With auto, the log says which was chosen.",
    default="auto",
    choices=("auto", "categorical", "continuous"),
    advanced=True,
)
BANDS = Parameter(
    "bands",
    Kind.TEXT,
    "Band number, or 'layers'",
    "For an image with several bands: the number of the band to use, or 'layers' if the bands are the layers of a "
    "3-D image, from the bottom up. Rasters that Terraquilt wrote need neither. Quilting and direct sampling also "
    "take 'variables', to simulate the bands together, such as facies and porosity.",
    advanced=True,
)
IMAGE = (TRAINING_IMAGE, VARIABLE_TYPE, BANDS)

HARD_DATA = Parameter(
    "hard_data",
    Kind.POINTS_OR_LINES,
    "Hard data",
    "Points, or the lines that Import boreholes writes, where the value is known. They are reprojected to the grid. "
    "The command also reads CSV, Excel and GSLIB tables.",
)
VALUE_FIELD = Parameter(
    "value_field",
    Kind.FIELD,
    "Value field",
    "The field with the class or the measured value. It may be left out where only one field can be meant.",
    parent="hard_data",
)
X_FIELD = Parameter(
    "x_field",
    Kind.FIELD,
    "X field",
    "The column of a table with the easting or longitude. Usual names are found without it.",
    parent="hard_data",
    command_only=True,
)
Y_FIELD = Parameter(
    "y_field",
    Kind.FIELD,
    "Y field",
    "The column of a table with the northing or latitude. Usual names are found without it.",
    parent="hard_data",
    command_only=True,
)
Z_FIELD = Parameter(
    "z_field",
    Kind.FIELD,
    "Elevation field",
    "For points on a 3-D grid: the field with the elevation. Without it, the geometry's Z is used.",
    advanced=True,
    parent="hard_data",
)
TOP_FIELD = Parameter(
    "top_field",
    Kind.FIELD,
    "Interval top field",
    "For borehole intervals: the field with the top, as an elevation, or as a depth if a collar field is given.",
    advanced=True,
    parent="hard_data",
)
BOTTOM_FIELD = Parameter(
    "bottom_field",
    Kind.FIELD,
    "Interval bottom field",
    "For borehole intervals: the field with the bottom, as an elevation, or as a depth if a collar field is given. "
    "Without a top field, each bed starts at the base of the one above.",
    advanced=True,
    parent="hard_data",
)
COLLAR_FIELD = Parameter(
    "collar_field",
    Kind.FIELD,
    "Collar elevation field",
    "The field with the elevation of the borehole's collar. With it, top and bottom are depths below the collar.",
    advanced=True,
    parent="hard_data",
)
CLASS_TABLE = Parameter(
    "class_table",
    Kind.TABLE,
    "Class names table",
    "A table with a name and a code in each row, for hard data that give their classes as text, such as sand or "
    "clay. The output keeps the names.",
    advanced=True,
)
DATA_CRS = Parameter(
    "data_crs",
    Kind.CRS,
    "CRS of the hard data",
    "The coordinate system of a table or layer that states none, such as EPSG:4326. Without it, the grid's is assumed.",
    command_only=True,
)
PARTIAL_DATA = Parameter(
    "partial_data",
    Kind.BOOLEAN,
    "Allow most data to be left out",
    "Go on although over half of the hard data cannot be used, as when the grid covers a small part of a regional "
    "database. Otherwise that is an error, since the usual cause is a wrong CRS, unit or field.",
    default=False,
    advanced=True,
)
DATA = (
    HARD_DATA,
    VALUE_FIELD,
    X_FIELD,
    Y_FIELD,
    Z_FIELD,
    TOP_FIELD,
    BOTTOM_FIELD,
    COLLAR_FIELD,
    CLASS_TABLE,
    DATA_CRS,
    PARTIAL_DATA,
)

DATA_ERROR = Parameter(
    "data_error",
    Kind.NUMBER,
    "Measurement error",
    "The standard deviation of the error in continuous hard data, in their unit. "
    "Without it, the data are honoured exactly. With local proportions of classes, 0 takes noisy logs as exact.",
    advanced=True,
    minimum=0,
)

LIKE = Parameter(
    "like",
    Kind.RASTER,
    "Take the grid from",
    "A raster whose extent, cells and CRS the output takes, and its layers if Terraquilt wrote it. "
    "Without it, the extent or the study area gives the grid, or else the training image.",
    advanced=True,
)
EXTENT = Parameter(
    "extent",
    Kind.EXTENT,
    "Extent",
    "The area to simulate. Where it is no whole number of cells, it grows to the east and south.",
)
CELL_SIZE = Parameter(
    "cell_size",
    Kind.NUMBER,
    "Cell size",
    "The side of a cell, in the unit of the output's CRS. Without it, the training image's is used.",
    minimum=0,
)
CRS = Parameter(
    "crs",
    Kind.CRS,
    "Output CRS",
    "The coordinate system of the extent and the output, such as EPSG:32633.",
    advanced=True,
)
LAYERS = Parameter(
    "layers",
    Kind.INTEGER,
    "Number of layers",
    "For a 3-D grid: the number of cells from bottom to top. Without it, as many as the raster that gives the grid "
    "has, or else the training image.",
    advanced=True,
    minimum=1,
)
Z_ORIGIN = Parameter(
    "z_origin",
    Kind.NUMBER,
    "Elevation of the bottom",
    "For a 3-D grid: the elevation of the bottom of the lowest layer. Without it, a simulation takes its z range "
    "from the surfaces or the borehole lines, if it has any.",
    advanced=True,
)
Z_SIZE = Parameter(
    "z_size",
    Kind.NUMBER,
    "Layer thickness",
    "For a 3-D grid: the thickness of each layer, in the unit of the elevations.",
    advanced=True,
    minimum=0,
)
GRID = (LIKE, EXTENT, CELL_SIZE, CRS, LAYERS, Z_ORIGIN, Z_SIZE)

MASK = Parameter(
    "mask",
    Kind.POLYGONS,
    "Study area",
    "Polygons of the study area. Cells outside them are nodata. With no extent they also give the grid, unless most "
    "of their area lies on the training image, whose grid is then kept.",
)

MASK_RASTER = Parameter(
    "mask_raster",
    Kind.RASTER,
    "Study area as a raster",
    "A raster on any grid. Cells where it is 0 or nodata are nodata.",
    advanced=True,
)

TOP_SURFACE = Parameter(
    "top_surface",
    Kind.RASTER,
    "Top surface",
    "For a 3-D grid: a raster of elevations, such as a DEM. Cells whose centres lie above it are nodata. "
    "A stack gives each realization its own.",
    advanced=True,
)
BOTTOM_SURFACE = Parameter(
    "bottom_surface",
    Kind.RASTER,
    "Bottom surface",
    "For a 3-D grid: a raster of elevations, such as the top of the bedrock. Cells whose centres lie below it are "
    "nodata. A stack gives each realization its own.",
    advanced=True,
)
LAYERING = Parameter(
    "layering",
    Kind.CHOICE,
    "Layering",
    "How the beds lie: flat, parallel to the top or to the bottom surface, or stretched between the two in "
    "proportion. The output is always a box of flat layers.",
    default="flat",
    choices=("flat", "top", "bottom", "proportional"),
    advanced=True,
)
SURFACES = (TOP_SURFACE, BOTTOM_SURFACE, LAYERING)

REALIZATIONS = Parameter(
    "realizations",
    Kind.INTEGER,
    "Number of realizations",
    "How many equally likely fields to make. A probability map needs 50 or more.",
    default=1,
    minimum=1,
    dialog_default=50,
)
SEED = Parameter(
    "seed",
    Kind.INTEGER,
    "Random seed",
    "The same seed and inputs give the same result. Without one, a seed is drawn, logged and stored in the output.",
    advanced=True,
    minimum=0,
)
THREADS = Parameter(
    "threads",
    Kind.INTEGER,
    "Threads",
    "How many processors to use; all of them if left out. The result does not depend on it.",
    advanced=True,
    minimum=0,
)
RUN = (REALIZATIONS, SEED, THREADS)

FIRST_REALIZATION = Parameter(
    "first_realization",
    Kind.INTEGER,
    "Number of the first realization",
    "To extend a run, give its inputs and its seed, and start after its last realization: 51 after a run of 50. "
    "The new realizations are those that a longer run would have made. Summarize takes both stacks.",
    default=1,
    advanced=True,
    minimum=1,
)

SCHEDULER = Parameter(
    "scheduler",
    Kind.TEXT,
    "Dask scheduler",
    "The address of a Dask cluster that you trust, as tcp://host:8786, to make the realizations there. "
    "The result is the same as on this machine.",
    advanced=True,
)

AS_PUBLISHED = Parameter(
    "as_published",
    Kind.BOOLEAN,
    "Run the algorithm as published",
    "Run the paper's own algorithm with the paper's settings, without Terraquilt's additions, so that a study can "
    "cite it. It is slower, and its probabilities are less reliable. Settings that you give still hold.",
    default=False,
    advanced=True,
)

OUTPUT = Parameter(
    "output",
    Kind.RASTER_OUTPUT,
    "Realizations",
    "A GeoTIFF with one band a realization. In 3-D, each realization has one band a layer, from the bottom up.",
    required=True,
    extensions=("tif", "tiff"),
)
TARGET_SHARES = Parameter(
    "target_shares",
    Kind.RASTER_OUTPUT,
    "Target shares",
    "What the run aimed at, such as the local proportions: the share of each class, laid out as in a summary. For "
    "continuous values, the mean.",
    advanced=True,
    extensions=("tif", "tiff"),
)

SITE = (*IMAGE, *DATA, DATA_ERROR, *BOUNDS, MASK, *GRID, MASK_RASTER, *SURFACES, *UNITS)
_IMAGE_OR_UNITS = replace(
    TRAINING_IMAGE, required=False, help=f"{TRAINING_IMAGE.help} Only with units may it be left out."
)
SIMULATION = (_IMAGE_OR_UNITS, *SITE[1:], *RUN, FIRST_REALIZATION, SCHEDULER, TARGET_SHARES, OUTPUT)


def simulation_parameters(
    *method_parameters: Parameter, conditions: tuple[Parameter, ...] = ()
) -> tuple[Parameter, ...]:
    """Return a simulation tool's parameters: the shared inputs, the method's own, its `conditions`, and the output."""
    return (*SIMULATION[:-1], *method_parameters, *conditions, OUTPUT)

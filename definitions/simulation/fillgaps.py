"""Gap filling."""

from __future__ import annotations

from dataclasses import replace

from .. import conditions, shared
from ..parameter import Kind, Parameter, Tool
from .fpsim import PAPER
from .quilt import CANDIDATES, PATCH_SIZE

TOOL = Tool(
    "fillgaps",
    "Fill gaps",
    "simulate",
    "Fill clouds, stripes and voids in a raster with realistic texture.",
    "Use it where interpolation would leave a smooth smear. The gaps are filled with patterns from the raster's own "
    "known cells near them, or from a training image. Known cells come back unchanged, with the same grid, type and "
    "colour table.\n\n"
    "Gaps are the raster's nodata, and what polygons or a cloud mask mark. If you have a clear image of another date, "
    "radar or a coarser DEM, give it as an auxiliary raster: it helps more than any setting.\n\n"
    "A realization is plausible, not observed. For the one map with the least error, ask for the best fill and its "
    "uncertainty.",
    (
        Parameter("input", Kind.RASTER, "Raster with gaps", "Its nodata cells are gaps.", required=True),
        Parameter(
            "gaps",
            Kind.POLYGONS,
            "Gap polygons",
            "Fill the cells inside these polygons, such as clouds, whatever they hold.",
        ),
        Parameter(
            "gap_mask",
            Kind.RASTER,
            "Gap mask or quality band",
            "A raster on any grid that is not 0 in the gaps, or a quality band of the type below.",
        ),
        Parameter(
            "gap_mask_type",
            Kind.CHOICE,
            "Type of the gap mask",
            "Sentinel-2's SCL marks clouds, cirrus, their shadows and defective cells (values 1, 3 and 8 to 10). "
            "Landsat's QA_PIXEL of Collection 2 marks clouds, their margins, cirrus and shadows (bits 1 to 4). "
            "A plain mask marks what is not 0, unless you give values or bits.",
            default="plain",
            choices=("plain", "sentinel2-scl", "landsat-qa-pixel"),
            advanced=True,
        ),
        Parameter(
            "gap_mask_band",
            Kind.INTEGER,
            "Band of the gap mask",
            "Its number, if the mask has several bands.",
            advanced=True,
            minimum=1,
        ),
        Parameter(
            "gap_values",
            Kind.TEXT,
            "Values to fill",
            "The gap mask's values that mark a gap, beside those of its type, such as 3,8-10.",
            advanced=True,
        ),
        Parameter(
            "gap_bits",
            Kind.TEXT,
            "Bits to fill",
            "The gap mask's bits that mark a gap, beside those of its type, such as 3,4. The lowest is bit 0.",
            advanced=True,
        ),
        Parameter(
            "grow",
            Kind.INTEGER,
            "Grow the marked gaps (cells)",
            "Widens what the gap mask and the polygons mark by so many of the raster's cells, to take in the thin "
            "edges of clouds.",
            default=0,
            advanced=True,
            minimum=0,
            maximum=1000,
        ),
        Parameter(
            "fill_nodata",
            Kind.CHOICE,
            "Fill nodata too",
            "Whether nodata cells are gaps, beside the marked ones. With auto they are, unless you give gap polygons "
            "and no gap mask.",
            default="auto",
            choices=("auto", "yes", "no"),
            advanced=True,
        ),
        Parameter(
            "enclosed_only",
            Kind.BOOLEAN,
            "Fill enclosed gaps only",
            "Fill only the gaps that known cells surround, and not what lies outside a clipped raster's outline.",
            default=False,
            advanced=True,
        ),
        replace(
            conditions.AUXILIARY,
            label="Auxiliary rasters (another date, radar, a coarser DEM)",
            help="Rasters that are known inside the gaps, in any unit, on any grid and in any CRS. All their bands "
            "guide the fill. Their own gaps and clouds must be nodata.",
            advanced=False,
        ),
        replace(shared.MASK, help="Polygons of the scene. Cells outside them are no gaps, and stay as they are."),
        replace(
            shared.TRAINING_IMAGE,
            required=False,
            help="Where the patterns come from, if the raster has too few known cells. It has the same bands.",
        ),
        shared.VARIABLE_TYPE,
        replace(
            shared.BANDS,
            help="Without it, all bands are filled jointly, from the same source cell. Give a number to fill that band "
            "alone, or 'layers' if the bands are the layers of a 3-D raster, from the bottom up.",
        ),
        replace(shared.REALIZATIONS, dialog_default=None),  # one fill of a scene can take gigabytes
        *shared.RUN[1:],
        shared.SCHEDULER,
        Parameter(
            "blend",
            Kind.CHOICE,
            "Blend into the edges",
            "Whether continuous fills are bent by kriging to meet the gap's edge and follow a trend. With auto they "
            "are, and several bands then go to the nearest colour that the raster holds, unless auxiliary rasters "
            "guide them. With no, cells are only copied.",
            default="auto",
            advanced=True,
            choices=("auto", "yes", "no"),
        ),
        PATCH_SIZE,
        CANDIDATES,
        replace(
            shared.OUTPUT,
            label="Filled raster",
            help="A GeoTIFF with the raster's bands, once for each realization.",
        ),
        Parameter(
            "best",
            Kind.RASTER_OUTPUT,
            "Best single fill",
            "The raster with the central mean, or the most likely class, of at least 40 realizations in its gaps. It "
            "has less error than a realization, and less texture, and takes as long as 40.",
            extensions=("tif", "tiff"),
        ),
        Parameter(
            "uncertainty",
            Kind.RASTER_OUTPUT,
            "Uncertainty of the best fill",
            "The standard deviation of the same realizations or, for classes, the probability that the best fill is "
            "wrong. It is 0 at known cells.",
            extensions=("tif", "tiff"),
        ),
    ),
    tags=("gap filling", "inpainting", "nodata", "void", "cloud", "stripes", "texture", "landsat", "sentinel"),
    paper=PAPER,
    guide="gaps",
    examples=(
        "--input gappy_classes.tif --seed 1 --output filled.tif",
        "--input gappy_values.tif --seed 1 --output filled.tif",
    ),
)

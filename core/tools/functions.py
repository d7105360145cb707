"""The public function of each tool.

Written by scripts/generate from definitions/. Edit those, then run it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from .calling import call
from .documenting import documented
from .kinds import Crs, Path, Raster, Table


@documented
def assignproperties(
    *,
    input: Raster,
    properties: Table,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    model: Literal["exponential", "spherical", "matern", "gaussian"] = "exponential",
    variable: str | float | Sequence[str | float] | None = None,
    layers: int | None = None,
    z_size: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    output: Path,
    vertical: Path | None = None,
    porosity: Path | None = None,
) -> dict[str, Any]:
    """Give each facies a lognormal conductivity with its own correlation lengths, through measured values."""
    return call("assignproperties", locals())


@documented
def buildimage(
    *,
    plan: Raster,
    west_east: Raster | None = None,
    north_south: Raster | None = None,
    columns: int | None = None,
    rows: int | None = None,
    layers: int | None = None,
    z_size: float | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    seed: int | None = None,
    threads: int | None = None,
    output: Path,
) -> dict[str, Any]:
    """Build a 3-D training image whose slices look like a plan view and one or two vertical sections."""
    return call("buildimage", locals())


@documented
def capturezone(
    *,
    input: Path,
    target: Table | None = None,
    time: float | None = None,
    time_unit: Literal["auto", "seconds", "minutes", "hours", "days", "years"] = "auto",
    source: Table | None = None,
    porosity: float | None = None,
    start: Literal["auto", "all", "top"] = "auto",
    probabilities: str | float | Sequence[str | float] = "0.1, 0.5, 0.9",
    period: int | None = None,
    mf6: Path | None = None,
    threads: int | None = None,
    scheduler: str | float | Sequence[str | float] | None = None,
    output: Path | None = None,
    outlines: Path | None = None,
    volume: Path | None = None,
    travel_times: Path | None = None,
    paths: Path | None = None,
) -> dict[str, Any]:
    """Map where a well's water comes from, and tell where and how soon a spill arrives."""
    return call("capturezone", locals())


@documented
def connectivity(
    *,
    input: Raster,
    source: Table,
    classes: str | float | Sequence[str | float] | None = None,
    threshold: float | None = None,
    reach: Literal["auto", "all", "top", "z"] = "auto",
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["auto", "flat", "top", "bottom", "proportional"] = "auto",
    variable: str | float | Sequence[str | float] | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    layers: int | None = None,
    output: Path,
) -> dict[str, Any]:
    """Map the probability that each cell is joined to a well, a river or an area through chosen classes."""
    return call("connectivity", locals())


@documented
def crossvalidate(
    *,
    training_image: Raster | None = None,
    other_images: Raster | Sequence[Raster] | None = None,
    methods: Sequence[Literal["quilt", "fpsim", "gosim", "varmax", "directsampling"]] = ("quilt",),
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    data_error: float | None = None,
    lower_field: str | None = None,
    upper_field: str | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask_raster: Raster | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["flat", "top", "bottom", "proportional"] = "flat",
    units: Raster | None = None,
    unit_images: Raster | Sequence[Raster] | None = None,
    unit_fills: str | float | Sequence[str | float] | None = None,
    unit_layering: str | float | Sequence[str | float] | None = None,
    realizations: int = 30,
    seed: int | None = None,
    threads: int | None = None,
    scheduler: str | float | Sequence[str | float] | None = None,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    derive_auxiliary: Literal[
        "no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"
    ] = "no",
    auxiliary_matching: Literal["auto", "value", "rank", "class"] = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    soft_field: str | None = None,
    soft_class: str | float | Sequence[str | float] | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    rotation: float | Raster | None = None,
    scaling: float | Raster | None = None,
    zones: Raster | Table | None = None,
    zone_field: str | None = None,
    joint_fields: str | float | Sequence[str | float] | None = None,
    joint_types: str | float | Sequence[str | float] | None = None,
    folds: int = 5,
    split: Literal["random", "blocks"] = "random",
    fold_field: str | None = None,
    output: Path,
    scores: Path | None = None,
    predictions: Path | None = None,
    best: Path | None = None,
) -> dict[str, Any]:
    """Test how well simulation predicts data that it has not seen, beside kriging and simpler rivals."""
    return call("crossvalidate", locals())


@documented
def directionfield(
    *,
    lines: Table | None = None,
    dem: Raster | None = None,
    training_image: Raster | None = None,
    bands: str | float | Sequence[str | float] | None = None,
    image_direction: float | None = None,
    smoothing: float | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    output: Path,
) -> dict[str, Any]:
    """Turn drawn flow lines, or a DEM's downhill direction, into the rotation raster of a simulation."""
    return call("directionfield", locals())


@documented
def directsampling(
    *,
    training_image: Raster | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    data_error: float | None = None,
    lower_field: str | None = None,
    upper_field: str | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask_raster: Raster | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["flat", "top", "bottom", "proportional"] = "flat",
    units: Raster | None = None,
    unit_images: Raster | Sequence[Raster] | None = None,
    unit_fills: str | float | Sequence[str | float] | None = None,
    unit_layering: str | float | Sequence[str | float] | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_realization: int = 1,
    scheduler: str | float | Sequence[str | float] | None = None,
    target_shares: Path | None = None,
    neighbours: int | None = None,
    scan_fraction: float | None = None,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    derive_auxiliary: Literal[
        "no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"
    ] = "no",
    auxiliary_matching: Literal["auto", "value", "rank", "class"] = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    soft_field: str | None = None,
    soft_class: str | float | Sequence[str | float] | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    rotation: float | Raster | None = None,
    scaling: float | Raster | None = None,
    other_images: Raster | Sequence[Raster] | None = None,
    zones: Raster | Table | None = None,
    zone_field: str | None = None,
    joint_fields: str | float | Sequence[str | float] | None = None,
    joint_types: str | float | Sequence[str | float] | None = None,
    body_field: str | None = None,
    blocks: Table | None = None,
    output: Path,
) -> dict[str, Any]:
    """Make equally likely maps cell by cell, each copied from a place in the training image with like
    surroundings.
    """
    return call("directsampling", locals())


@documented
def exportgslib(
    *,
    input: Raster | None = None,
    points: Table | None = None,
    layers: int | None = None,
    missing_value: float = -9966699,
    output: Path,
) -> dict[str, Any]:
    """Write a raster or points as a GSLIB file, or a raster as VTK image data for ParaView."""
    return call("exportgslib", locals())


@documented
def exportmodflow(
    *,
    input: Raster,
    properties: Table | None = None,
    values: Literal["conductivity", "log10", "ln"] = "conductivity",
    model: Path | None = None,
    fixed_heads: Table | None = None,
    rivers: Table | None = None,
    wells: Table | None = None,
    recharge: float | Raster | None = None,
    recharge_unit: Literal["auto", "mm/a", "mm/d", "m/d", "m/s", "in/a", "ft/d"] = "auto",
    seepage: bool = False,
    unconfined: bool = False,
    porosity: float | Raster | None = None,
    observations: Table | None = None,
    head_field: str | None = None,
    time_unit: Literal["auto", "seconds", "minutes", "hours", "days", "years"] = "auto",
    vertical: Raster | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["auto", "flat", "top", "bottom", "proportional"] = "auto",
    model_layers: str | float | Sequence[str | float] | None = None,
    anisotropy: float | None = None,
    gradient: float = 0.001,
    mf6: Path | None = None,
    variable: str | float | Sequence[str | float] | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    threads: int | None = None,
    scheduler: str | float | Sequence[str | float] | None = None,
    output: Path,
    heads: Path | None = None,
    residuals: Path | None = None,
    residual_plot: Path | None = None,
) -> dict[str, Any]:
    """Write a MODFLOW 6 simulation for each realization, on its own grid or on your model's."""
    return call("exportmodflow", locals())


@documented
def fillgaps(
    *,
    input: Raster,
    gaps: Table | None = None,
    gap_mask: Raster | None = None,
    gap_mask_type: Literal["plain", "sentinel2-scl", "landsat-qa-pixel"] = "plain",
    gap_mask_band: int | None = None,
    gap_values: str | float | Sequence[str | float] | None = None,
    gap_bits: str | float | Sequence[str | float] | None = None,
    grow: int = 0,
    fill_nodata: Literal["auto", "yes", "no"] = "auto",
    enclosed_only: bool = False,
    auxiliary: Raster | Sequence[Raster] | None = None,
    mask: Table | None = None,
    training_image: Raster | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    scheduler: str | float | Sequence[str | float] | None = None,
    blend: Literal["auto", "yes", "no"] = "auto",
    patch_size: str | float | Sequence[str | float] | None = None,
    candidates: int | None = None,
    output: Path,
    best: Path | None = None,
    uncertainty: Path | None = None,
) -> dict[str, Any]:
    """Fill clouds, stripes and voids in a raster with realistic texture."""
    return call("fillgaps", locals())


@documented
def fitimage(
    *,
    hard_data: Table,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    objects: Literal[
        "auto",
        "lenses",
        "channels",
        "beds",
        "ellipses",
        "lobes",
        "meanders",
        "braided-river",
        "meandering-river",
        "alluvial-fan",
        "buried-valleys",
    ] = "auto",
    width: float | None = None,
    direction: float | None = None,
    length: float | None = None,
    thickness: float | None = None,
    background: str | float | Sequence[str | float] | None = None,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["flat", "top", "bottom", "proportional"] = "flat",
    seed: int | None = None,
    output: Path,
    report: Path | None = None,
) -> dict[str, Any]:
    """Make a training image from borehole logs or points, and report what they can and cannot tell."""
    return call("fitimage", locals())


@documented
def fpsim(
    *,
    training_image: Raster | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    data_error: float | None = None,
    lower_field: str | None = None,
    upper_field: str | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask_raster: Raster | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["flat", "top", "bottom", "proportional"] = "flat",
    units: Raster | None = None,
    unit_images: Raster | Sequence[Raster] | None = None,
    unit_fills: str | float | Sequence[str | float] | None = None,
    unit_layering: str | float | Sequence[str | float] | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_realization: int = 1,
    scheduler: str | float | Sequence[str | float] | None = None,
    target_shares: Path | None = None,
    patch_size: str | float | Sequence[str | float] | None = None,
    candidates: int | None = None,
    data_weight: float | None = None,
    gradient_bins: int | None = None,
    as_published: bool = False,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    derive_auxiliary: Literal[
        "no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"
    ] = "no",
    auxiliary_matching: Literal["auto", "value", "rank", "class"] = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    soft_field: str | None = None,
    soft_class: str | float | Sequence[str | float] | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    body_field: str | None = None,
    blocks: Table | None = None,
    output: Path,
) -> dict[str, Any]:
    """Make equally likely maps that grow outward along the edges of a training image's structures."""
    return call("fpsim", locals())


@documented
def gaussianfield(
    *,
    model: Literal["gaussian", "exponential", "spherical", "matern", "auto"] = "gaussian",
    correlation_length: float | None = None,
    minor_length: float | None = None,
    direction: float = 90,
    vertical_length: float | None = None,
    mean: float | None = None,
    standard_deviation: float | None = None,
    nugget: float | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    lower_field: str | None = None,
    upper_field: str | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    columns: int = 250,
    rows: int = 250,
    layers: int | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask: Table | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_realization: int = 1,
    output: Path,
    report: Path | None = None,
) -> dict[str, Any]:
    """Simulate Gaussian fields with a given variogram, in 2-D or 3-D, optionally through points."""
    return call("gaussianfield", locals())


@documented
def gosim(
    *,
    training_image: Raster | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    data_error: float | None = None,
    lower_field: str | None = None,
    upper_field: str | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask_raster: Raster | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["flat", "top", "bottom", "proportional"] = "flat",
    units: Raster | None = None,
    unit_images: Raster | Sequence[Raster] | None = None,
    unit_fills: str | float | Sequence[str | float] | None = None,
    unit_layering: str | float | Sequence[str | float] | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_realization: int = 1,
    scheduler: str | float | Sequence[str | float] | None = None,
    target_shares: Path | None = None,
    patch_size: str | float | Sequence[str | float] | None = None,
    overlap: str | float | Sequence[str | float] | None = None,
    candidates: int | None = None,
    scales: int | None = None,
    iterations: str | float | Sequence[str | float] | None = None,
    data_weight: str | float | Sequence[str | float] | None = None,
    histogram_matching: Literal["global", "local", "off"] = "global",
    start: Literal["gaussian", "noise"] = "gaussian",
    as_published: bool = False,
    reclassification: Literal["vote", "kmeans"] = "vote",
    extra_images: int = 0,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    derive_auxiliary: Literal[
        "no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"
    ] = "no",
    auxiliary_matching: Literal["auto", "value", "rank", "class"] = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    soft_field: str | None = None,
    soft_class: str | float | Sequence[str | float] | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    body_field: str | None = None,
    blocks: Table | None = None,
    output: Path,
) -> dict[str, Any]:
    """Refine a whole field, from coarse to fine, until each of its patterns is like one in the training image."""
    return call("gosim", locals())


@documented
def importboreholes(
    *,
    collars: Table | None = None,
    intervals: Table | None = None,
    surveys: Table | None = None,
    hole_field: str | None = None,
    value_field: str | None = None,
    class_table: Table | None = None,
    depth_unit: Literal["auto", "metres", "feet"] = "auto",
    crs: Crs | None = None,
    dem: Raster | None = None,
    elevation_unit: Literal["auto", "metres", "feet"] = "auto",
    dip_convention: Literal["auto", "negative_down", "positive_down", "always_down", "from_vertical"] = "auto",
    x_field: str | None = None,
    y_field: str | None = None,
    collar_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    partial_data: bool = False,
    output: Path,
    lithologies: Path | None = None,
    rules: Path | None = None,
    warnings: Path | None = None,
) -> dict[str, Any]:
    """Join collar, interval and survey tables into 3-D lines, which every tool takes as hard data."""
    return call("importboreholes", locals())


@documented
def importgslib(
    *,
    input: Path,
    variable: str | float | Sequence[str | float] | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    columns: int | None = None,
    rows: int | None = None,
    layers: int | None = None,
    missing_value: float | None = None,
    x_field: str | float | Sequence[str | float] | None = None,
    y_field: str | float | Sequence[str | float] | None = None,
    crs: Crs | None = None,
    cell_size: float | None = None,
    x_origin: float | None = None,
    y_origin: float | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    output: Path | None = None,
    points: Path | None = None,
) -> dict[str, Any]:
    """Convert a GSLIB or SGeMS grid to a GeoTIFF, or a point set to a point layer."""
    return call("importgslib", locals())


@documented
def makeimage(
    *,
    preset: Literal["none", "braided-river", "meandering-river", "alluvial-fan", "buried-valleys"] = "none",
    objects: Literal["channels", "ellipses", "lobes", "beds", "meanders"] = "channels",
    proportion: float = 0.3,
    width: float | None = None,
    direction: float = 90,
    levee_width: float = 0,
    length: float | None = None,
    amplitude: float | None = None,
    thickness: float | None = None,
    other_objects: Sequence[Literal["channels", "ellipses", "lobes", "beds", "meanders"]] | None = None,
    other_proportions: str | float | Sequence[str | float] | None = None,
    columns: int = 250,
    rows: int = 250,
    layers: int | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    seed: int | None = None,
    output: Path,
) -> dict[str, Any]:
    """Draw a training image of channels, lenses, lobes or beds, or of a whole setting, in 2-D or 3-D."""
    return call("makeimage", locals())


@documented
def mapcolumns(
    *,
    input: Raster,
    quantity: Literal["thickness", "depth", "cover", "transmissivity"] = "thickness",
    classes: str | float | Sequence[str | float] | None = None,
    aquifer: str | float | Sequence[str | float] | None = None,
    min_thickness: float | None = None,
    properties: Table | None = None,
    variable: str | float | Sequence[str | float] | None = None,
    layers: int | None = None,
    z_size: float | None = None,
    output: Path,
) -> dict[str, Any]:
    """Turn each 3-D realization into a map of thickness, depth, protective cover or transmissivity."""
    return call("mapcolumns", locals())


@documented
def matchheads(
    *,
    input: Raster,
    training_image: Raster,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    hard_data: Table | None = None,
    value_field: str | None = None,
    class_table: Table | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    rotation: float | Raster | None = None,
    scaling: float | Raster | None = None,
    other_images: Raster | Sequence[Raster] | None = None,
    zones: Raster | Table | None = None,
    blocks: Table | None = None,
    properties: Table | None = None,
    values: Literal["conductivity", "log10", "ln"] = "conductivity",
    model: Path | None = None,
    fixed_heads: Table | None = None,
    rivers: Table | None = None,
    wells: Table | None = None,
    recharge: float | Raster | None = None,
    recharge_unit: Literal["auto", "mm/a", "mm/d", "m/d", "m/s", "in/a", "ft/d"] = "auto",
    seepage: bool = False,
    unconfined: bool = False,
    observations: Table | None = None,
    head_field: str | None = None,
    head_error: float | None = None,
    drawdowns: Table | None = None,
    drawdown_error: float | None = None,
    conductivity_range: str | float | Sequence[str | float] | None = None,
    recharge_range: float | None = None,
    max_runs: int = 1000,
    held_out: float = 0.2,
    time_unit: Literal["auto", "seconds", "minutes", "hours", "days", "years"] = "auto",
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["auto", "flat", "top", "bottom", "proportional"] = "auto",
    model_layers: str | float | Sequence[str | float] | None = None,
    anisotropy: float | None = None,
    variable: str | float | Sequence[str | float] | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mf6: Path | None = None,
    seed: int | None = None,
    threads: int | None = None,
    scheduler: str | float | Sequence[str | float] | None = None,
    output: Path,
    report: Path | None = None,
) -> dict[str, Any]:
    """Change realizations until their flow models agree with observed heads, and keep their patterns."""
    return call("matchheads", locals())


@documented
def newimage(
    *,
    polygons: Table,
    value_field: str | None = None,
    cell_size: float | None = None,
    background: str | float | Sequence[str | float] | None = None,
    extent: Sequence[float] | None = None,
    crs: Crs | None = None,
    class_table: Table | None = None,
    output: Path,
) -> dict[str, Any]:
    """Turn polygons that you have drawn or mapped into a training image, with names and colours."""
    return call("newimage", locals())


@documented
def quilt(
    *,
    training_image: Raster | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    data_error: float | None = None,
    lower_field: str | None = None,
    upper_field: str | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask_raster: Raster | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["flat", "top", "bottom", "proportional"] = "flat",
    units: Raster | None = None,
    unit_images: Raster | Sequence[Raster] | None = None,
    unit_fills: str | float | Sequence[str | float] | None = None,
    unit_layering: str | float | Sequence[str | float] | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_realization: int = 1,
    scheduler: str | float | Sequence[str | float] | None = None,
    target_shares: Path | None = None,
    patch_size: str | float | Sequence[str | float] | None = None,
    overlap: str | float | Sequence[str | float] | None = None,
    candidates: int | None = None,
    data_weight: float | None = None,
    as_published: bool = False,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    derive_auxiliary: Literal[
        "no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"
    ] = "no",
    auxiliary_matching: Literal["auto", "value", "rank", "class"] = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    soft_field: str | None = None,
    soft_class: str | float | Sequence[str | float] | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    rotation: float | Raster | None = None,
    scaling: float | Raster | None = None,
    other_images: Raster | Sequence[Raster] | None = None,
    zones: Raster | Table | None = None,
    zone_field: str | None = None,
    joint_fields: str | float | Sequence[str | float] | None = None,
    joint_types: str | float | Sequence[str | float] | None = None,
    body_field: str | None = None,
    blocks: Table | None = None,
    output: Path,
) -> dict[str, Any]:
    """Make equally likely maps that look like a training image and honour hard data."""
    return call("quilt", locals())


@documented
def scene(
    *,
    input: Raster,
    lines: Table | None = None,
    boreholes: Table | None = None,
    classes: str | float | Sequence[str | float] | None = None,
    threshold: float | None = None,
    realization: int | None = None,
    map: str | float | Sequence[str | float] | None = None,
    exaggeration: float | None = None,
    output: Path,
) -> dict[str, Any]:
    """Turn a 3-D result into fences, bodies and borehole columns for QGIS's 3-D view."""
    return call("scene", locals())


@documented
def section(
    *,
    input: Raster,
    line: Table,
    boreholes: Table | None = None,
    water_levels: Raster | Table | None = None,
    water_field: str | None = None,
    exaggeration: float | None = None,
    borehole_distance: float | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    realization: int | None = None,
    map: str | float | Sequence[str | float] | None = None,
    title: str | float | Sequence[str | float] | None = None,
    output: Path,
    picture: Path | None = None,
) -> dict[str, Any]:
    """Cut realizations or their summary along lines, as a picture and a raster."""
    return call("section", locals())


@documented
def selectimage(
    *,
    candidates: Raster | Sequence[Raster],
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    like: Raster | None = None,
    cell_size: float | None = None,
    z_size: float | None = None,
    method: Literal["auto", "contours", "exhaustive", "partial", "direct"] = "auto",
    radius: float | None = None,
    triangles: int | None = None,
    tolerance: float | None = None,
    output: Path,
    best: Path | None = None,
    second: Path | None = None,
    third: Path | None = None,
    contours: Path | None = None,
    events: Path | None = None,
    report: Path | None = None,
) -> dict[str, Any]:
    """Rank candidate training images by how well they fit the samples."""
    return call("selectimage", locals())


@documented
def simulateunits(
    *,
    hard_data: Table,
    rock: str | float | Sequence[str | float] | None = None,
    units: Table | None = None,
    top_surface: Raster | None = None,
    geological_map: Table | None = None,
    map_field: str | None = None,
    known_surfaces: Raster | Sequence[Raster] | None = None,
    known_units: str | float | Sequence[str | float] | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    output: Path,
    surfaces: Path | None = None,
    report: Path | None = None,
) -> dict[str, Any]:
    """Simulate the surfaces of a pile of units, or the bedrock under a cover, from borehole logs."""
    return call("simulateunits", locals())


@documented
def slice(
    *,
    input: Raster,
    elevation: float | None = None,
    depth: float | None = None,
    boreholes: Table | None = None,
    top_surface: Raster | None = None,
    every_depth: bool = False,
    realization: int | None = None,
    map: str | float | Sequence[str | float] | None = None,
    title: str | float | Sequence[str | float] | None = None,
    output: Path,
    picture: Path | None = None,
) -> dict[str, Any]:
    """Map realizations or their summary at one elevation, or at one depth below the top."""
    return call("slice", locals())


@documented
def summarize(
    *,
    input: Raster | Sequence[Raster],
    more_inputs: Raster | Sequence[Raster] | None = None,
    threshold: float | None = None,
    below: bool = False,
    polygons: Table | None = None,
    name_field: str | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    layers: int | None = None,
    z_size: float | None = None,
    output: Path,
    thickness: Path | None = None,
    totals: Path | None = None,
) -> dict[str, Any]:
    """Turn a stack of realizations into maps of probability, or of mean and spread, and into totals."""
    return call("summarize", locals())


@documented
def tunevarmax(
    *,
    training_image: Raster,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    data_error: float | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask: Table | None = None,
    realizations: int = 20,
    seed: int | None = None,
    threads: int | None = None,
    threshold: float = 0.8,
    patch_size: str | float | Sequence[str | float] | None = None,
    overlap: str | float | Sequence[str | float] | None = None,
    candidates: int | None = None,
    scales: int | None = None,
    iterations: str | float | Sequence[str | float] | None = None,
    data_weight: str | float | Sequence[str | float] | None = None,
    histogram_matching: Literal["global", "local", "off"] = "global",
    start: Literal["gaussian", "noise"] = "gaussian",
    as_published: bool = False,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    derive_auxiliary: Literal[
        "no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"
    ] = "no",
    auxiliary_matching: Literal["auto", "value", "rank", "class"] = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    soft_field: str | None = None,
    soft_class: str | float | Sequence[str | float] | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    output: Path,
) -> dict[str, Any]:
    """Find the largest diversity (λ) at which realizations stay consistent with the training image."""
    return call("tunevarmax", locals())


@documented
def uphilleffort(
    *,
    input: Raster,
    layer: int | None = None,
    output: Path,
    paths: Path | None = None,
) -> dict[str, Any]:
    """Find the least cumulative climb from the left edge to the right, for each realization."""
    return call("uphilleffort", locals())


@documented
def validate(
    *,
    input: Raster,
    training_image: Raster,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    compare: Raster | None = None,
    layers: int | None = None,
    cross_validation: bool = True,
    threads: int | None = None,
    output: Path,
    figures: Path | None = None,
) -> dict[str, Any]:
    """Report how well realizations reproduce their training image and honour the data."""
    return call("validate", locals())


@documented
def varmax(
    *,
    training_image: Raster | None = None,
    variable_type: Literal["auto", "categorical", "continuous"] = "auto",
    bands: str | float | Sequence[str | float] | None = None,
    hard_data: Table | None = None,
    value_field: str | None = None,
    x_field: str | None = None,
    y_field: str | None = None,
    z_field: str | None = None,
    top_field: str | None = None,
    bottom_field: str | None = None,
    collar_field: str | None = None,
    class_table: Table | None = None,
    data_crs: Crs | None = None,
    partial_data: bool = False,
    data_error: float | None = None,
    lower_field: str | None = None,
    upper_field: str | None = None,
    lower: float | Raster | None = None,
    upper: float | Raster | None = None,
    mask: Table | None = None,
    like: Raster | None = None,
    extent: Sequence[float] | None = None,
    cell_size: float | None = None,
    crs: Crs | None = None,
    layers: int | None = None,
    z_origin: float | None = None,
    z_size: float | None = None,
    mask_raster: Raster | None = None,
    top_surface: Raster | None = None,
    bottom_surface: Raster | None = None,
    layering: Literal["flat", "top", "bottom", "proportional"] = "flat",
    units: Raster | None = None,
    unit_images: Raster | Sequence[Raster] | None = None,
    unit_fills: str | float | Sequence[str | float] | None = None,
    unit_layering: str | float | Sequence[str | float] | None = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    first_realization: int = 1,
    scheduler: str | float | Sequence[str | float] | None = None,
    target_shares: Path | None = None,
    diversity: float = 0.2,
    patch_size: str | float | Sequence[str | float] | None = None,
    overlap: str | float | Sequence[str | float] | None = None,
    candidates: int | None = None,
    scales: int | None = None,
    iterations: str | float | Sequence[str | float] | None = None,
    data_weight: str | float | Sequence[str | float] | None = None,
    histogram_matching: Literal["global", "local", "off"] = "global",
    start: Literal["gaussian", "noise"] = "gaussian",
    as_published: bool = False,
    auxiliary: Raster | Sequence[Raster] | None = None,
    image_auxiliary: Raster | Sequence[Raster] | None = None,
    derive_auxiliary: Literal[
        "no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"
    ] = "no",
    auxiliary_matching: Literal["auto", "value", "rank", "class"] = "auto",
    auxiliary_weight: float | None = None,
    soft_data: Raster | Table | None = None,
    soft_points: Table | None = None,
    soft_field: str | None = None,
    soft_class: str | float | Sequence[str | float] | None = None,
    proportions: Raster | Table | Mapping[Any, float] | None = None,
    body_field: str | None = None,
    blocks: Table | None = None,
    output: Path,
) -> dict[str, Any]:
    """Refine all realizations together, and push them apart so that they span more of the uncertainty."""
    return call("varmax", locals())

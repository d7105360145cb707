"""The options of each tool, as a typed record. A shared one that a tool does not offer keeps its default.

Written by scripts/generate from definitions/. Edit those, then run it.
"""

from dataclasses import dataclass


class Options:
    """The options of any tool."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DataOptions(Options):
    """How to read hard data."""

    hard_data: str | None = None
    value_field: str | None = None
    x_field: str | None = None
    y_field: str | None = None
    z_field: str | None = None
    top_field: str | None = None
    bottom_field: str | None = None
    collar_field: str | None = None
    class_table: str | None = None
    data_crs: str | None = None
    partial_data: bool = False
    fold_field: str | None = None
    lower_field: str | None = None
    upper_field: str | None = None
    class_codes: dict[str, int | None] | None = None  # the class table that a run stored


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SiteOptions(DataOptions):
    """How to read a site."""

    training_image: str | None = None
    variable_type: str = "auto"
    bands: str | None = None
    data_error: float | None = None
    lower: float | str | None = None
    upper: float | str | None = None
    mask: str | None = None
    like: str | None = None
    extent: tuple[float, float, float, float] | None = None
    cell_size: float | None = None
    crs: str | None = None
    layers: int | None = None
    z_origin: float | None = None
    z_size: float | None = None
    mask_raster: str | None = None
    top_surface: str | None = None
    bottom_surface: str | None = None
    layering: str = "flat"
    units: str | None = None
    unit_images: tuple[str, ...] | None = None
    unit_fills: str | None = None
    unit_layering: str | None = None
    auxiliary: tuple[str, ...] | None = None
    image_auxiliary: tuple[str, ...] | None = None
    derive_auxiliary: str = "no"
    auxiliary_matching: str = "auto"
    auxiliary_weight: float | None = None
    soft_data: str | None = None
    soft_points: str | None = None
    soft_field: str | None = None
    soft_class: str | None = None
    proportions: str | None = None
    rotation: float | str | None = None
    scaling: float | str | None = None
    other_images: tuple[str, ...] | None = None
    zones: str | None = None
    zone_field: str | None = None
    joint_fields: str | None = None
    joint_types: str | None = None
    body_field: str | None = None
    blocks: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SimulationOptions(SiteOptions):
    """What all simulations take."""

    training_image: str | None = None
    realizations: int = 1
    seed: int | None = None
    threads: int | None = None
    first_realization: int = 1
    scheduler: str | None = None
    target_shares: str | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AssignpropertiesOptions(SiteOptions):
    """The options of assignproperties."""

    input: str
    properties: str
    model: str = "exponential"
    variable: str | None = None
    seed: int | None = None
    threads: int | None = None
    output: str
    vertical: str | None = None
    porosity: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BuildimageOptions(Options):
    """The options of buildimage."""

    plan: str
    west_east: str | None = None
    north_south: str | None = None
    columns: int | None = None
    rows: int | None = None
    layers: int | None = None
    z_size: float | None = None
    variable_type: str = "auto"
    seed: int | None = None
    threads: int | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CapturezoneOptions(Options):
    """The options of capturezone."""

    input: str
    target: str | None = None
    time: float | None = None
    time_unit: str = "auto"
    source: str | None = None
    porosity: float | None = None
    start: str = "auto"
    probabilities: str = "0.1, 0.5, 0.9"
    period: int | None = None
    mf6: str | None = None
    threads: int | None = None
    scheduler: str | None = None
    output: str | None = None
    outlines: str | None = None
    volume: str | None = None
    travel_times: str | None = None
    paths: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ConnectivityOptions(SiteOptions):
    """The options of connectivity."""

    input: str
    source: str
    classes: str | None = None
    threshold: float | None = None
    reach: str = "auto"
    layering: str = "auto"
    variable: str | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CrossvalidateOptions(SiteOptions):
    """The options of crossvalidate."""

    methods: tuple[str, ...] = ("quilt",)
    hard_data: str
    realizations: int = 30
    seed: int | None = None
    threads: int | None = None
    scheduler: str | None = None
    folds: int = 5
    split: str = "random"
    output: str
    scores: str | None = None
    predictions: str | None = None
    best: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DirectionfieldOptions(SiteOptions):
    """The options of directionfield."""

    lines: str | None = None
    dem: str | None = None
    image_direction: float | None = None
    smoothing: float | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DirectsamplingOptions(SimulationOptions):
    """The options of directsampling."""

    neighbours: int | None = None
    scan_fraction: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExportgslibOptions(Options):
    """The options of exportgslib."""

    input: str | None = None
    points: str | None = None
    layers: int | None = None
    missing_value: float = -9966699
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExportmodflowOptions(SiteOptions):
    """The options of exportmodflow."""

    input: str
    properties: str | None = None
    values: str = "conductivity"
    model: str | None = None
    fixed_heads: str | None = None
    rivers: str | None = None
    wells: str | None = None
    recharge: float | str | None = None
    recharge_unit: str = "auto"
    seepage: bool = False
    unconfined: bool = False
    porosity: float | str | None = None
    observations: str | None = None
    head_field: str | None = None
    time_unit: str = "auto"
    vertical: str | None = None
    layering: str = "auto"
    model_layers: str | None = None
    anisotropy: float | None = None
    gradient: float = 0.001
    mf6: str | None = None
    variable: str | None = None
    threads: int | None = None
    scheduler: str | None = None
    output: str
    heads: str | None = None
    residuals: str | None = None
    residual_plot: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FillgapsOptions(Options):
    """The options of fillgaps."""

    input: str
    gaps: str | None = None
    gap_mask: str | None = None
    gap_mask_type: str = "plain"
    gap_mask_band: int | None = None
    gap_values: str | None = None
    gap_bits: str | None = None
    grow: int = 0
    fill_nodata: str = "auto"
    enclosed_only: bool = False
    auxiliary: tuple[str, ...] | None = None
    mask: str | None = None
    training_image: str | None = None
    variable_type: str = "auto"
    bands: str | None = None
    realizations: int = 1
    seed: int | None = None
    threads: int | None = None
    scheduler: str | None = None
    blend: str = "auto"
    patch_size: str | None = None
    candidates: int | None = None
    output: str
    best: str | None = None
    uncertainty: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FitimageOptions(SiteOptions):
    """The options of fitimage."""

    hard_data: str
    objects: str = "auto"
    width: float | None = None
    direction: float | None = None
    length: float | None = None
    thickness: float | None = None
    background: str | None = None
    seed: int | None = None
    output: str
    report: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FpsimOptions(SimulationOptions):
    """The options of fpsim."""

    patch_size: str | None = None
    candidates: int | None = None
    data_weight: float | None = None
    gradient_bins: int | None = None
    as_published: bool = False


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GaussianfieldOptions(SiteOptions):
    """The options of gaussianfield."""

    model: str = "gaussian"
    correlation_length: float | None = None
    minor_length: float | None = None
    direction: float = 90
    vertical_length: float | None = None
    mean: float | None = None
    standard_deviation: float | None = None
    nugget: float | None = None
    columns: int = 250
    rows: int = 250
    realizations: int = 1
    seed: int | None = None
    threads: int | None = None
    first_realization: int = 1
    output: str
    report: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GosimOptions(SimulationOptions):
    """The options of gosim."""

    patch_size: str | None = None
    overlap: str | None = None
    candidates: int | None = None
    scales: int | None = None
    iterations: str | None = None
    data_weight: str | None = None
    histogram_matching: str = "global"
    start: str = "gaussian"
    as_published: bool = False
    reclassification: str = "vote"
    extra_images: int = 0


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ImportboreholesOptions(Options):
    """The options of importboreholes."""

    collars: str | None = None
    intervals: str | None = None
    surveys: str | None = None
    hole_field: str | None = None
    value_field: str | None = None
    class_table: str | None = None
    depth_unit: str = "auto"
    crs: str | None = None
    dem: str | None = None
    elevation_unit: str = "auto"
    dip_convention: str = "auto"
    x_field: str | None = None
    y_field: str | None = None
    collar_field: str | None = None
    top_field: str | None = None
    bottom_field: str | None = None
    partial_data: bool = False
    output: str
    lithologies: str | None = None
    rules: str | None = None
    warnings: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ImportgslibOptions(Options):
    """The options of importgslib."""

    input: str
    variable: str | None = None
    variable_type: str = "auto"
    columns: int | None = None
    rows: int | None = None
    layers: int | None = None
    missing_value: float | None = None
    x_field: str | None = None
    y_field: str | None = None
    crs: str | None = None
    cell_size: float | None = None
    x_origin: float | None = None
    y_origin: float | None = None
    z_origin: float | None = None
    z_size: float | None = None
    output: str | None = None
    points: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MakeimageOptions(SiteOptions):
    """The options of makeimage."""

    preset: str = "none"
    objects: str = "channels"
    proportion: float = 0.3
    width: float | None = None
    direction: float = 90
    levee_width: float = 0
    length: float | None = None
    amplitude: float | None = None
    thickness: float | None = None
    other_objects: tuple[str, ...] | None = None
    other_proportions: str | None = None
    columns: int = 250
    rows: int = 250
    seed: int | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MapcolumnsOptions(Options):
    """The options of mapcolumns."""

    input: str
    quantity: str = "thickness"
    classes: str | None = None
    aquifer: str | None = None
    min_thickness: float | None = None
    properties: str | None = None
    variable: str | None = None
    layers: int | None = None
    z_size: float | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MatchheadsOptions(SiteOptions):
    """The options of matchheads."""

    input: str
    training_image: str
    properties: str | None = None
    values: str = "conductivity"
    model: str | None = None
    fixed_heads: str | None = None
    rivers: str | None = None
    wells: str | None = None
    recharge: float | str | None = None
    recharge_unit: str = "auto"
    seepage: bool = False
    unconfined: bool = False
    observations: str | None = None
    head_field: str | None = None
    head_error: float | None = None
    drawdowns: str | None = None
    drawdown_error: float | None = None
    conductivity_range: str | None = None
    recharge_range: float | None = None
    max_runs: int = 1000
    held_out: float = 0.2
    time_unit: str = "auto"
    layering: str = "auto"
    model_layers: str | None = None
    anisotropy: float | None = None
    variable: str | None = None
    mf6: str | None = None
    seed: int | None = None
    threads: int | None = None
    scheduler: str | None = None
    output: str
    report: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NewimageOptions(Options):
    """The options of newimage."""

    polygons: str
    value_field: str | None = None
    cell_size: float | None = None
    background: str | None = None
    extent: tuple[float, float, float, float] | None = None
    crs: str | None = None
    class_table: str | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class QuiltOptions(SimulationOptions):
    """The options of quilt."""

    patch_size: str | None = None
    overlap: str | None = None
    candidates: int | None = None
    data_weight: float | None = None
    as_published: bool = False


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SceneOptions(Options):
    """The options of scene."""

    input: str
    lines: str | None = None
    boreholes: str | None = None
    classes: str | None = None
    threshold: float | None = None
    realization: int | None = None
    map: str | None = None
    exaggeration: float | None = None
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SectionOptions(SiteOptions):
    """The options of section."""

    input: str
    line: str
    boreholes: str | None = None
    water_levels: str | None = None
    water_field: str | None = None
    exaggeration: float | None = None
    borehole_distance: float | None = None
    realization: int | None = None
    map: str | None = None
    title: str | None = None
    output: str
    picture: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SelectimageOptions(SiteOptions):
    """The options of selectimage."""

    candidates: tuple[str, ...]
    hard_data: str
    method: str = "auto"
    radius: float | None = None
    triangles: int | None = None
    tolerance: float | None = None
    output: str
    best: str | None = None
    second: str | None = None
    third: str | None = None
    contours: str | None = None
    events: str | None = None
    report: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SimulateunitsOptions(SiteOptions):
    """The options of simulateunits."""

    hard_data: str
    rock: str | None = None
    geological_map: str | None = None
    map_field: str | None = None
    known_surfaces: tuple[str, ...] | None = None
    known_units: str | None = None
    realizations: int = 1
    seed: int | None = None
    threads: int | None = None
    output: str
    surfaces: str | None = None
    report: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SliceOptions(SiteOptions):
    """The options of slice."""

    input: str
    elevation: float | None = None
    depth: float | None = None
    boreholes: str | None = None
    every_depth: bool = False
    realization: int | None = None
    map: str | None = None
    title: str | None = None
    output: str
    picture: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SummarizeOptions(Options):
    """The options of summarize."""

    input: str
    more_inputs: tuple[str, ...] | None = None
    threshold: float | None = None
    below: bool = False
    polygons: str | None = None
    name_field: str | None = None
    variable_type: str = "auto"
    layers: int | None = None
    z_size: float | None = None
    output: str
    thickness: str | None = None
    totals: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TunevarmaxOptions(SiteOptions):
    """The options of tunevarmax."""

    training_image: str
    realizations: int = 20
    seed: int | None = None
    threads: int | None = None
    threshold: float = 0.8
    patch_size: str | None = None
    overlap: str | None = None
    candidates: int | None = None
    scales: int | None = None
    iterations: str | None = None
    data_weight: str | None = None
    histogram_matching: str = "global"
    start: str = "gaussian"
    as_published: bool = False
    output: str


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class UphilleffortOptions(Options):
    """The options of uphilleffort."""

    input: str
    layer: int | None = None
    output: str
    paths: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ValidateOptions(SiteOptions):
    """The options of validate."""

    input: str
    training_image: str
    compare: str | None = None
    cross_validation: bool = True
    threads: int | None = None
    output: str
    figures: str | None = None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VarmaxOptions(SimulationOptions):
    """The options of varmax."""

    diversity: float = 0.2
    patch_size: str | None = None
    overlap: str | None = None
    candidates: int | None = None
    scales: int | None = None
    iterations: str | None = None
    data_weight: str | None = None
    histogram_matching: str = "global"
    start: str = "gaussian"
    as_published: bool = False

"""Join collar, interval and survey tables into 3-D lines."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool

_UNITS = ("auto", "metres", "feet")


def _field(name: str, label: str, text: str, parent: str) -> Parameter:
    return Parameter(name, Kind.FIELD, label, f"{text} Usual names are found without it.", advanced=True, parent=parent)


TOOL = Tool(
    name="importboreholes",
    label="Import boreholes",
    group="data",
    summary="Join collar, interval and survey tables into 3-D lines, which every tool takes as hard data.",
    help=(
        "Use it first if your data are borehole logs. Give the collars, the intervals and, for deviated holes, the "
        "surveys; or give one table or workbook that holds it all as the intervals. Fields with the names that "
        "logging software uses are found by themselves, and inclined holes are traced by minimum curvature.\n\n"
        "If the lithologies are text and you give no class table, one is written for you to fill in: give each name "
        "a class of the training image, or 'ignore', and run the tool again with it.\n\n"
        "The log accounts for every row, and names what is doubtful by hole and line: overlaps, gaps, reversed "
        "depths, holes without a collar, duplicate names and collars far from the DEM."
    ),
    parameters=(
        Parameter(
            "collars",
            Kind.TABLE,
            "Collars",
            "A point layer or table with a row for each hole: its name, its place and the elevation of its top. "
            "It may give a dip and an azimuth. Leave it out if the intervals hold these too.",
        ),
        Parameter(
            "intervals",
            Kind.TABLE,
            "Intervals",
            "A table with a row for each bed or sample: the hole's name, the depths from and to, and the lithology "
            "or value. The depth of each bed's base alone will do. It may be an AGS4 file, which holds the collars "
            "too.",
        ),
        Parameter(
            "surveys",
            Kind.TABLE,
            "Surveys",
            "For deviated holes: a table with the hole's name, a depth, the dip and the azimuth.",
        ),
        replace(
            _field("hole_field", "Hole field", "The field with the hole's name, which joins the tables.", "intervals"),
            advanced=False,
        ),
        replace(shared.VALUE_FIELD, parent="intervals"),
        replace(
            shared.CLASS_TABLE,
            help="A table with a name and a code in each row, for lithologies given as text. Several names may share "
            "a code. A name whose code is 'ignore' or empty is left out, as bedrock, fill or lost core may be. "
            "A field called keywords makes a row a rule, for descriptions whose main noun is among them.",
            advanced=False,
        ),
        Parameter(
            "depth_unit",
            Kind.CHOICE,
            "Unit of the depths",
            "With auto, it is the unit that the tables state, as in 'from (ft)', or else that of the elevations.",
            default="auto",
            choices=_UNITS,
        ),
        replace(
            shared.CRS,
            label="CRS of the collars",
            advanced=False,
            help="The coordinate system of the lines, such as EPSG:32633. Collars that state none are taken to be "
            "in it, and others are reprojected to it.",
        ),
        Parameter(
            "dem",
            Kind.RASTER,
            "Ground surface (DEM)",
            "Gives an elevation to the collars that have none. Others are checked against it.",
        ),
        Parameter(
            "elevation_unit",
            Kind.CHOICE,
            "Unit of the elevations",
            "The unit of the lines' Z, and of collar elevations and a DEM that state none. With auto, it is the "
            "unit that the collars or the DEM state, or else that of the CRS.",
            default="auto",
            choices=_UNITS,
            advanced=True,
        ),
        Parameter(
            "dip_convention",
            Kind.CHOICE,
            "Dip convention",
            "Which dips go down: the negative, the positive, or all; or from_vertical, where 0 is straight down. "
            "With auto, dips of one sign go down, and small inclinations count from the vertical.",
            default="auto",
            choices=("auto", "negative_down", "positive_down", "always_down", "from_vertical"),
            advanced=True,
        ),
        _field("x_field", "X field", "The collars' easting or longitude.", "collars"),
        _field("y_field", "Y field", "The collars' northing or latitude.", "collars"),
        _field("collar_field", "Collar elevation field", "The elevation from which depths count.", "collars"),
        _field("top_field", "Interval top field", "The depth at which an interval starts.", "intervals"),
        _field("bottom_field", "Interval bottom field", "The depth at which an interval ends.", "intervals"),
        Parameter(
            "partial_data",
            Kind.BOOLEAN,
            "Allow most data to be left out",
            "Go on although over half of the intervals cannot be placed, as when only some collars are selected. "
            "Otherwise that is an error, since the usual cause is a wrong table or field.",
            default=False,
            advanced=True,
        ),
        Parameter(
            "output",
            Kind.VECTOR_OUTPUT,
            "Borehole lines",
            "A line with Z for each interval, running down the hole, with the fields hole, from_depth, to_depth and "
            "value. With a class table, class_name names the class.",
            required=True,
        ),
        Parameter(
            "lithologies",
            Kind.TABLE_OUTPUT,
            "Class table to fill in",
            "Each lithology with its total length and a field for its code. Lithologies in text without a class "
            "table always get one, beside the lines if it is not named here.",
            usual=True,
        ),
        Parameter(
            "rules",
            Kind.TABLE_OUTPUT,
            "Draft of keyword rules",
            "A class table that is ready to use: rules for the words found, with the share of the logged length that "
            "each catches, and then the descriptions that are left. Over 30 lithologies in text without a class table "
            "always get one, beside the lines if it is not named here.",
            usual=True,
        ),
        Parameter(
            "warnings",
            Kind.TABLE_OUTPUT,
            "Doubtful rows",
            "All that is doubtful, by hole and line. The log shows the first ten of each kind.",
            usual=True,
        ),
    ),
    tags=("borehole", "drillhole", "well", "log", "collar", "survey", "desurvey", "lithology", "import", "3d"),
    guide="boreholes",
    examples=("--intervals logs.csv --output holes.gpkg",),
)

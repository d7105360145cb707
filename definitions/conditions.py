"""What a user may know of a site beside hard data. A simulation offers the group that its method obeys."""

from __future__ import annotations

from .parameter import Kind, Parameter

AUXILIARY = Parameter(
    "auxiliary",
    Kind.RASTERS,
    "Auxiliary rasters (trend, DEM, geophysics)",
    "Rasters that tell which part of the training image a place resembles, on any grid and in any CRS. "
    "Each needs a partner over the training image, given or derived.",
    advanced=True,
)
IMAGE_AUXILIARY = Parameter(
    "image_auxiliary",
    Kind.RASTERS,
    "Their partners over the training image",
    "The same variables over the training image, in the same order. With zones, those over each other image may "
    "follow.",
    advanced=True,
)
DERIVE_AUXILIARY = Parameter(
    "derive_auxiliary",
    Kind.CHOICE,
    "Derive missing partners",
    "What to pair with an auxiliary raster that has no partner: the smoothed image, for geophysics or a coarse map to "
    "downscale, or the position in the image, for a trend. With eastward, high values take the image's east.",
    default="no",
    choices=("no", "smoothed", "eastward", "westward", "northward", "southward", "upward", "downward"),
    advanced=True,
)
AUXILIARY_MATCHING = Parameter(
    "auxiliary_matching",
    Kind.CHOICE,
    "Match the partners by",
    "By value, an auxiliary raster and its partner must have one unit. By rank, the lowest tenth of one stands for "
    "the lowest tenth of the other, and so on. By class, they are maps of codes, such as geological units. With auto, "
    "up to 16 whole numbers are classes, ranks are used if the ranges differ, and the log says which.",
    default="auto",
    choices=("auto", "value", "rank", "class"),
    advanced=True,
)
AUXILIARY_WEIGHT = Parameter(
    "auxiliary_weight",
    Kind.NUMBER,
    "Weight of the auxiliary rasters",
    "How much each counts beside the simulated variable; 1 if left out. More follows them more closely, and leaves "
    "fewer patterns to choose from.",
    advanced=True,
    minimum=0,
)
SOFT_DATA = Parameter(
    "soft_data",
    Kind.LAYER,
    "Soft data (probabilities)",
    "A raster of probabilities or percentages, on any grid and with holes: a band a class, as Summarize writes them, "
    "or one band for the soft class. It may also be points, as below.",
    advanced=True,
)
SOFT_POINTS = Parameter(
    "soft_points",
    Kind.POINTS,
    "Soft data at points",
    "Points or borehole intervals, such as doubtful wells, with the probability of the soft class; or with a field for "
    "each class, such as p_sand; or with the fields class and confidence. They inform their surroundings, as far as "
    "the training image's structures reach.",
    advanced=True,
)
SOFT_FIELD = Parameter(
    "soft_field",
    Kind.FIELD,
    "Probability field",
    "The field of the soft points with the probability. It may be left out where only one field can be meant.",
    advanced=True,
    parent="soft_points",
)
SOFT_CLASS = Parameter(
    "soft_class",
    Kind.TEXT,
    "Soft class",
    "The code or name of the class whose probability the soft data give. The other classes share the rest as in the "
    "training image. For a raster of several bands, list a class for each, such as 1,3. It also names the class of a "
    "raster of proportions with one band.",
    advanced=True,
)
PROPORTIONS = Parameter(
    "proportions",
    Kind.TEXT_OR_LAYER,
    "Target proportions",
    "The shares of the classes, if not the training image's: a text such as 1=0.3,2=0.1 or sand=30%; a raster with a "
    "band a class; a table with the column z and a column a class; the word boreholes, for the hard data's shares "
    "by elevation; or the word local, for shares that follow the hard data in plan and with depth, and allow for noisy "
    "logs. For continuous values, local gives the local mean. Classes that are left out share the rest.",
    advanced=True,
)
ROTATION = Parameter(
    "rotation",
    Kind.NUMBER_OR_RASTER,
    "Rotation (degrees clockwise)",
    "Turns the training image's patterns clockwise, seen from above: a number, or a raster such as Make a direction "
    "field writes.",
    advanced=True,
    minimum=-360,
    maximum=360,
)
SCALING = Parameter(
    "scaling",
    Kind.NUMBER_OR_RASTER,
    "Scaling",
    "Enlarges the training image's patterns in plan: a number or a raster. 2 doubles their size, and 0.5 halves it.",
    advanced=True,
    minimum=0.1,
    maximum=10,
)
OTHER_IMAGES = Parameter(
    "other_images",
    Kind.RASTERS,
    "Training images of the other zones",
    "The images of zones 1, 2 and so on, with the class codes or the unit of the training image, which is zone 0's.",
    advanced=True,
)
ZONES = Parameter(
    "zones",
    Kind.LAYER,
    "Zones",
    "Polygons, or a raster of zone numbers, that say where each image holds. Cells in no zone take the training image.",
    advanced=True,
)
ZONE_FIELD = Parameter(
    "zone_field",
    Kind.FIELD,
    "Zone field",
    "The field of the polygons with the zone's number. Without it, a field called zone is used; if there is none, and "
    "one other image, all polygons take that.",
    advanced=True,
    parent="zones",
)
JOINT_FIELDS = Parameter(
    "joint_fields",
    Kind.TEXT,
    "Value fields of joint variables",
    "With the bands as variables: the field of the hard data for each band, in order, such as facies,,porosity where "
    "the second has no data. Without it, the value field is the first band's, and a field named as a band is that "
    "band's.",
    advanced=True,
)
JOINT_TYPES = Parameter(
    "joint_types",
    Kind.TEXT,
    "Types of joint variables",
    "With the bands as variables: the type of each band, in order, such as categorical,continuous,auto. "
    "Without it, the variable type holds for all.",
    advanced=True,
)
BODY_FIELD = Parameter(
    "body_field",
    Kind.FIELD,
    "Body field",
    "A field of the hard data that says which wells are joined, as a tracer or a pumping test shows. Data with one "
    "label are joined through their class in every realization, and data with different labels are not. Leave it "
    "empty where nothing is known.",
    advanced=True,
    parent="hard_data",
)
BLOCKS = Parameter(
    "blocks",
    Kind.POLYGONS,
    "Blocks with a known mean",
    "Polygons with the fields mean and tolerance, and in 3-D perhaps top and bottom. In every realization, the mean of "
    "the values in each is within its tolerance. For the classes 0 and 1, that mean is the share of class 1.",
    advanced=True,
)

COLLECTIVE = (BODY_FIELD, BLOCKS)  # they are met after a method has run, so tools that only try a method lack them
TRENDS = (
    AUXILIARY,
    IMAGE_AUXILIARY,
    DERIVE_AUXILIARY,
    AUXILIARY_MATCHING,
    AUXILIARY_WEIGHT,
    SOFT_DATA,
    SOFT_POINTS,
    SOFT_FIELD,
    SOFT_CLASS,
    PROPORTIONS,
)
EVERY_CONDITION = (*TRENDS, ROTATION, SCALING, OTHER_IMAGES, ZONES, ZONE_FIELD, JOINT_FIELDS, JOINT_TYPES)

"""The keywords of `make_problem` that a method may take, in their usual groups, and the help for each."""

TRENDS = (
    "data_error",
    "lower",
    "upper",
    "mask",
    "auxiliary",
    "image_auxiliary",
    "auxiliary_matching",
    "auxiliary_weight",
    "soft_data",
    "proportions",
    "bodies",
    "blocks",
)
EVERY_CONDITION = (*TRENDS, "rotation", "scaling", "other_images", "zones", "multiband")

HELP = {
    "data_error": """float, optional
    The standard deviation of the error in continuous data. They are exact if None.""",
    "lower": """array of `shape` or number, optional
    What continuous values are known to lie above, NaN where nothing is. A cell is drawn from what its bounds allow.""",
    "upper": """array of `shape` or number, optional
    What they are known to lie below.""",
    "mask": """array of `shape`, optional
    True in the cells to simulate. The others are NaN. Like all arrays on a 3-D grid, it may be one map (y, x).""",
    "auxiliary": """list of arrays of `shape`, optional
    Variables that are known on the grid, such as a trend, a DEM or geophysics. NaN says nothing.""",
    "image_auxiliary": """list of arrays of the image's shape, optional
    The same variables over the training image, in the same order; with zones, those over each other image may follow.
    In place of an array, "smoothed" takes the smoothed image, and "eastward", "westward", "northward", "southward",
    "upward" or "downward" a position in the image that grows that way.""",
    "auxiliary_matching": """{"auto", "value", "rank", "class"}
    How the two halves of an auxiliary variable are compared. "auto" takes up to 16 whole numbers for classes, and
    compares other values by rank if their units seem to differ.""",
    "auxiliary_weight": """float, optional
    How much each auxiliary variable counts beside the simulated one: as much if None.""",
    "soft_data": """{class code: array of `shape`}, optional
    Probabilities or percentages; NaN says nothing. Classes that are left out share the rest as in the image.
    Scattered cells inform their surroundings too. A list of such dictionaries is taken as independent sources.""",
    "proportions": """{class code: number or array of `shape`} or "local", optional
    The shares to aim at. An array of the shape (z, 1, 1) is a vertical proportion curve, from the bottom up.
    "local" estimates shares, or the mean of continuous values, that vary in plan and with depth from the hard data.
    It also allows for noisy logs, unless `data_error` is 0.""",
    "bodies": """array of `shape`, optional
    Labels of hard data, and 0 elsewhere. Data with one label are joined through their class, across the faces of cells.
    Data with different labels are not.""",
    "blocks": """list of (mask, mean, tolerance), optional
    The mean of the values in the cells of each mask is within the tolerance of that mean. Two classes coded 0 and 1
    have the share of class 1 as their mean.""",
    "rotation": """number or array of `shape`, optional
    The image's patterns are turned clockwise by so many degrees, seen from above.""",
    "scaling": """number or array of `shape`, optional
    The image's patterns are enlarged in plan by this factor.""",
    "other_images": """list of arrays, optional
    The training images of zones 1, 2 and so on.""",
    "zones": """array of `shape`, optional
    0 where `training_image` holds, 1 where the first other image does, and so on.""",
    "multiband": """bool
    Whether the first axis of the images and the hard data, and the second of the result, runs over variables that are
    simulated together. `categorical` and `data_error` may then be lists. Soft data and proportions are the first's.""",
}

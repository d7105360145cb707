"""A class has one colour wherever it is shown."""

import numpy as np
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from terraquilt.core.report.figures import draw_raster
from terraquilt.definitions.colours import PALETTE, class_colours


def test_a_small_code_keeps_its_colour_where_other_classes_are_missing():
    assert class_colours([0.0, 2.0]) == class_colours([0, 1, 2])[::2]


def test_any_number_of_classes_are_told_apart():
    for codes in ([-1, 0.5, 40], range(9), range(255)):
        assert len(set(class_colours(codes))) == len(codes)


def test_a_picture_takes_the_legend_first_and_then_the_palette():
    values = np.array([[3.0, 20.0, 21.0]])
    legend = {20: (255, 0, 16, 255), 21: "#123456"}
    drawn = draw_raster(Figure().add_subplot(), values, classes=values[0], legend=legend)
    assert [to_hex(colour) for colour in drawn.to_rgba(drawn.get_array())[0]] == [PALETTE[0], "#ff0010", "#123456"]

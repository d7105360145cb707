"""The cases of the options for bodies and blocks."""

import numpy as np
import shapely
from option_inputs import NORTH, SOUTH, WEST, layer_file, table_file
from option_walk import Case
from scipy import ndimage


def joined(run):
    bodies = [ndimage.label(field == 1)[0] for field in run.values]
    return all(own[8, 10] == own[18, 30] for own in bodies)


PAIR = table_file(
    "pair.csv", x=[WEST + 105, WEST + 305], y=[NORTH - 85, NORTH - 185], facies=1, a=["A", "A"], b=["A", "B"]
)
SANDY = layer_file("sandy.gpkg", [shapely.box(WEST, SOUTH, WEST + 200, NORTH)], mean=[0.45], tolerance=[0.02])
CASES = {
    "body_field": Case("a", {"hard_data": PAIR, "value_field": "facies", "body_field": "b"}, gives=joined),
    "blocks": Case(SANDY, gives=lambda run: np.allclose(run.values[..., :20].mean(axis=(1, 2)), 0.45, atol=0.02)),
}

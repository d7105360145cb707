"""Whether each method follows the conditions that it takes, at default settings and without hard data.

| Figure | Meaning |
|---|---|
| direction | degrees between the realizations' main direction and the image's plus the rotation |
| patterns | the pattern error against the largest square of the image turned alike |
| worst fifth | the share of channel is asked to run from 0.15 in the west to 0.45 in the east: the ensemble's largest miss in a fifth of the grid |
| three classes | the worst fifth among lenses of three classes, of which one is asked to run from 0.05 to 0.9 |
| islands | bodies of channel in a realization that reach no edge |
| smooth map, survey | soft data: the largest gap between the ensemble's probability and the map's, in a tenth of its range. The smooth map varies over 60 cells. The survey is a blurred, noisy and calibrated view of a true field |
| correlations | joint variables: the largest gap between a correlation in the realizations and in the image |
"""  # noqa: E501

import inspect
from collections.abc import Callable, Iterator

import numpy as np

from terraquilt import core

from ..measuring import table
from ..quality import conditions
from ..quality.images import Image, images, public_file, read_bands

TIMED = False
METHODS = ("direct_sampling", "quilt", "fpsim", "gosim")
ANGLES = (30, 45, 90)
_SOFT_SIDE = 160


def _taking(keyword: str) -> Iterator[tuple[str, Callable]]:
    for name in METHODS:
        if keyword in inspect.signature(method := getattr(core, name)).parameters:
            yield name, method


def _turned(image: Image) -> Iterator[tuple]:
    for name, method in _taking("rotation"):
        for degrees in (0, *ANGLES):
            yield image.name, name, degrees, *conditions.turned(method, image.values, degrees)


def _shares(image: Image) -> Iterator[tuple]:
    # The survey is of another field. Of a public image, that is the image upside down: no error is judged on it.
    surveyed = (image.values[::-1] if image.truth is None else image.truth)[:_SOFT_SIDE, :_SOFT_SIDE]
    maps = conditions.smooth_map(image.values, surveyed.shape), conditions.survey_map(surveyed)
    for name, method in _taking("soft_data"):
        gaps = [conditions.soft(method, image.values, probability) for probability in maps]
        yield image.name, name, *conditions.graded(method, image.values), *gaps


def _joint() -> Iterator[tuple]:
    cases: dict[str, np.ndarray] = {"facies, porosity, resistivity": conditions.joint_image()}
    if path := public_file("images/ti_3_variables.tiff"):
        cases["ti_3_variables"] = read_bands(path)
    for case, image in cases.items():
        for name, method in _taking("multiband"):
            yield case, name, conditions.joint(method, image)


def main() -> None:
    channels = list(images("channels", "strebelle"))
    rows = (row for image in channels for row in _turned(image))
    table(("Image", "Method", "Rotation", "direction", "patterns"), rows)
    rows = (row for image in channels for row in _shares(image))
    table(("Image", "Method", "worst fifth", "connectivity", "islands", "smooth map", "survey"), rows)
    table(("Method", "three classes"), ((name, conditions.three_classes(method)) for name, method in _taking("mask")))
    table(("Image", "Method", "correlations"), _joint())

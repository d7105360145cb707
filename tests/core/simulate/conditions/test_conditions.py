"""What `make_problem` makes of auxiliary variables, directions, zones, masks and joint variables."""

import inspect

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter, zoom

from terraquilt.core.errors import TerraquiltError
from terraquilt.core.simulate.arguments import make_problem, without_data
from terraquilt.core.simulate.function import EVERY_CONDITION, make_method, simulation_function

NOISE = gaussian_filter(np.random.default_rng(1).normal(size=(96, 120)), 2).astype(np.float32)
IMAGE = (NOISE > 0.05).astype(np.uint8)
SHAPE = (20, 30)
EAST = np.tile(np.linspace(0, 1, 30), (20, 1))
IMAGE_EAST = np.tile(np.linspace(0, 1, 120), (96, 1))


def auxiliary_of(values, half, **more):
    return make_problem(IMAGE, SHAPE, auxiliary=[values], image_auxiliary=[half], **more).auxiliary[0]


def test_halves_in_one_unit_keep_their_values_even_if_the_grid_sees_part_of_the_range():
    variable = auxiliary_of(0.3 * EAST, IMAGE_EAST)
    assert np.allclose(variable.values[0], 0.3 * EAST) and not variable.categorical


@pytest.mark.parametrize(("values", "half"), [(500 + 80 * EAST**3, IMAGE_EAST), (EAST, 100 * IMAGE_EAST)])
def test_halves_in_different_units_are_matched_by_rank(values, half):
    values = values.copy()
    values[3] = np.nan
    matched = auxiliary_of(values, half).values[0]
    assert np.allclose(matched[0] / half.max(), EAST[0], atol=0.03) and np.isnan(matched[3]).all()


def test_the_user_overrules_the_choice_of_matching(caplog):
    assert auxiliary_of(0.3 * EAST, IMAGE_EAST, auxiliary_matching="rank").values.max() > 0.95
    assert auxiliary_of(5 + EAST, IMAGE_EAST, auxiliary_matching="value").values.min() == 5
    assert "check that they have one unit" in caplog.text


@pytest.mark.parametrize(
    ("way", "high", "low"),
    [("eastward", (0, -1), (0, 0)), ("westward", (0, 0), (0, -1)), ("northward", (0, 0), (-1, 0))],
)
def test_a_derived_position_grows_the_way_that_it_says(way, high, low):
    half = auxiliary_of(EAST, way).image[0]
    assert (half[high], half[low]) == (1, 0)


@pytest.mark.parametrize("factor", [4, 8])
def test_the_smoothed_image_is_as_smooth_as_the_coarse_raster_to_downscale(factor):
    blocks = NOISE.reshape(96 // factor, factor, -1, factor).mean(axis=(1, 3))
    coarse = zoom(blocks, factor, order=3, grid_mode=True, mode="reflect")
    variable = make_problem(NOISE, NOISE.shape, auxiliary=[coarse], image_auxiliary=["smoothed"]).auxiliary[0]
    assert np.array_equal(variable.values[0], coarse)
    assert np.corrcoef(variable.image.ravel(), coarse.ravel())[0, 1] > 0.9
    assert variable.image.std() == pytest.approx(coarse.std(), rel=0.2)


def test_a_coarse_map_of_the_images_classes_is_paired_with_its_prevailing_class():
    image = np.array([7, 2, 5])[np.digitize(gaussian_filter(NOISE, 2) + NOISE / 2, [-0.05, 0.05])]
    blocks = image.reshape(12, 8, 15, 8)
    coarse = np.array([2, 5, 7])[np.argmax([(blocks == code).sum(axis=(1, 3)) for code in (2, 5, 7)], axis=0)]
    coarse = coarse.repeat(8, 0).repeat(8, 1)
    variable = make_problem(image, image.shape, auxiliary=[coarse], image_auxiliary=["smoothed"]).auxiliary[0]
    assert variable.categorical and np.mean(variable.image == coarse) > 0.7 and np.mean(variable.image == image) < 0.9


def test_a_unit_that_the_image_lacks_says_nothing(caplog):
    variable = auxiliary_of(np.floor(3.9 * EAST), np.floor(2.9 * IMAGE_EAST))
    assert variable.categorical and np.array_equal(np.isnan(variable.values[0]), 3.9 * EAST >= 3)
    assert "half lacks: 3" in caplog.text


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"rotation": np.pi * EAST}, "in radians"),
        ({"rotation": np.where(EAST < 0.1, 30, np.nan)}, "rotation is unknown in 90% of the cells"),
        ({"auxiliary": [EAST], "image_auxiliary": [np.where(IMAGE_EAST < 0.25, IMAGE_EAST, np.nan)]}, "in 75%"),
    ],
)
def test_a_doubtful_condition_gets_a_warning(keywords, words, caplog):
    make_problem(IMAGE, SHAPE, **keywords)
    assert [record.levelname for record in caplog.records if words in record.message] == ["WARNING"]


def test_a_map_of_units_is_an_auxiliary_of_classes():
    assert auxiliary_of(np.floor(2.9 * EAST), np.floor(2.9 * IMAGE_EAST)).categorical


def test_each_zone_has_its_image_and_its_half_of_an_auxiliary():
    other = 2 * IMAGE[:40, :50]
    problem = make_problem(
        IMAGE, SHAPE, other_images=[other], zones=EAST > 0.5, auxiliary=[EAST], image_auxiliary=[IMAGE_EAST]
    )
    assert problem.primary.coding.levels.tolist() == [0, 1, 2]
    assert np.array_equal(problem.zones[0], EAST > 0.5)
    assert [half.shape for half in problem.auxiliary[0].images] == [(1, 96, 120), (1, 40, 50)]


def test_holes_in_angles_take_the_nearest_and_nodata_outside_the_mask_is_no_error():
    angles = np.where(EAST < 0.3, 40.0, np.nan)
    angles[:, -3:] = -9999
    problem = make_problem(IMAGE, SHAPE, rotation=angles, scaling=1, mask=EAST < 0.8)
    assert (problem.rotation == 40).all() and problem.scaling is None


def test_joint_variables_have_their_own_kinds_data_and_errors():
    data = np.full((2, *SHAPE), np.nan)
    data[0, 1, 1], data[1, 1, 1], data[1, 2, 2] = 1, 0.125, 0.25
    image = np.stack([IMAGE, NOISE])
    image[1, 0, 0] = np.nan
    problem = make_problem(image, SHAPE, None, data, multiband=True, data_error=0.01)
    facies, porosity = problem.simulated
    assert (facies.categorical, porosity.categorical, facies.data_error, porosity.data_error) == (True, False, 0, 0.01)
    assert np.isnan(facies.image[0, 0, 0]) and problem.field_shape == (2, 1, *SHAPE)
    assert [own.hard_data.values.tolist() for own in without_data(problem, [31]).simulated] == [[], [0.25]]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"auxiliary": [EAST]}, "1 auxiliary variable.*but 0 over"),
        ({"image_auxiliary": [IMAGE_EAST]}, "0 auxiliary variable.*but 1 over"),
        ({"auxiliary": [IMAGE_EAST], "image_auxiliary": [EAST]}, "auxiliary 1 has the shape"),
        ({"auxiliary": [EAST], "image_auxiliary": [EAST]}, "not exchanged"),
        ({"auxiliary": [EAST * np.nan], "image_auxiliary": ["smoothed"]}, "known in no cell"),
        ({"auxiliary": [EAST], "image_auxiliary": ["upward"]}, "one cell thick"),
        ({"auxiliary": [EAST], "image_auxiliary": ["x"]}, "Choose: smoothed"),
        ({"auxiliary": [EAST], "image_auxiliary": [0 * IMAGE_EAST]}, "has one value"),
        ({"rotation": -9999 * EAST}, "rotation reaches -9999"),
        ({"rotation": "north"}, "array of numbers"),
        ({"scaling": EAST}, "scaling reaches 0"),
        ({"zones": np.round(2 * EAST), "other_images": [IMAGE]}, "zones 2 have no image"),
        ({"zones": EAST > 0.5}, "zones 1 have no image"),
        ({"other_images": [IMAGE]}, "no zones"),
        ({"mask": EAST > 2}, "leaves no cell"),
        ({"multiband": True}, r"\(variable, y, x\)"),
        ({"categorical": [True, False]}, "multiband=True"),
    ],
)
def test_a_faulty_condition_is_named(keywords, words):
    with pytest.raises(TerraquiltError, match=words):
        make_problem(IMAGE, SHAPE, **keywords)


class Corner:
    """The simplest method: the corner of the image."""

    conditions = EVERY_CONDITION

    def __init__(self, problem):
        self.problem = problem

    def realize(self, seed):
        corners = [variable.image[:, :20, :30] for variable in self.problem.simulated]
        return np.reshape(corners, self.problem.field_shape)


class PlainCorner(Corner):
    conditions = ("mask",)


def test_a_function_blanks_the_cells_outside_the_mask_in_every_variable():
    corner = simulation_function("corner", Corner)
    fields = corner(np.stack([IMAGE, 1 - IMAGE]), SHAPE, realizations=3, multiband=True, mask=EAST < 0.5)
    assert fields.shape == (3, 2, *SHAPE) and np.isnan(fields[..., 15:]).all()
    assert np.array_equal(fields[2, 1, :, :15], 1 - IMAGE[:20, :15])


def test_a_function_offers_and_describes_only_what_its_method_obeys():
    full, plain = simulation_function("full", Corner), simulation_function("plain", PlainCorner)
    assert all(f"\n{name} : " in full.__doc__ for name in EVERY_CONDITION)
    assert "rotation" not in plain.__doc__ and "rotation" not in inspect.signature(plain).parameters
    with pytest.raises(TerraquiltError, match="does not take rotation"):
        make_method(PlainCorner, IMAGE, SHAPE, rotation=30)

"""Every method meets its target shares, and the kernels of that step equal their plain twins."""

import numpy as np
import pytest
from scipy import ndimage

from benchmarks.quality import conditions, score
from benchmarks.quality.images import generated
from terraquilt.core import direct_sampling, fpsim, gosim, quilt, varmax
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.finish.distances import cell_steps, distances_to
from terraquilt.core.simulate.finish.share_matching import ShareMatching
from terraquilt.core.simulate.finish.tuning import FinishTuning

every_method = pytest.mark.parametrize("method", [quilt, fpsim, gosim, varmax, direct_sampling])


@pytest.mark.parametrize("shape", [(1, 30, 41), (9, 14, 17), (1, 1, 20), (5, 8, 1)])
def test_the_chamfer_distance_is_the_shortest_path_through_neighbours(shape):
    cells = np.random.default_rng(0).random(shape) < 0.01
    cells.flat[3] = True
    steps = cell_steps(np.array([3, 5, 8]))
    lengths = np.linalg.norm((np.indices((3, 3, 3)).T - 1) * steps, axis=-1).T.astype(int)
    plain = np.where(cells, 0, 10**6)
    for _ in range(sum(shape)):
        plain = ndimage.grey_erosion(plain, structure=-lengths, mode="constant", cval=10**6)
    assert np.array_equal(distances_to(cells, steps), plain)


@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_class_takes_the_cells_that_lie_deepest_in_its_bodies(share):
    field = generated("ellipses")[None, :100, :100].astype(np.uint8)
    problem = make_problem(generated("ellipses"), field.shape, proportions={1: share})
    matching = ShareMatching(problem, np.full(3, 6.0), FinishTuning(share_variation=0.0))
    depths = ndimage.distance_transform_edt(field) - ndimage.distance_transform_edt(1 - field)
    matched = matching(field, np.random.default_rng(0))
    assert matched.mean() == pytest.approx(share, abs=0.01)
    assert np.mean(matched == (depths > np.quantile(depths, 1 - share))) > 0.96


@every_method
def test_one_of_three_classes_runs_from_rare_to_dominant(method):
    assert conditions.three_classes(method) < 0.04


@every_method
def test_chances_of_0_and_1_are_exact_but_for_the_data(method):
    chance = np.tile(np.repeat([0, np.nan, 0.5, 1], 15), (50, 1))
    data = np.full(chance.shape, np.nan)
    data[20, 5], data[20, 55] = 1, 0
    fields = method(generated("channels"), chance.shape, True, data, 2, 0, soft_data={1: chance})
    certain = np.isin(chance, (0, 1))
    assert (fields[:, certain] == np.where(np.isnan(data), chance, data)[certain]).all()


def test_data_keep_their_surroundings_under_proportions_far_from_the_images():
    image, truth = generated("channels"), generated("channels", 1)[:160, :160]
    data = score.sample(truth, 40)
    fields = quilt(image, truth.shape, True, data, 8, 0, proportions={1: 0.8})
    assert fields.mean() > 0.6 and score.prediction(image, fields, truth, data, True)["neighbours"] > 0.8


def test_totals_vary_about_the_proportions():
    shares = quilt(generated("channels"), (120, 120), True, None, 20, 0, proportions={1: 0.5}).mean((1, 2))
    assert shares.mean() == pytest.approx(0.5, abs=0.015) and 0.02 < shares.std() < 0.1


def test_no_body_swells_into_the_study_area_from_outside():
    mask = np.indices((120, 120))[1] < 50
    fields = quilt(generated("ellipses"), mask.shape, True, None, 20, 0, mask=mask, proportions={1: 0.7})
    assert fields[..., 46:50].mean() == pytest.approx(0.7, abs=0.08)


def test_joint_variables_follow_a_cell_that_changes_its_class():
    image = conditions.joint_image()
    field = quilt(image, (80, 80), seed=1, multiband=True, proportions={1: 0.7})[0]
    assert field[0].mean() > 0.55
    assert {tuple(cell) for cell in field.reshape(3, -1).T.tolist()} <= {
        tuple(c) for c in image.reshape(3, -1).T.tolist()
    }


@pytest.mark.parametrize("method", [quilt, direct_sampling])
@pytest.mark.parametrize("settings", [{}, {"proportions": {1: 0.3, 3: 0.3}}])
def test_a_zone_holds_only_its_own_images_classes(method, settings):
    image, zones = generated("channels"), np.tile(np.arange(90) >= 45, (60, 1))
    zones[:, 10:12] = True
    fields = method(image, zones.shape, True, None, 4, 0, other_images=[image.T + 2], zones=zones, **settings)
    assert ((fields >= 2) == zones).all() and set(np.unique(fields)) == {0, 1, 2, 3}

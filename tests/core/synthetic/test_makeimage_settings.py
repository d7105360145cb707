"""Lobes, beds, meanders, several classes at once, and the presets."""

import numpy as np
import pytest
from commands import refusal, succeeds
from rasters import tag
from scipy import ndimage

from terraquilt.core import TerraquiltError, make_image
from terraquilt.core.synthetic.recipes import KINDS, PRESETS
from terraquilt.definitions.images.makeimage import TOOL

SHAPES = [(160, 200), (24, 70, 80)]


def test_the_form_offers_every_kind_and_preset():
    choices = {parameter.name: parameter.choices for parameter in TOOL.parameters}
    assert choices["objects"] == tuple(KINDS) and choices["preset"][1:] == tuple(PRESETS)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("objects", ["lobes", "beds", "meanders"])
def test_each_class_fills_its_share(objects, shape):
    image = make_image(shape, objects, 0.25, levee_width=1, other_objects={"ellipses": 0.15, "beds": 0.1}, seed=1)
    assert [np.mean(image == code) for code in (1, 3, 4)] == pytest.approx([0.25, 0.15, 0.1], abs=0.015)
    assert (image == 2).any()


@pytest.mark.parametrize("shape", [*SHAPES, (1, 1), (5, 40), (2, 3, 4)])
@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_draws_its_classes_on_any_grid_that_holds_its_bodies(preset, shape):
    if shape not in SHAPES:
        assert make_image(shape, preset=preset, width=1, seed=1).shape == shape
        return
    image, (main, *others) = make_image(shape, preset=preset, seed=1), PRESETS[preset].populations
    shares = [np.mean(image == code) for code in (1, *range(3, 3 + len(others)))]
    assert shares == pytest.approx([each.proportion for each in (main, *others)], abs=0.02)


def test_beds_are_layers():
    image = make_image(SHAPES[1], "beds", seed=1)
    up, south, east = (np.mean(np.diff(image, axis=axis) != 0) for axis in range(3))
    assert up > 4 * max(south, east)


def test_meanders_double_back_and_a_fan_fines_downstream():
    river = make_image((200, 200), "meanders", 0.1, width=4, seed=2)
    assert np.mean(np.diff(river, axis=1) != 0) > np.mean(np.diff(river, axis=0) != 0)
    head, toe = np.array_split(make_image((200, 200), preset="alluvial-fan", seed=1), 2, axis=1)
    assert np.mean(head == 1) > 1.5 * np.mean(toe == 1) and np.mean(toe == 3) > 2 * np.mean(head == 3)


def test_lobes_widen_downstream():
    lobes, count = ndimage.label(make_image((400, 400), "lobes", 0.04, width=20, seed=1))
    boxes, centres = ndimage.find_objects(lobes), ndimage.center_of_mass(lobes > 0, lobes, range(1, count + 1))
    assert np.median([x - (box[1].start + box[1].stop - 1) / 2 for box, (_, x) in zip(boxes, centres)]) > 1


@pytest.mark.parametrize(
    "settings",
    [{"preset": "delta"}, {"other_objects": {"dunes": 0.1}}, {"other_objects": {"lobes": 0.7}}, {"other_objects": 3}],
)
def test_a_wrong_recipe_is_refused(settings):
    with pytest.raises(TerraquiltError):
        make_image((50, 50), **settings)


def test_the_command_names_the_classes_and_pairs_the_proportions(in_empty_folder, capsys):
    succeeds("makeimage --preset meandering-river --output a.tif")
    assert [entry["name"] for entry in tag("a.tif")["classes"]] == ["floodplain", "channel", "levee", "splay"]
    assert "do not pair up" in refusal("makeimage --other-objects lobes --other-proportions 0,1 --output b.tif", capsys)

"""Whole numbers are told apart as classes or measurements by how they change between neighbours."""

import numpy as np
import pytest
from scipy import ndimage

from terraquilt.core.classes import looks_categorical


def ground(relief, smoothness=4.0, seed=0):
    """Return a smooth field of whole numbers from 20 to 20 + `relief`, with a gap."""
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(90, 70)), smoothness)
    field = np.round(20 + relief * (field - field.min()) / np.ptp(field))
    field[30:40, 30:40] = np.nan
    return field


def parcels(codes):
    return np.kron(np.random.default_rng(1).choice(codes, (25, 25)), np.ones((6, 6)))


@pytest.mark.parametrize(("relief", "smoothness"), [(8, 6), (20, 4), (30, 1.5), (100, 4)])
@pytest.mark.parametrize("step", [1, 5])
def test_lowland_in_whole_metres_is_continuous(relief, smoothness, step):
    assert not looks_categorical(step * ground(relief, smoothness)[None])


def test_lowland_beside_a_wide_sea_is_continuous():
    assert not looks_categorical(np.maximum(ground(40) - 40, 0))


@pytest.mark.parametrize("codes", [range(2), range(5), range(1, 13), range(10, 110, 10), range(30)])
def test_a_map_of_classes_is_read_without_a_warning(codes, caplog):
    assert looks_categorical(parcels(codes))
    assert not caplog.text


def test_a_map_of_many_classes_is_not_averaged(caplog):
    assert looks_categorical(parcels(np.arange(111, 555, 10)))
    assert "lie in patches" in caplog.text


def test_a_close_guess_is_pointed_out(caplog):
    assert looks_categorical(ground(3) - 20)  # facies in their natural order
    assert not caplog.text
    assert looks_categorical(ground(5))
    assert "set the variable type to continuous" in caplog.text

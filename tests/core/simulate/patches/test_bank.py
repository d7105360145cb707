"""The mosaic of turned and scaled images."""

import logging
import math
import tracemalloc

import numpy as np
import pytest

from terraquilt.core import make_image, quilt
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.patches.bank import ImageBank

SOUTH, EAST = np.mgrid[:200, :200] / 199


def bank_of(image, **conditions):
    return ImageBank(make_problem(image, EAST.shape, **conditions))


@pytest.mark.parametrize("shape", [(60, 60), (30, 90)])
def test_each_view_is_as_it_would_be_alone_and_little_room_is_left_between_them(shape):
    image = np.random.default_rng(0).random(shape)
    bank = bank_of(image, rotation=120 * EAST, scaling=0.6 + SOUTH)
    values = bank.values(bank.problem.primary, (0, 2, 3), image.dtype).reshape(1, bank.shape[1] + 4, -1)[:, 2:, 3:]
    covered = np.zeros(bank.shape, int)
    for number, (view, box) in enumerate(zip(bank.views, bank.boxes(), strict=True)):
        covered[box] += 1
        if number % 9 == 1:
            alone = bank_of(image, rotation=view.angle, scaling=view.scale)
            np.testing.assert_array_equal(bank.unknown[box], alone.unknown)
            own = alone.values(alone.problem.primary, (0, 0, 0), image.dtype).reshape(1, alone.shape[1], -1)
            np.testing.assert_allclose(values[box], own[..., : alone.shape[2]], rtol=1e-6)
    assert len(bank.views) > 50 and covered.max() == 1 and bank.unknown[covered == 0].all()
    assert covered.sum() > 0.7 * math.prod(bank.shape)


def test_rasters_of_rotation_and_scaling_take_bounded_memory_and_the_log_says_how(caplog):
    image, conditions = make_image((250, 250), seed=1), {"rotation": 180 * EAST, "scaling": 4**SOUTH / 2}
    quilt(image, (40, 40), rotation=30, seed=1)  # loads the kernels
    tracemalloc.start()
    try:
        with caplog.at_level(logging.INFO, "terraquilt"):
            quilt(image, EAST.shape, seed=1, **conditions)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 320e6 and "turned in steps of 12 degrees" in caplog.text

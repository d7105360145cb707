"""The parts of gap filling, against plain or exact answers."""

import numpy as np
import pytest
from scipy import ndimage

from terraquilt.core import gaussian_field
from terraquilt.core.simulate.gaps import belts, outline, tiles
from terraquilt.core.simulate.gaps.best import central_values, likeliest_classes
from terraquilt.core.simulate.gaps.blending import SequentialKriging
from terraquilt.core.simulate.gaps.outline import CellSet, keep_to_outline
from terraquilt.core.simulate.gaps.trend import interpolated
from terraquilt.core.simulate.gaps.tuning import GapTuning
from terraquilt.core.simulate.gaps.variogram import experimental_variogram, fitted_model


def covariance(model, lags):
    distances = np.linalg.norm(np.einsum("sab,...b->...sa", model.matrices, lags), axis=-1)
    return (1 + model.smooth * distances) * np.exp(-distances) @ model.sills + model.nugget * ~lags.any(-1)


def field(shape=(150, 150), seed=1):
    settings = {"correlation_length": 24, "minor_length": 10, "direction": 60}
    return gaussian_field(shape, "exponential", seed=seed, threads=1, **settings).astype(np.float32)


def cell_set(cells):
    found = CellSet(cells.shape)
    found.write(slice(None), cells)
    return found


def test_the_variogram_is_that_of_the_known_pairs_and_the_model_follows_it():
    values = field((70, 80))
    values[:, 20:30] = np.nan
    lags, semivariances = experimental_variogram(values[None])
    plain = [np.nanmean((ndimage.shift(values, -lag, order=0, cval=np.nan) - values) ** 2) for lag in lags]
    np.testing.assert_allclose(semivariances, plain / np.sum(plain), rtol=0.05)
    model = fitted_model(values[None])
    modelled = covariance(model, 0 * lags) - covariance(model, lags)
    assert abs(np.log(modelled * semivariances.max() / semivariances)).mean() < 0.08


def test_the_estimate_is_nearly_exact_kriging():
    values = field()
    y, x = np.indices(values.shape[1:])
    distance = np.hypot(y - 70, x - 77)[None]
    gap, ring = distance < 14, (distance >= 14) & (distance < 22)
    model = fitted_model(values[None])
    data, targets = np.argwhere(ring), np.argwhere(gap)
    dual = np.linalg.solve(covariance(model, data[:, None] - data), values[ring])
    exact = covariance(model, targets[:, None] - data) @ dual
    kriged = np.where(gap, np.nan, values)[..., None]
    SequentialKriging(gap, ~gap, model, GapTuning()).estimate(kriged)
    assert np.mean((kriged[gap, 0] - exact) ** 2) < 0.06 * np.mean((values[gap] - exact) ** 2)


@pytest.mark.parametrize("shape", [(1, 60, 70), (7, 30, 33)])
def test_a_blend_of_the_truth_itself_gives_it_back(shape):
    generator = np.random.default_rng(0)
    truth = ndimage.gaussian_filter(generator.normal(size=(*shape, 2)), (1, 2, 2, 0)).astype(np.float32)
    gap = ndimage.gaussian_filter(generator.normal(size=shape), 4) > 0
    blended = np.where(gap[..., None], np.nan, truth)
    model = fitted_model(np.moveaxis(blended, -1, 0))
    SequentialKriging(gap, ~gap, model, GapTuning()).blend(blended, truth, np.argwhere(gap))
    np.testing.assert_array_equal(blended, truth)


def test_the_plain_interpolation_keeps_a_slope():
    slope = np.indices((1, 60, 75))[2] * 1.0
    holed = slope.copy()
    holed[:, 15:45, 20:50] = np.nan
    assert abs(interpolated(holed) - slope).max() < 1


@pytest.mark.parametrize("radius", [1, 2, 5, 50])
def test_cells_grow_by_a_disc_across_runs_of_rows(radius, monkeypatch):
    monkeypatch.setattr(outline, "_CELLS_AT_ONCE", 200)
    cells = np.random.default_rng(radius).random((1, 40, 61)) < 0.01
    expected = ndimage.distance_transform_edt(~cells) <= radius
    np.testing.assert_array_equal(
        cell_set(cells).grown(radius).read(slice(3, 39), slice(5, 59)), expected[:, 3:39, 5:59]
    )


@pytest.mark.parametrize("cells_at_once", [1, 500, 10**6])
def test_enclosed_gaps_are_the_holes_of_each_layer(cells_at_once, monkeypatch):
    monkeypatch.setattr(outline, "_CELLS_AT_ONCE", cells_at_once)
    blank = np.random.default_rng(0).random((2, 50, 43)) < 0.53
    gaps = cell_set(blank)
    keep_to_outline(gaps, cell_set(blank), enclosed_only=True)
    np.testing.assert_array_equal(gaps.read(), [ndimage.binary_fill_holes(~layer) & layer for layer in blank])


@pytest.mark.parametrize("budget", [1e9, 20_000])
def test_belts_give_any_window_and_read_a_row_of_tiles_once(budget, monkeypatch):
    monkeypatch.setattr(belts, "_MAX_BYTES", budget)
    monkeypatch.setattr(tiles, "TILE", 20)
    monkeypatch.setattr(tiles, "SURROUNDINGS", 5)
    raster, reads = np.arange(100 * 200).reshape(1, 100, 200), []
    reader = belts.BeltReader(lambda *window: reads.append(window) or raster[:, window[0], window[1]], raster.shape)
    for top, left in np.ndindex(5, 10):
        window = slice(max(20 * top - 3, 0), min(20 * top + 24, 100)), slice(max(20 * left - 5, 0), 20 * left + 20)
        np.testing.assert_array_equal(reader.read(*window), raster[:, window[0], window[1]])
    assert len(reads) == 1 + 5 * (1 if budget > 1e6 else 3)
    np.testing.assert_array_equal(reader.read(slice(0, 100), slice(0, 200)), raster)


def test_the_best_value_ignores_outliers_and_the_best_classes_go_together():
    fills = np.array([1, 2, 3, 900.0])[:, None, None] + np.arange(50) / 100
    best, deviation = central_values(fills)
    np.testing.assert_allclose(best[0], 2.5 + np.arange(50) / 100)
    np.testing.assert_allclose(deviation, np.std([1, 2, 3, 900], ddof=1))
    assert central_values(np.array([0, 0, 8, 8.0])[:, None, None])[0] == 8
    classes, doubt = likeliest_classes(np.array([[1, 5], [1, 6], [1, 7], [2, 9], [3, 9.0]])[..., None])
    assert classes[:, 0].tolist() == [1, 5]
    np.testing.assert_allclose(doubt[:, 0], [0.4, 0.8])

"""Gaussian fields against GSTools' covariance models and its simple kriging."""

import functools

import gstools
import numpy as np
import pytest
import shapely
from points import save_layer, write
from rasters import load, tag
from scipy import fft

from terraquilt.core import TerraquiltError
from terraquilt.core.cli.main import main
from terraquilt.core.synthetic.gaussian import GaussianField, gaussian_field

# GSTools' models, each rescaled so that its length is the practical range.
MODELS = {
    "gaussian": (gstools.Gaussian, 3**0.5),
    "exponential": (gstools.Exponential, 3),
    "spherical": (gstools.Spherical, 1),
    "matern": (functools.partial(gstools.Matern, nu=1.5), 3.873),
}


def reference(model, lengths, direction=90, variance=1):
    """GSTools turns anticlockwise from east."""
    kind, rescale = MODELS[model]
    return kind(len(lengths), var=variance, len_scale=lengths, angles=np.radians(90 - direction), rescale=rescale)


@pytest.mark.parametrize("model", MODELS)
def test_the_covariance_is_the_models_at_every_lag_of_the_grid(model):
    field = GaussianField((6, 20, 30), model, 40, 15, 2, direction=30, spacing=(0.5, 3, 2)).average
    up, south, east = np.mgrid[-5:6, -19:20, -29:30].reshape(3, -1)
    expected = reference(model, [40, 15, 2], 30).cov_spatial([2 * east, -3 * south, 0.5 * up])
    np.testing.assert_allclose(fft.irfftn(field.root**2, field.padded)[up, south, east], expected, atol=0.002)


@pytest.mark.parametrize("model", MODELS)
def test_fields_have_the_models_mean_and_variogram(model):
    fields = gaussian_field(
        (60, 80), model, correlation_length=12, minor_length=6, mean=5, standard_deviation=2, realizations=60, seed=1
    )
    assert fields.mean() == pytest.approx(5, abs=0.1)
    expected = reference(model, [12, 6], variance=4)
    for own, axis in ((0, 2), (1, 1)):
        found = gstools.vario_estimate_axis(np.moveaxis(fields, axis, 0).astype(float))[1:15]
        np.testing.assert_allclose(found, expected.vario_axis(np.arange(1, 15), own), rtol=0.05)


@pytest.mark.parametrize("model", MODELS)
def test_conditioned_fields_have_the_mean_and_variance_of_simple_kriging(model):
    generator, count = np.random.default_rng(2), 400
    rows, columns = np.divmod(generator.choice(20 * 28, 10, replace=False), 28)
    data = np.full((20, 28), np.nan)
    data[rows, columns] = generator.normal(5, 2, 10)
    settings = {"correlation_length": 14, "minor_length": 7, "direction": 60, "mean": 5, "standard_deviation": 2}
    fields = gaussian_field(data.shape, model, hard_data=data, realizations=count, seed=3, **settings)
    assert (fields[:, rows, columns] == data[rows, columns]).all()
    kriging = gstools.krige.Simple(reference(model, [14, 7], 60, 4), [columns, -rows], data[rows, columns], mean=5)
    south, east = np.indices(data.shape).reshape(2, -1)
    mean, variance = kriging([east, -south])
    assert (abs(fields.mean(axis=0).ravel() - mean) <= 4.5 * np.sqrt(variance / count) + 1e-6).all()
    np.testing.assert_allclose(fields.var(axis=0).ravel(), variance, rtol=4.5 * (2 / count) ** 0.5, atol=1e-6)


def test_a_realization_depends_on_the_seed_and_its_number_alone():
    few, many = (gaussian_field((4, 9, 12), realizations=count, seed=4, threads=count) for count in (1, 3))
    assert (few[0] == many[0]).all()
    assert (many[0] != many[1]).all()


def test_data_too_rough_for_the_model_are_warned_of(caplog):
    data = np.full((30, 30), np.nan)
    data[5, 5:8] = 1, -1, 1
    gaussian_field(data.shape, "exponential", hard_data=data, correlation_length=10)
    assert not caplog.text
    gaussian_field(data.shape, "gaussian", hard_data=data, correlation_length=10)
    assert "rougher" in caplog.text


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"correlation_length": 1e7}, "too little memory .* Give the lengths in the grid's unit"),
        ({"correlation_length": 0.001}, "too small for cells"),
        ({"standard_deviation": 0}, "standard deviation"),
        ({"spacing": 10}, "spacing must be"),
        ({"spacing": (10, 0)}, "size of a cell"),
        ({"realizations": 10**9}, "Ask for fewer"),
        ({"model": "cubic"}, "one of gaussian, exponential, spherical"),
        ({"hard_data": np.zeros((3, 3))}, "shape"),
        ({"hard_data": np.zeros((100, 101))}, "limit for kriging"),
    ],
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(TerraquiltError, match=message):
        gaussian_field((100, 101), **settings)


def test_the_command_takes_its_moments_from_the_data_and_keeps_to_the_mask(tmp_path):
    output = str(tmp_path / "a.tif")
    data = write(tmp_path / "a.csv", "x,y,head\n15,195,10.1\n255,35,14.1\n105,105,12.1\n")
    mask = save_layer(tmp_path / "a.gpkg", [shapely.box(0, 0, 280, 200)])
    grid = ["--extent", "0", "0", "300", "200", "--cell-size", "10", "--crs", "EPSG:32633"]
    options = ["--hard-data", data, "--mask", mask, "--realizations", "2", "--seed", "5", "--output", output]
    assert main(["gaussianfield", *grid, *options]) == 0
    known = np.full((20, 30), np.nan)
    known[[0, 16, 9], [1, 25, 10]] = 10.1, 14.1, 12.1
    expected = gaussian_field((20, 30), hard_data=known, spacing=(10, 10), realizations=2, seed=5)
    expected[:, :, 28:] = np.nan
    assert [tag(output)["parameters"][name] for name in ("mean", "standard_deviation")] == pytest.approx([12.1, 2])
    np.testing.assert_allclose(load(output), expected, rtol=1e-9)
    assert tag(output)["parameters"]["correlation_length"] == 40


def test_the_layers_span_the_boreholes_unless_told_otherwise(tmp_path):
    lines = ["LINESTRING Z (5.5 5.5 130, 5.5 5.5 124)", "LINESTRING Z (5.5 5.5 124, 5.5 5.5 118)"]
    holes = save_layer(tmp_path / "holes.gpkg", lines, crs=None, kind="LineString Z", value=[0.25, 0.5])
    output = str(tmp_path / "a.tif")
    grid = ["--columns", "12", "--rows", "12", "--layers", "4"]
    assert main(["gaussianfield", *grid, "--hard-data", holes, "--output", output]) == 0
    assert (tag(output)["z_origin"], tag(output)["z_size"]) == (118, 3)
    assert load(output)[:, 6, 5].tolist() == [0.5, 0.5, 0.25, 0.25]

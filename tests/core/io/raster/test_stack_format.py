"""What the writer stores comes back, to us and to other programs."""

import json
from dataclasses import replace

import numpy as np
import pytest
import rasterio.shutil
from rasterio.enums import ColorInterp
from rasters import UTM, blobs, load, opened, save, tag

from terraquilt.core import TerraquiltError
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Header, Legend
from terraquilt.core.io.raster.image import read_grid, read_raster
from terraquilt.core.io.raster.palette import fill_colour_table
from terraquilt.core.io.raster.resample import resampled
from terraquilt.core.io.raster.stacks.stack import open_stack
from terraquilt.core.io.raster.writer import write_image, writing

GRID = Grid((3, 5, 7), 100, 900, 10, 20, None, -30, 2.5)
LEGEND = Legend({0: "clay &amp; <silt>", 2: 'grès "粗"'}, {0: (1, 2, 3, 255), 2: (250, 128, 0, 255)})

# As release 1.0 wrote it. Files like this are in users' hands: this text never changes.
FORMAT_1 = """{"format": 1, "content": "realizations", "variable_type": "categorical",
"classes": [{"code": 0, "name": "clay", "colour": "#0a141e"}, {"code": 4, "name": null, "colour": null}],
"realizations": 2, "variables": 1, "layers": 3, "z_origin": -30.0, "z_size": 2.5, "georeferenced": true,
"tool": "quilt", "parameters": {"patch_size": [2, 4, 4]}, "seed": 7}"""


def tagged(path, values, text):
    return save(path, values, edit=lambda dataset: dataset.update_tags(TERRAQUILT=text), **UTM)


def write(path, fields, header, grid=GRID, mask=None):
    with writing(path, grid, replace(header, realizations=len(fields)), fields.dtype) as writer:
        for index, field in enumerate(fields):
            writer.write(index, field, mask)
    return path


def test_format_1_is_read(tmp_path):
    fields = 4 * blobs((2, 3, 9, 14), 2)
    with open_stack(tagged(tmp_path / "a.tif", fields.reshape(6, 9, 14), FORMAT_1)) as stack:
        legend = Legend({0: "clay"}, {0: (10, 20, 30, 255)})
        assert stack.header == Header("realizations", True, (0, 4), legend, 2, 1, "quilt", {"patch_size": [2, 4, 4]}, 7)
        assert (stack.grid.shape, stack.grid.z_origin, stack.grid.z_size) == ((3, 9, 14), -30, 2.5)
        assert (stack.realization(1) == fields[1]).all()
        write(tmp_path / "b.tif", fields, stack.header, stack.grid)
    assert tag(tmp_path / "b.tif") == json.loads(FORMAT_1)


@pytest.mark.parametrize(("text", "message"), [('{"format": 3}', "version 3.*Upgrade"), ("{", "damaged")])
def test_a_tag_that_cannot_be_understood_is_refused(tmp_path, text, message):
    with pytest.raises(TerraquiltError, match=message):
        read_raster(tagged(tmp_path / "a.tif", blobs(), text))


def test_the_layout_of_a_file_that_lost_bands_is_not_believed(tmp_path):
    with open_stack(tagged(tmp_path / "a.tif", 4 * blobs((5, 8, 8), 2), FORMAT_1)) as stack:
        assert (stack.header.realizations, stack.grid.shape[0], stack.header.legend.names) == (5, 1, {0: "clay"})


def test_bands_run_by_realization_then_variable_then_layer(tmp_path):
    fields = np.random.default_rng(0).random((2, 2, *GRID.shape))
    path = write(tmp_path / "a.tif", fields, Header(categorical=False, variables=2))
    assert (load(path) == fields.reshape(12, 5, 7)).all()
    assert read_grid(path, "grid") == GRID
    with opened(path) as dataset:
        assert dataset.descriptions[7] == "realization 2, band 1, layer 2, z = -26.25"
        assert dataset.compression.name == "deflate"
    with open_stack(path) as stack:
        assert (stack.read([1, 0], 2, slice(1, 3), slice(4, 7), 1) == fields[::-1, 1, 2, 1:3, 4:]).all()


@pytest.mark.parametrize(
    ("classes", "dtype"),
    [
        ([0, 1, 2], "uint8"),
        ([0, 128, 255], "uint8"),
        ([0, 300, 65535], "uint16"),
        ([-32768, -1, 5], "int16"),
        ([1, 2**24, 2**24 + 1], "int32"),
        ([0, 2**40, 2**40 + 1], "float64"),
        (np.float32([0, 1 / 255, 2 / 255]).tolist(), "float32"),
    ],
)
def test_every_class_code_survives_beside_nodata(tmp_path, classes, dtype):
    fields = np.array(classes, float)[np.random.default_rng(0).integers(3, size=(2, *GRID.shape))]
    mask = np.tri(5, 7, dtype=bool)
    path = write(tmp_path / "a.tif", fields, Header(categorical=True, classes=tuple(classes)), mask=mask)
    with opened(path) as dataset, open_stack(path) as stack:
        assert dataset.dtypes[0] == dtype and stack.header.classes == tuple(classes)
        np.testing.assert_array_equal(stack.realization(1), np.where(mask, fields[1], np.nan))


@pytest.mark.parametrize("count", [1, 3, 4])
def test_names_and_colours_survive_in_the_file_itself(tmp_path, count):
    grid, header = Grid.plain((1, 8, 12)), Header(categorical=True, classes=(0, 1, 2), legend=LEGEND)
    path = write(tmp_path / "a.tif", blobs((count, 1, 8, 12)), header, grid)
    rasterio.shutil.copy(path, tmp_path / "a.vrt", driver="VRT")
    assert '<Category>grès "粗"</Category>' in (tmp_path / "a.vrt").read_text("utf-8")
    (tmp_path / "a.tif.aux.xml").unlink()
    with opened(path) as dataset, open_stack(path) as stack:
        assert LEGEND.colours.items() <= dataset.colormap(1).items()
        assert not {ColorInterp.red, ColorInterp.alpha} & set(dataset.colorinterp)
        assert (stack.header.legend, stack.grid) == (LEGEND, grid)


def test_an_exact_copy_keeps_the_colours_of_values_that_are_no_classes(tmp_path):
    with writing(tmp_path / "a.tif", GRID, Header(categorical=False, legend=LEGEND), np.uint8, exact=True) as writer:
        writer.write(0, blobs(GRID.shape))
    with opened(tmp_path / "a.tif") as dataset:
        assert LEGEND.colours.items() <= dataset.colormap(1).items()


def test_a_bigtiff_gets_its_colour_table(tmp_path):
    save(tmp_path / "a.tif", blobs((3, 8, 8)), bigtiff="yes", photometric="palette", interleave="band")
    fill_colour_table(tmp_path / "a.tif", LEGEND.colours)
    with opened(tmp_path / "a.tif") as dataset:
        assert dataset.colormap(1)[2] == LEGEND.colours[2]


def test_an_image_of_ours_needs_no_settings_and_is_resampled_vertically(tmp_path):
    volume = blobs((8, 12, 16))
    write_image(tmp_path / "a.tif", volume, replace(GRID, shape=volume.shape), True)
    raster = read_raster(tmp_path / "a.tif")
    assert raster.categorical and (raster.values == volume).all()
    np.testing.assert_array_equal(resampled(raster, replace(GRID, z_size=5), True).values, volume[::2])


@pytest.mark.parametrize("interleave", ["band", "pixel"])
def test_stacks_of_other_software(tmp_path, interleave):
    fields = np.random.default_rng(0).integers(2, size=(4, 8, 12), dtype=np.uint8)
    fields[-1, -1, -1] = 9
    path = save(tmp_path / "a.tif", fields, interleave=interleave)
    with open_stack(path) as stack:
        assert (stack.header.realizations, stack.header.classes) == (4, (0, 1, 9))
        assert (stack.read(range(4)) == fields).all()
    with open_stack(path, layers=2, categorical=False) as stack:
        assert not stack.header.categorical and (stack.realization(1) == fields[2:]).all()
    with pytest.raises(TerraquiltError, match=r"4 bands.*3 layers"), open_stack(path, layers=3):
        pass


@pytest.mark.parametrize("count", [1, 3, 6])
def test_the_alpha_band_of_a_clipped_stack_is_no_realization(tmp_path, count):
    def with_alpha(dataset):
        dataset.colorinterp = [*dataset.colorinterp[:-1], ColorInterp.alpha]

    fields, inside = blobs((count, 8, 12)), np.tri(8, 12, dtype=np.uint8)
    with open_stack(save(tmp_path / "a.tif", np.stack([*fields, 255 * inside]), edit=with_alpha)) as stack:
        assert stack.header.realizations == count
        np.testing.assert_array_equal(stack.read(range(count)), np.where(inside, fields, np.nan))


@pytest.mark.parametrize("levels", [[0, 255], range(256)])
def test_a_fourth_realization_in_bytes_is_no_alpha_band(tmp_path, levels):
    fields = np.random.default_rng(0).choice(np.uint8(levels), (4, 30, 40))
    with open_stack(save(tmp_path / "a.tif", fields)) as stack:
        assert stack.header.realizations == 4 and (stack.read(range(4)) == fields).all()


@pytest.mark.parametrize(("side", "version"), [(100, b"*"), (8000, b"+")])
def test_a_stack_that_might_pass_4_gb_is_a_bigtiff(tmp_path, side, version):
    header = Header(categorical=False, realizations=9)
    with writing(tmp_path / "a.tif", Grid.plain((1, side, side)), header, np.float32):
        pass
    with (tmp_path / "a.tif").open("rb") as file:
        assert file.read(3) == b"II" + version

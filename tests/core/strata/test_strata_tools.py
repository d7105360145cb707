"""From logs to units, facies, conductivity and maps, through the tools."""

import warnings

import numpy as np
import pandas
import pytest
import shapely
from points import save_layer, write
from rasterio import Affine
from rasters import load, save, tag

from benchmarks.quality.piles import THREE_UNITS, drilled, three_units
from terraquilt.core import TerraquiltError, tools
from terraquilt.core.io.raster.stacks.stack import open_stack

SIDE, CELL, CRS = 24, 10, "EPSG:32633"
PLACE = {"crs": CRS, "transform": Affine(CELL, 0, 500_000, 0, -CELL, 4_000_240)}
PILE = "code,name,base,classes\n1,fill,erodes,silt;gravel\n2,till,erodes,clay;sand\n3,bedrock,,shale\n"
CLASSES = "name,code\nsilt,0\ngravel,1\nclay,2\nsand,3\nshale,4\n"
RUN = {"realizations": 2, "seed": 1, "threads": 1}


def intervals():
    """Return the ground, and logs in which each bed of a unit is 3 m of one of its two lithologies."""
    ground, bases = three_units(1, SIDE)
    logs, rows = drilled(THREE_UNITS, ground, bases, np.linspace(12, 45, 30), 1).logs, []
    names, generator = [("silt", "gravel"), ("clay", "sand"), ("shale", "shale")], np.random.default_rng(0)
    for hole, column, rank, top, bottom, _ in zip(*logs):
        collar, (row, column) = ground.flat[column], divmod(column, SIDE)
        for upper in np.arange(top, bottom, -3):
            place = f"H{hole}", 500_005 + CELL * column, 4_000_235 - CELL * row, collar
            rows.append((*place, collar - upper, collar - max(upper - 3, bottom), generator.choice(names[rank])))
    return ground, pandas.DataFrame(rows, columns=["hole", "x", "y", "elevation", "from", "to", "lithology"])


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    files = {name: str(folder / f"{name}.tif") for name in ("ground", "units", "bases", "facies", "image")}
    ground, table = intervals()
    save(files["ground"], ground[None].astype(np.float32), **PLACE)
    files |= {"pile": write(folder / "pile.csv", PILE), "classes": write(folder / "classes.csv", CLASSES)}
    for name, classes in (("named", None), ("holes", files["classes"])):
        files[name] = tools.importboreholes(
            intervals=table, crs=CRS, class_table=classes, output=folder / f"{name}.gpkg"
        )["output"]
    files["grid"] = grid = {"like": files["ground"], "top_surface": files["ground"], "z_size": 2}
    tools.simulateunits(
        hard_data=files["holes"], units=files["pile"], **grid, **RUN, output=files["units"], surfaces=files["bases"]
    )
    tools.makeimage(columns=30, rows=30, layers=10, width=5, thickness=3, seed=1, output=files["image"])
    tools.quilt(
        units=files["units"], unit_images=[files["image"]], hard_data=files["holes"], **RUN, output=files["facies"]
    )
    return files | {"table": table}


def volumes(path):
    return load(path).reshape(tag(path)["realizations"], -1, SIDE, SIDE)


def logged_at_centres(site, path):
    """Return each bed's lithology, and what the stack has at the centres of the cells that it covers whole."""
    header, found = tag(path), []
    centres = header["z_origin"] + header["z_size"] * (np.arange(header["layers"]) + 0.5)
    fields = volumes(path)
    for _, x, y, collar, top, bottom, name in site["table"].itertuples(index=False):
        layers = np.flatnonzero((centres + 1 <= collar - top) & (centres - 1 >= collar - bottom))
        found += [(name, code) for code in fields[:, layers, (4_000_240 - y) // CELL, (x - 500_000) // CELL].ravel()]
    return set(found)


def test_the_units_honour_the_logs_and_lie_between_their_surfaces(site):
    assert logged_at_centres(site, site["units"]) == {
        ("silt", 1),
        ("gravel", 1),
        ("clay", 2),
        ("sand", 2),
        ("shale", 3),
    }
    header, bases = tag(site["units"]), volumes(site["bases"])
    assert [own["name"] for own in tag(site["bases"])["joint"]] == ["base of fill", "base of till"]
    z = (header["z_origin"] + 2 * (np.arange(header["layers"]) + 0.5))[:, None, None]
    expected = np.where(z < load(site["ground"]), 1 + (z < bases[:, :1]) + (z < bases[:, 1:]), np.nan)
    np.testing.assert_array_equal(volumes(site["units"]), expected)
    assert bases.min() > header["z_origin"]


def test_each_unit_takes_its_own_facies_in_its_own_realization(site):
    units, facies = volumes(site["units"]), volumes(site["facies"])
    np.testing.assert_array_equal(np.isnan(units), np.isnan(facies))
    assert (units[0] != units[1])[~np.isnan(units[0])].mean() > 0.03
    # In a hole's own column, the cell of a contact takes the longest of its beds, and not the one at its centre.
    undrilled = np.ones((SIDE, SIDE), bool)
    undrilled[(4_000_240 - site["table"]["y"]) // CELL, (site["table"]["x"] - 500_000) // CELL] = False
    np.testing.assert_array_equal(facies[..., undrilled] // 2 + 1, units[..., undrilled])
    assert logged_at_centres(site, site["facies"]) == {
        ("silt", 0),
        ("gravel", 1),
        ("clay", 2),
        ("sand", 3),
        ("shale", 4),
    }
    assert [own["fill"] for own in tag(site["facies"])["parameters"]["fills"].values()] == ["image", "fit", "uniform"]


def test_a_later_realization_builds_on_the_units_of_its_number(site, tmp_path):
    job = {"units": site["units"], "unit_images": [site["image"]], "hard_data": site["holes"], "seed": 1}
    tools.quilt(**job, first_realization=2, output=tmp_path / "a.tif")
    np.testing.assert_array_equal(volumes(tmp_path / "a.tif")[0], volumes(site["facies"])[1])
    with pytest.raises(TerraquiltError, match="realizations 1 to 2, but those from 1 to 3"):
        tools.quilt(**job, realizations=3, output=tmp_path / "b.tif")


def test_several_units_are_not_judged_by_one_image(site, tmp_path):
    with pytest.raises(TerraquiltError, match=r"within units.* crossvalidate"):
        tools.validate(input=site["facies"], training_image=site["image"], output=tmp_path / "a.html")


def test_a_unit_may_be_one_class_or_empty(site, tmp_path):
    tools.quilt(units=site["units"], unit_fills="7, uniform, empty", **RUN, output=tmp_path / "a.tif")
    np.testing.assert_array_equal(
        volumes(tmp_path / "a.tif"),
        np.choose(np.nan_to_num(volumes(site["units"])).astype(int), [np.nan, 7, 2, np.nan]),
    )
    assert [own["name"] for own in tag(tmp_path / "a.tif")["classes"]] == ["till", None]


def test_a_bedrock_from_words_bounds_each_realization_of_the_facies(site, tmp_path):
    paths = {"output": tmp_path / "units.tif", "surfaces": tmp_path / "rock.tif"}
    tools.simulateunits(hard_data=site["named"], rock="Shale", **site["grid"], **RUN, **paths)
    assert logged_at_centres(site, paths["output"]) == {
        ("shale", 2),
        *((name, 1) for name in ("silt", "gravel", "clay", "sand")),
    }
    between = {"like": paths["output"], "top_surface": site["ground"], "bottom_surface": paths["surfaces"]}
    tools.quilt(training_image=site["image"], **between, layering="proportional", **RUN, output=tmp_path / "a.tif")
    np.testing.assert_array_equal(~np.isnan(volumes(tmp_path / "a.tif")), volumes(paths["output"]) == 1)
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        found = tools.validate(input=tmp_path / "a.tif", training_image=site["image"], output=tmp_path / "a.html")
    assert found["histogram"] < 0.1


@pytest.mark.parametrize("on_import", [False, True])
def test_ignored_rock_above_a_given_base_is_measured_and_named(site, tmp_path, caplog, on_import):
    table = site["table"]
    rock = table[table["lithology"] == "shale"]
    lengths = (rock["to"] - rock["from"]).groupby(rock["hole"]).sum().sort_values(ascending=False)
    lengths = lengths[lengths > 2]
    classes = write(tmp_path / "classes.csv", "name,code\nsilt,0\nclay,0\ngravel,1\nsand,1\nshale,ignore\n")
    base = save(tmp_path / "base.tif", np.full((1, SIDE, SIDE), 40, np.float32), **PLACE)
    job = {"training_image": site["image"], "bottom_surface": base, **site["grid"], "output": tmp_path / "a.tif"}
    if on_import:
        holes = tools.importboreholes(intervals=table, crs=CRS, class_table=classes, output=tmp_path / "a.gpkg")
        tools.quilt(hard_data=holes["output"], **job)
    else:
        tools.quilt(hard_data=site["named"], class_table=classes, **job)
    assert f"A length of {lengths.sum():.5g} that the class table ignores" in caplog.text
    assert f"in {len(lengths)} hole(s): {lengths.index[0]}, {lengths.index[1]}" in caplog.text


def test_cross_validation_hides_a_hole_from_the_surfaces(site, tmp_path):
    job = {"units": site["units"], "unit_fills": "uniform, uniform, uniform", "hard_data": site["holes"], "folds": 2}
    tools.crossvalidate(**job, realizations=8, seed=1, predictions=tmp_path / "p.csv", output=tmp_path / "a.html")
    found = pandas.read_csv(tmp_path / "p.csv")
    chance = found.filter(regex="^p.*(4|shale)").squeeze()[found["observed"] == 4]
    assert chance.between(0.1, 0.9).mean() > 0.15 and chance.mean() > 0.5  # with the holes in the surfaces, all are 1


def test_conductivity_meets_its_measurements_and_sums_to_the_transmissivity(site, tmp_path):
    rows = "silt,1e-6,0.5,60,4\ngravel,1e-3,0.3,60,4\nclay,1e-8,,,\nsand,1e-4,0.3,60,4\nshale,1e-9,,,\n"
    properties = write(tmp_path / "p.csv", f"name,k (m/s),log10_k_sd,length,vertical_length\n{rows}")
    tests = write(tmp_path / "t.csv", "x,y,z,k (m/d)\n500105,4000105,91,8.64\n")
    k = tools.assignproperties(
        input=site["facies"], properties=properties, hard_data=tests, seed=1, output=tmp_path / "k.tif"
    )["output"]
    values, facies = volumes(k), volumes(site["facies"])
    assert values[:, int((91 - tag(k)["z_origin"]) // 2), 13, 10] == pytest.approx(1e-4)
    assert np.log10(values[facies == 1]).mean() == pytest.approx(-3, abs=0.1)
    assert np.median(values[facies == 2]) == np.float32(1e-8)
    np.testing.assert_array_equal(np.isnan(values), np.isnan(facies))
    with open_stack(k) as stack:
        np.testing.assert_array_equal(stack.header.surfaces.top, load(site["ground"])[0])
    tools.mapcolumns(input=k, quantity="transmissivity", output=tmp_path / "t.tif")
    np.testing.assert_allclose(load(tmp_path / "t.tif"), 2 * np.nansum(values, axis=1), rtol=1e-5)
    assert tag(tmp_path / "t.tif")["parameters"]["unit"] == "m2/s"


def test_conductivity_follows_the_layering_of_the_facies(site, tmp_path):
    slope = save(tmp_path / "slope.tif", np.broadcast_to(np.arange(10.0, 10 + SIDE), (1, SIDE, SIDE)).copy(), **PLACE)
    grid = {"like": slope, "top_surface": slope, "layers": 34, "z_origin": 0, "z_size": 1}
    tools.quilt(training_image=site["image"], **grid, layering="top", seed=1, output=tmp_path / "a.tif")
    properties = write(tmp_path / "p.csv", "code,k,log10_k_sd,length,vertical_length\n0,1,1,300,1\n1,1,1,300,1\n")
    tools.assignproperties(input=tmp_path / "a.tif", properties=properties, seed=1, output=tmp_path / "k.tif")
    logs = np.log10(load(tmp_path / "k.tif"))
    assert np.nanmedian(abs(logs[1:, :, 1:] - logs[:-1, :, :-1])) < 0.5 * np.nanmedian(abs(np.diff(logs)))


def test_a_map_names_its_units_and_overrules_no_log(site, tmp_path, caplog):
    boxes = [shapely.box(500_000, 4_000_000, 500_060, 4_000_240), shapely.box(500_200, 4_000_000, 500_240, 4_000_240)]
    outcrops = save_layer(tmp_path / "map.gpkg", boxes, unit=["Till", "lake"])
    job = {"hard_data": site["holes"], "units": site["pile"], "geological_map": outcrops, **site["grid"], "seed": 1}
    tools.simulateunits(**job, output=tmp_path / "a.tif")
    assert (np.nanmin(volumes(tmp_path / "a.tif")[0], axis=0)[:, :6] == 2).mean() > 0.9
    assert logged_at_centres(site, tmp_path / "a.tif") == logged_at_centres(site, site["units"])
    assert "'lake', which the pile lacks" in caplog.text and "another unit than the geological map" in caplog.text


@pytest.mark.parametrize(
    ("pile", "message"),
    [
        (PILE.replace("clay;sand", "clay"), r"name no unit of the pile with 'sand', in \d+ hole\(s\): H"),
        (PILE + "4,granite,,\n", "No hole meets the unit 'granite'"),
        (PILE.replace("2,till,erodes", "2,till,cuts"), "line 3 .* is 'cuts'. Write 'erodes' or 'onlaps'"),
        (PILE.replace("2,till", "1,till"), "code '1' comes a second time"),
        ("code,name\n1,fill\n", "from 2 to 50 units"),
        ("\n".join(PILE.split("\n")[:1] + PILE.split("\n")[:0:-1]), "from the youngest down"),
    ],
)
def test_a_faulty_pile_is_refused_with_its_cause(site, tmp_path, pile, message):
    with pytest.raises(TerraquiltError, match=message):
        tools.simulateunits(
            hard_data=site["named"], units=write(tmp_path / "pile.csv", pile), **site["grid"], output=tmp_path / "a.tif"
        )
    assert not (tmp_path / "a.tif").exists()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("5,5,,3,2", "bounds cross in 1 row.* line 3 .* the lower one, 3, lies above the upper one, 2"),
        ("5,5,1,3,", "breaks its own bound .* line 3"),
    ],
)
def test_faulty_bounds_are_refused_with_their_line(tmp_path, rows, message):
    data = write(tmp_path / "a.csv", f"x,y,value,low,high\n2,2,1,,\n{rows}\n")
    with pytest.raises(TerraquiltError, match=message):
        tools.gaussianfield(
            columns=9, rows=9, hard_data=data, lower_field="low", upper_field="high", output=tmp_path / "a.tif"
        )


def test_a_table_of_bounds_alone_needs_no_value_field(tmp_path):
    data = write(tmp_path / "a.csv", "x,y,limit\n2.5,2.5,-2\n")
    tools.gaussianfield(columns=9, rows=9, hard_data=data, upper_field="limit", **RUN, output=tmp_path / "a.tif")
    assert len(set(load(tmp_path / "a.tif")[:, 6, 2])) == 2 and load(tmp_path / "a.tif")[:, 6, 2].max() < -2

"""Every tool, in a running QGIS and through qgis_process."""

import json
import shlex
from pathlib import Path

import numpy as np
import pyogrio
import pytest
import shapely
from option_cases import form_values, own_file
from rasters import load, opened, save, tag

from terraquilt import core, definitions
from terraquilt.algorithms.models.workflows import WORKFLOWS
from terraquilt.algorithms.setup_definition import TOOL as SETUP
from terraquilt.core.cli.main import main
from terraquilt.core.cli.options import option_of
from terraquilt.definitions.parameter import Kind
from terraquilt.definitions.simulation import METHODS

TOOLS = definitions.tool_names()
MODELS = [workflow.tool.name for workflow in WORKFLOWS]
OWN = ("setupengine", "simulatebymethod", "imageorfit")


@pytest.fixture(scope="module")
def forms(qgis):
    return qgis.forms()


def test_the_toolbox_has_every_tool_and_model(forms):
    assert sorted(forms) == sorted([*TOOLS, *MODELS, *OWN])
    assert set(METHODS) < set(TOOLS)


@pytest.mark.parametrize("name", [*TOOLS, *MODELS, *OWN])
def test_a_tool_explains_itself(forms, name):
    form = forms[name]
    assert form["has_icon"] and form["tags"] and form["can_execute"]
    assert len(form["help"]) > 100
    for key, field in form["parameters"].items():
        assert field["label"] and field["help"], key
    if name in (*METHODS, "selectimage", "validate"):
        assert definitions.tool(name).paper and definitions.tool(name).paper in form["help"]


@pytest.mark.parametrize("tool", [*map(definitions.tool, TOOLS), SETUP], ids=lambda tool: tool.name)
def test_the_form_and_the_command_have_the_same_names_and_defaults(forms, tool):
    shown = [parameter for parameter in tool.parameters if not parameter.command_only]
    fields = forms[tool.name]["parameters"]
    typed = {p.key: f"{p.key}_VALUE" for p in shown if p.kind in (Kind.NUMBER_OR_RASTER, Kind.TEXT_OR_LAYER)}
    assert list(fields) == [key for parameter in shown for key in (parameter.key, typed.get(parameter.key)) if key]
    for parameter in shown:
        field, option = fields[typed.get(parameter.key, parameter.key)], option_of(parameter)
        default = (
            field["options"][field["default"]] if None not in (field["options"], field["default"]) else field["default"]
        )
        assert default == (option.default if isinstance(option.default, str | int | float) else None), parameter.name
        assert option.required == (not field["optional"] and parameter.default is None), parameter.name
        assert field["advanced"] == (parameter.advanced and not parameter.kind.is_output)
    assert {result.name.upper() for result in tool.results} <= set(forms[tool.name]["outputs"])


@pytest.mark.parametrize("method", METHODS)
def test_the_same_seed_gives_the_same_stack_from_qgis_the_command_and_python(qgis, site, tmp_path, method):
    """No method parameter is given, so this also holds the three sets of defaults in step."""
    parameters = {"TRAINING_IMAGE": site.channels, "HARD_DATA": site.samples, "REALIZATIONS": 3, "SEED": 7}
    ran = qgis.run(method, parameters, load=["OUTPUT"])
    assert ran["ok"], ran["errors"]
    stack = load(ran["results"]["OUTPUT"])

    given = ["--training-image", site.channels, "--hard-data", site.samples, "--realizations", "3", "--seed", "7"]
    assert main([method, *given, "--output", str(tmp_path / "command.tif")]) == 0
    np.testing.assert_array_equal(load(tmp_path / "command.tif"), stack)
    image = load(site.channels)[0]
    fields = getattr(core, method.replace("directs", "direct_s"))(
        image, image.shape, hard_data=site.hard_data, realizations=3, seed=7
    )
    np.testing.assert_array_equal(fields, stack)

    known = ~np.isnan(site.hard_data)
    assert (stack[:, known] == site.hard_data[known]).all() and (stack[0] != stack[1]).any()
    assert ran["styles"]["OUTPUT"]["type"] == "paletted"
    assert ran["progress"] == sorted(ran["progress"]) and any(0 < step < 100 for step in ran["progress"])


def test_the_logged_command_makes_the_same_stack(qgis, site, tmp_path):
    parameters = {"TRAINING_IMAGE": site.channels, "HARD_DATA": site.samples, "SEED": 1e6, "PATCH_SIZE": 12.0}
    ran = qgis.run("quilt", {**parameters, "VARIABLE_TYPE": "categorical"})
    program, *arguments = shlex.split(ran["commands"])
    assert program == "terraquilt" and main([*arguments[:-1], str(tmp_path / "again.tif")]) == 0
    np.testing.assert_array_equal(load(tmp_path / "again.tif"), load(ran["results"]["OUTPUT"]))
    assert tag(tmp_path / "again.tif")["seed"] == 1_000_000


@pytest.mark.parametrize("name", TOOLS)
def test_qgis_process_runs_a_tool(profile, tmp_path, name):
    cases = own_file(name)
    tool, inputs = definitions.tool(name), form_values(name, cases["BASE"] | cases.get("FOR_ALL_RESULTS", {}))
    output = next(parameter for parameter in tool.parameters if parameter.name == "output")
    usual = {Kind.RASTER_OUTPUT: ".tif", Kind.FOLDER_OUTPUT: ""}.get(output.kind, ".gpkg")
    path = tmp_path / f"résultat{'.' + output.extensions[0] if output.extensions else usual}"
    results = profile.run(f"terraquilt:{name}", **inputs, OUTPUT=path)
    assert results["OUTPUT"] == str(path) and (any(path.iterdir()) if path.is_dir() else path.stat().st_size > 500)
    assert all(results[result.name.upper()] is not None for result in tool.results)


@pytest.mark.parametrize("name", ["quilt", "selectimage", "selectandsimulate", "setupengine"])
def test_qgis_process_gives_help(profile, forms, name):
    helped = profile.process("help", f"terraquilt:{name}", "--json")
    assert helped.returncode == 0, helped.stderr
    assert set(json.loads(helped.stdout)["parameters"]) == set(forms[name]["parameters"])


def test_qgis_process_fails_with_the_cause(profile, site, tmp_path):
    done = profile.process(
        "run", "terraquilt:quilt", "--", f"TRAINING_IMAGE={site.channels}", "BANDS=4", f"OUTPUT={tmp_path}/a.tif"
    )
    assert done.returncode and "band" in done.stderr and "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())


def test_native_tools_chain_before_and_after_ours(qgis, site, tmp_path):
    area, output = tmp_path / "area.gpkg", tmp_path / "sampled.gpkg"
    box = shapely.to_wkb([shapely.box(500100, 4000100, 500300, 4000300)])
    pyogrio.raw.write(area, box, [], [], geometry_type="Polygon", crs="EPSG:32633", dataset_options={"VERSION": "1.2"})
    ran = qgis.run_between_native_tools(site.channels, site.samples, area, output)
    assert ran["ok"], ran["errors"]
    about, _, _, columns = pyogrio.raw.read(output)
    x, y, facies = np.array(site.points).T
    inside = (abs(x - 500200) < 150) & (abs(y - 4000200) < 150)
    np.testing.assert_array_equal(columns[list(about["fields"]).index("band2")], np.where(inside, facies, np.nan))


def test_results_load_styled(qgis, site):
    def style(name, parameters):
        ran = qgis.run(name, parameters, load=["OUTPUT"])
        assert ran["ok"], ran["errors"]
        return ran["results"]["OUTPUT"], ran["styles"]["OUTPUT"]

    classes, shown = style("quilt", {"TRAINING_IMAGE": site.channels, "REALIZATIONS": 3})
    assert shown["bands"] == [1] and [entry[0] for entry in shown["classes"]] == [0, 1]
    assert len({entry[2] for entry in shown["classes"]}) == 2
    _, shown = style("summarize", {"INPUT": classes})
    assert shown == {"type": "singlebandpseudocolor", "bands": [2], "range": [0, 1]}
    values, shown = style("gaussianfield", {"REALIZATIONS": 3, "MEAN": 100})
    assert shown["bands"] == [1] and shown["range"] == pytest.approx([load(values)[0].min(), load(values)[0].max()])
    summary, shown = style("summarize", {"INPUT": values, "THRESHOLD": 100})
    with opened(summary) as dataset:
        assert "above 100" in dataset.descriptions[shown["bands"][0] - 1]


def test_a_filled_picture_loads_in_its_colours(qgis, site, tmp_path):
    picture = load(site.stack)
    picture[:, 20:26, 30:36] = np.nan
    ran = qgis.run("fillgaps", {"INPUT": save(tmp_path / "a.tif", picture), "REALIZATIONS": 2}, load=["OUTPUT"])
    assert ran["styles"]["OUTPUT"] == {"type": "multibandcolor", "bands": [1, 2, 3]}, ran["errors"]


def test_a_filled_picture_lies_on_its_input(qgis, site, tmp_path):
    plain = save(tmp_path / "plain.tif", load(site.gappy))
    assert qgis.extent_of(qgis.run("fillgaps", {"INPUT": plain})["results"]["OUTPUT"]) == qgis.extent_of(plain)


def test_an_output_that_the_input_does_not_call_for_is_not_loaded(qgis, site):
    ran = qgis.run("importgslib", {"INPUT": site.gslib}, load=["OUTPUT", "POINTS"])
    assert list(ran["styles"]) == list(ran["results"]) == ["OUTPUT"], ran["errors"]
    np.testing.assert_array_equal(load(ran["results"]["OUTPUT"]), load(site.channels))


def test_an_optional_output_left_empty_in_the_batch_table_is_skipped(qgis, site):
    ran = qgis.run("summarize", {"INPUT": site.stack, "THICKNESS": ""}, load=["OUTPUT", "THICKNESS"])
    assert list(ran["styles"]) == ["OUTPUT"] and "THICKNESS" not in ran["results"], ran["errors"]


def test_a_table_asked_for_in_memory_goes_to_a_file(qgis, site):
    ran = qgis.run("uphilleffort", {"INPUT": site.stack, "OUTPUT": "memory:"}, load=["OUTPUT"])
    assert Path(ran["results"]["OUTPUT"]).is_file() and ran["results"]["MEAN_EFFORT"] > 0


def test_the_plugin_unloads_and_loads_again(qgis, forms):
    assert qgis.reload_plugin() == [len(forms), 0, len(forms), len(forms)]
    assert qgis.forms() == forms


def test_loading_imports_no_numerical_library_and_no_engine(qgis):
    imported = qgis.imported_by_the_plugin()
    assert "terraquilt.algorithms.provider" in imported
    assert not [name for name in imported if name.startswith(("numpy", "scipy", "numba", "osgeo", "terraquilt.core"))]

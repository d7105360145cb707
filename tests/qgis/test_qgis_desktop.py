"""From a clean profile and the zip to styled maps, through the dialogs of the QGIS desktop."""

import json
import shutil

import pytest
from rasters import load

from terraquilt.definitions.subjects import SUBJECTS


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("walk")


@pytest.fixture(scope="module")
def seen(new_profile, archive, borehole_site, folder):
    if not shutil.which("xvfb-run"):
        pytest.skip("Xvfb is not installed")
    shutil.copy(archive, folder)
    (folder / "boreholes.json").write_text(json.dumps(borehole_site, default=str))
    walked = new_profile(enabled=False).walk(folder)
    assert "failure" not in walked, walked["failure"]
    return walked


def test_the_tutorial_runs_on_temporary_outputs_and_asks_nothing(seen):
    assert not [log["text"] for log in seen["logs"].values() if not log["ok"]]
    assert seen["questions"] == [] and seen["bands"] == 50
    assert seen["reports"] == ["Cross-validation report", "Validation report"]
    assert "terraquilt quilt --training-image" in seen["logs"]["quilt"]["text"]


def test_the_example_ends_on_a_probability_map_under_its_boreholes(seen):
    assert [name for name, _ in seen["example"]] == ["Boreholes", "Study area", "Summary", "Training image"]
    assert dict(seen["example"])["Summary"] == "singlebandpseudocolor"


def test_running_again_onto_a_loaded_layer_shows_the_new_result(seen):
    assert seen["rerun"] == [True, 3, "paletted"]


def test_results_load_styled(seen):
    styles = seen["styles"]
    assert styles["quilt: Realizations"] == styles["selectandsimulate: Realizations"] == "paletted"
    assert styles["summarize: Summary"] == styles["selectandsimulate: Summary"] == "singlebandpseudocolor"


def test_a_3d_summary_opens_on_a_layer_that_names_its_elevation_and_its_section_is_listed(seen):
    assert "z = 39" in seen["opening_band"] and seen["pictures"] == ["Picture"]
    assert seen["styles"]["boreholestosection: Realizations"] == "paletted"


def test_the_form_hands_on_lists_of_layers_and_the_field_of_any_layer(seen):
    assert {key: pair for key, pair in seen["handed_on"].items() if pair[0] != pair[1]} == {}


def test_every_form_opens_with_its_advanced_parameters_folded(seen):
    assert seen["unfolded"] == []
    assert seen["subjects"]["quilt"] == list(SUBJECTS) and "Grid" in seen["subjects"]["selectandsimulate"]


def test_batch_mode_runs_each_row(seen, folder):
    assert seen["batch"]["styles"] == ["paletted", "paletted"], seen["batch"]["log"]
    assert (load(folder / "batch1.tif") != load(folder / "batch2.tif")).any()


def test_batch_mode_can_be_cancelled(seen, folder):
    assert "Cancelled" in seen["cancelled"]["log"] and not list(folder.glob("*cancelled*"))


def test_the_plugin_adds_its_setting_and_uninstalls_cleanly(seen):
    assert seen["has_setting"] and not seen["left_behind"] and not seen["menu_left"]

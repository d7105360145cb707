"""The plugin's code and zip, its translation and its reference."""

import ast
import configparser
import json
import re
import runpy
import subprocess
import sys
import zipfile
from urllib.parse import unquote

import pytest
import toolbox
from qgis_launch import ROOT, Session
from rasters import blobs, save

import terraquilt

IN_QGIS = [
    ROOT / "__init__.py",
    *(f for name in ("algorithms", "definitions", "plugin") for f in (ROOT / name).rglob("*.py")),
]
FRENCH = ROOT / "i18n" / "terraquilt_fr.ts"
translations = runpy.run_path(str(ROOT / "scripts" / "translations"))


def nodes(kind):
    """Yield the nodes of the code that runs in QGIS, which must parse as Python 3.9."""
    for file in IN_QGIS:
        tree = ast.parse(file.read_text(encoding="utf-8"), feature_version=(3, 9))
        yield from ((file.name, node) for node in ast.walk(tree) if isinstance(node, kind))


def test_the_plugin_imports_only_the_standard_library_and_what_qgis_ships():
    allowed = {*sys.stdlib_module_names, "qgis", "processing", "osgeo"}
    for file, node in nodes((ast.Import, ast.ImportFrom)):
        names = [alias.name for alias in node.names]
        if getattr(node, "level", 0):
            assert "core" not in (node.module or names[0]).split("."), file
        else:
            assert {
                name.partition(".")[0] for name in ([node.module] if hasattr(node, "module") else names)
            } <= allowed, file


def test_enums_of_qt_and_qgis_are_scoped_as_qt_6_needs(qgis):
    used = {(node.value.id, node.attr) for _, node in nodes(ast.Attribute) if isinstance(node.value, ast.Name)}
    used = sorted(pair for pair in used if re.match("Q[A-Zgt]", pair[0]))
    assert len(used) > 15 and qgis.unscoped([*used, ("Qt", "Horizontal")]) == ["Qt.Horizontal"]


def test_no_message_bypasses_translation():
    shown = ("QgsProcessingException", "pushInfo", "pushWarning", "reportError", "setProgressText")
    for file, call in nodes(ast.Call):
        if getattr(call.func, "id", getattr(call.func, "attr", "")) in shown:
            parts = getattr(call.args[0], "values", [call.args[0]])  # those of an f-string
            assert not [p for p in parts if isinstance(p, ast.Constant) and p.value.strip()], (file, call.lineno)


def test_every_text_has_a_french_translation_marked_as_made_by_a_model():
    note, known = translations["read"](FRENCH)
    assert "model-translated" in note.lower()
    missing = [text for text in translations["texts"]() if not all(known.get(text, [False]))]
    assert not missing, "run scripts/translations, and translate what it lists"
    for text, (french, _) in known.items():
        assert sorted(re.findall(r"{\w+}", text)) == sorted(re.findall(r"{\w+}", french)), text
        assert french != text or len(text.split()) < 4, text


def test_qgis_shows_the_zip_in_french(new_profile, archive, qgis):
    profile = new_profile(language="fr_FR")
    zipfile.ZipFile(archive).extractall(profile.plugin.parent)
    with Session(profile) as french:
        forms, errors = french.forms(), french.run_with({"TERRAQUILT_PYTHON": None}, "makeimage", {})["errors"]
    assert "Installer le moteur" in errors
    known = {text: translation for text, (translation, _) in translations["read"](FRENCH)[1].items()}
    for name, english in qgis.forms().items():
        assert [forms[name][key] for key in ("label", "group")] == [known[english[key]] for key in ("label", "group")]
        assert forms[name]["outputs"] == english["outputs"]
        assert not set(forms[name]["help"].splitlines()) & set(english["help"].splitlines())
        for key, field in english["parameters"].items():
            shown = forms[name]["parameters"][key]
            label = field["label"].rpartition(", as ")[0] if key.endswith("_VALUE") else ""
            assert shown["label"].startswith(known.get(field["label"]) or known[label])
            assert shown["help"] == known[field["help"]]


@pytest.mark.parametrize("big", ["yes", "no"])
def test_the_plugin_reads_the_tags_of_a_tiff_and_of_a_bigtiff(qgis, tmp_path, big):
    tags = {"classes": [{"code": 1, "name": 'grès "fin"'}]}
    path = save(
        tmp_path / "a.tif", blobs(), edit=lambda file: file.update_tags(TERRAQUILT=json.dumps(tags)), bigtiff=big
    )
    assert qgis.tags_of(path) == tags
    assert qgis.tags_of(save(tmp_path / "b.tif", blobs())) == qgis.tags_of(__file__) == {}


def test_the_reference_is_current():
    page = runpy.run_path(str(ROOT / "scripts" / "reference"))["page"]()
    assert (ROOT / "docs" / "tools.md").read_text(encoding="utf-8") == page, "run scripts/generate"
    assert all(f"### {tool.name}\n" in page for tool in toolbox.tools())


def test_the_zip_is_as_the_plugin_site_wants_it(archive):
    with zipfile.ZipFile(archive) as opened:
        names, metadata = opened.namelist(), configparser.ConfigParser()
        metadata.read_string(opened.read("terraquilt/metadata.txt").decode())
    assert {name.partition("/")[0] for name in names} == {"terraquilt"} and archive.stat().st_size < 25e6
    assert not [name for name in names if re.search(r"/tests/|__pycache__|/\.|\.(pyc|nb[ic]|so)$", name)]
    general = metadata["general"]
    assert {"terraquilt/LICENSE", "terraquilt/i18n/terraquilt_fr.qm", f"terraquilt/{general['icon']}"} <= set(names)
    assert (general["version"], general["qgisMaximumVersion"]) == (terraquilt.__version__, "4.99")
    for package in re.findall(r"^\w+", (ROOT / "requirements.txt").read_text(), re.MULTILINE):
        assert package.lower() in general["about"].lower()


def test_the_script_says_what_the_plugin_site_would_miss(archive, tmp_path):
    faults = runpy.run_path(str(ROOT / "scripts" / "plugin_site.py"))["faults"]
    assert [fault.split("`")[1] for fault in faults(archive)] == ["email", "tracker", "repository", "homepage"]
    command = ["bash", ROOT / "scripts" / "package", tmp_path / "a.zip", "--email", "someone@example.invalid"]
    command += [f"--{key}=https://example.invalid/a%20b" for key in ("tracker", "repository", "homepage")]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == "" and not list(faults(tmp_path / "a.zip"))
    refused = subprocess.run([*command, "--homepage", "https://a\nname=other"], capture_output=True, text=True)
    assert refused.returncode and "no web address" in refused.stderr


def test_each_help_button_opens_a_page_of_the_manual_whose_links_lead_somewhere(new_profile, archive):
    profile = new_profile()
    zipfile.ZipFile(archive).extractall(profile.plugin.parent)
    manual = profile.plugin / "manual"
    with Session(profile) as installed:
        for name, form in installed.forms().items():
            assert form["help_url"] == (manual / f"tool-{name}.html").as_uri()
    pages = {page.name: page.read_text(encoding="utf-8") for page in manual.glob("*.html")}
    assert "<td><code>PATCH_SIZE</code></td>" in pages["tool-quilt.html"]
    for name, text in pages.items():
        for path, anchor in re.findall(r'(?:href|src)="([^":#]*)#?([^":]*)"', text):
            assert (manual / (path or name)).exists(), (name, path)
            assert not anchor or f'id="{unquote(anchor)}"' in pages[path or name], (name, path, anchor)


def test_bandit_finds_nothing_in_the_zip(archive, tmp_path):
    pytest.importorskip("bandit")
    zipfile.ZipFile(archive).extractall(tmp_path)
    done = subprocess.run(
        [sys.executable, "-m", "bandit", "-qr", "-f", "json", tmp_path], capture_output=True, text=True
    )
    report = json.loads(done.stdout)
    assert report["metrics"]["_totals"]["loc"] > 1000 and not report["errors"]
    assert [f"{found['filename']}:{found['line_number']} {found['issue_text']}" for found in report["results"]] == []

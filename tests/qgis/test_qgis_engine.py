"""The engine beside QGIS: finding it, cancelling it, and what happens when it fails."""

import os
import shutil
import sys
from pathlib import Path

import pytest
from commands import soon
from qgis_launch import Session

NO_ENGINE = {"TERRAQUILT_PYTHON": None}


def program(path, script):
    """Write a stand-in for an interpreter that misbehaves."""
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return {"TERRAQUILT_PYTHON": str(path)}


def long_job(site, output):
    return {"TRAINING_IMAGE": site.channels, "REALIZATIONS": 20_000, "THREADS": 1, "OUTPUT": output}


def engines_writing(path):
    def mentions(file):
        try:
            return os.fsencode(path) in file.read_bytes()
        except OSError:
            return False

    return [file for file in Path("/proc").glob("[0-9]*/cmdline") if mentions(file)]


def test_cancel_ends_the_engine_and_keeps_the_old_file(qgis, site, tmp_path):
    output = tmp_path / "stack.tif"
    output.write_bytes(b"an earlier result")
    ran = qgis.run_and_cancel("quilt", long_job(site, output))
    assert not ran["ok"] and 0 < max(ran["progress"]) < 100
    assert list(tmp_path.iterdir()) == [output] and output.read_bytes() == b"an earlier result"
    assert not engines_writing(output)


def test_cancel_is_noticed_while_the_engine_is_silent(qgis, tmp_path):
    variables = program(tmp_path / "python", f"echo $$ >{tmp_path}/id; touch {tmp_path}/started; exec sleep 3000")
    qgis.set_variable("TERRAQUILT_PYTHON", variables["TERRAQUILT_PYTHON"])
    try:
        assert not qgis.run_and_cancel("makeimage", {}, once_there_is=tmp_path / "started")["ok"]
    finally:
        qgis.set_variable("TERRAQUILT_PYTHON", sys.executable)
    assert not Path("/proc", (tmp_path / "id").read_text().strip()).exists()


def test_no_engine_outlives_qgis(profile, site, tmp_path):
    with Session(profile) as doomed:
        doomed.send("run", "quilt", long_job(site, tmp_path / "stack.tif"))
        assert soon(lambda: list(tmp_path.glob(".*/stack.tif")), seconds=120)
        assert engines_writing(tmp_path / "stack.tif")
        doomed.process.kill()
    assert soon(lambda: not engines_writing(tmp_path / "stack.tif"))
    assert not list(tmp_path.iterdir())


def test_without_an_engine_a_tool_says_how_to_get_one_and_downloads_nothing(qgis):
    ran = qgis.run_with(NO_ENGINE, "makeimage", {})
    assert not ran["ok"] and "terraquilt:setupengine" in ran["errors"]
    assert not (qgis.profile.folder / "terraquilt" / "engine").exists()


def test_the_variable_comes_before_the_setting(qgis):
    assert qgis.run_with({}, "makeimage", {}, setting="/no/python")["ok"]
    assert qgis.run_with(NO_ENGINE, "makeimage", {}, setting=sys.executable)["ok"]
    errors = qgis.run_with(NO_ENGINE, "makeimage", {}, setting="/no/python")["errors"]
    assert "/no/python" in errors and "Processing's options" in errors


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (
            "head -c 300000 /dev/zero | tr '\\0' '\\n' >&2; printf 'bad \\377 byte' >&2; exit 3",
            ["code 3", "bad", "byte"],
        ),
        ("kill -9 $$", ["memory"]),
        ("echo 'ImportError: DLL load failed while importing _typeconv' >&2; exit 1", ["Visual C++"]),
        ("echo hello", ["without a result"]),
        (f'exec {sys.executable} -S "$@"', ["lacks a package"]),
    ],
    ids=["noisy", "killed", "no runtime", "not Python", "no packages"],
)
def test_a_failing_engine_is_reported(qgis, tmp_path, script, words):
    ran = qgis.run_with(program(tmp_path / "python", script), "makeimage", {})
    assert not ran["ok"] and all(word in ran["errors"] for word in words), ran["errors"]


def test_the_engine_does_not_inherit_the_paths_of_qgis(qgis, tmp_path):
    (tmp_path / "numpy.py").write_text("raise SystemExit('the wrong NumPy')")
    names = ("PYTHONHOME", "PYTHONPATH", "PROJ_LIB", "PROJ_DATA", "PROJ_NETWORK", "GDAL_DATA", "GDAL_DRIVER_PATH")
    spy = program(tmp_path / "python", f'env >{tmp_path}/variables; exec {sys.executable} "$@"')
    ran = qgis.run_with(dict.fromkeys(names, str(tmp_path)) | spy, "makeimage", {"CELL_SIZE": 5, "CRS": "EPSG:2056"})
    assert ran["ok"], ran["errors"]
    assert not set(names) & {line.partition("=")[0] for line in (tmp_path / "variables").read_text().splitlines()}


def test_a_failed_set_up_leaves_no_engine(qgis, tmp_path):
    offline = {**NO_ENGINE, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path), "PIP_CONFIG_FILE": os.devnull}
    ran = qgis.run_with(offline, "setupengine", {"DASK": True, "BASE_PYTHON": sys.executable})
    assert ran["commands"].endswith(" distributed")
    assert "could not be installed" in ran["errors"] and "--only-binary :all:" in ran["commands"]
    engine = qgis.profile.folder / "terraquilt" / "engine"
    assert (engine / "bin" / "python").exists()
    assert "not set up yet" in qgis.run_with(NO_ENGINE, "makeimage", {})["errors"]
    (engine / "proven.txt").write_text("numpy>=1.0")
    assert "another version" in qgis.run_with(NO_ENGINE, "makeimage", {})["errors"]
    engine.rename(tmp_path / "engine")


def test_set_up_goes_on_to_the_next_python_if_one_has_no_wheels(qgis, tmp_path):
    """Two stand-ins make environments whose pip says what it does on an Intel Mac with 3.14, and behind a TLS proxy."""
    answers = {"3.14": "No matching distribution found for numba>=0.61", "3.12": "Retrying ( CERTIFICATE_VERIFY_FAILED"}
    for version, answer in answers.items():
        program(tmp_path / f"pip{version}", f'echo "{answer} $UV_SYSTEM_CERTS $PIP_CERT" >&2; exit 1')
        make = f'mkdir -p "$4/bin"; cp {tmp_path}/pip{version} "$4/bin/python"'
        program(tmp_path / f"python{version}", f'if [ "$1" = -c ]; then echo {version}; else {make}; fi')
    ran = qgis.set_up_from([tmp_path / f"python{version}" for version in ("3.14", "3.14", "3.12")])
    assert ran["warnings"].count("no wheel for") == 1 and "python3.14 (3.14)" in ran["warnings"]
    authorities = qgis.profile.folder / "terraquilt" / "authorities.pem"
    assert f"FAILED 1 {authorities}" in ran["errors"] and "BEGIN CERTIFICATE" in authorities.read_text()
    errors = qgis.set_up_from([tmp_path / "python3.14"])["errors"]
    assert "Install Python 3.13" in errors and "network" not in errors
    shutil.rmtree(qgis.profile.folder / "terraquilt")


def test_set_up_refuses_a_python_that_cannot_make_an_environment(qgis, tmp_path):
    program(tmp_path / "python", "exit 1")
    ran = qgis.run_with(NO_ENGINE, "setupengine", {"BASE_PYTHON": tmp_path / "python"})
    assert "python3-venv" in ran["errors"] and str(tmp_path / "python") in ran["errors"]


def test_a_cancelled_run_to_a_temporary_output_is_resumed(qgis, site):
    job = {"TRAINING_IMAGE": site.channels, "HARD_DATA": site.samples, "VALUE_FIELD": "facies", "THREADS": 1}
    qgis.set_variable("TERRAQUILT_KEEP_AFTER", "0")
    try:
        cancelled = qgis.run_and_cancel("quilt", job | {"REALIZATIONS": 4000})
        resumed = qgis.run("quilt", job | {"REALIZATIONS": 3})
    finally:
        qgis.set_variable("TERRAQUILT_KEEP_AFTER", "")
    assert not cancelled["ok"] and "finished realizations are kept" in str(cancelled["log"])
    assert resumed["ok"] and "Resuming: 3 of 3" in str(resumed["log"]), resumed

"""The main job, from each way of installing: the demo with its own engine, a wheel and a git URL."""

import os
import shutil
import site as python_site
import subprocess
import sys
import venv
from pathlib import Path

import numpy as np
import pytest
from qgis_launch import ROOT, share_kernels
from rasters import load


def succeeds(*command, **settings):
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL, **settings)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A copy of the checkout under another name, so that building leaves nothing in the checkout."""
    copy = tmp_path_factory.mktemp("source") / "a-clone"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "demo-output"))
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        succeeds("git", *arguments, cwd=copy)
    return copy


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_command_runs_the_main_job(repository, site, tmp_path, way):
    source = f"git+{repository.as_uri()}"
    if way == "wheel":
        succeeds(sys.executable, "-m", "build", "--outdir", tmp_path, repository)  # by way of the source archive
        (source,) = tmp_path.glob("*.whl")
    environment = tmp_path / "environment"
    venv.create(environment, symlinks=True)
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text("\n".join(python_site.getsitepackages()))
    succeeds(environment / "bin" / "python", "-m", "pip", "install", "--no-compile", source)
    assert sorted(path.name for path in (packages / "terraquilt").iterdir() if path.is_dir()) == ["core", "definitions"]
    share_kernels(packages / "terraquilt")

    inputs = ["--training-image", site.channels, "--hard-data", site.samples]
    for arguments in (
        ["quilt", *inputs, "--realizations", "4", "--output", "stack.tif"],
        ["summarize", "--input", "stack.tif", "--output", "map.tif"],
        *([["validate", "--input", "stack.tif", *inputs, "--output", "report.html"]] if way == "wheel" else []),
    ):
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        succeeds(environment / "bin" / "terraquilt", *arguments, cwd=tmp_path, env=variables)
    known = ~np.isnan(site.hard_data)
    np.testing.assert_array_equal(load(tmp_path / "map.tif")[1][known], site.hard_data[known])


def test_the_demo_sets_up_an_engine_in_a_clean_profile_and_runs_the_main_job(new_profile, tmp_path):
    variables = {name: value for name, value in os.environ.items() if name != "TERRAQUILT_PYTHON"}
    variables |= {"TERRAQUILT_CACHE": str(tmp_path / "cache"), "PIP_NO_COMPILE": "0"}  # pip reads 0 as "do not compile"
    try:
        printed = succeeds("bash", ROOT / "scripts" / "demo", tmp_path / "the demo", env=variables)
    finally:
        shutil.rmtree(tmp_path / "cache", ignore_errors=True)
    assert "The engine is ready." in printed and "terraquilt quilt --training-image" in printed
    stack, chances, picture = (Path(line.partition(":")[2].strip()) for line in printed.splitlines()[-3:])
    np.testing.assert_allclose(load(chances)[1], load(stack).mean(axis=0), atol=1e-6)
    assert picture.read_bytes().startswith(b"\x89PNG")

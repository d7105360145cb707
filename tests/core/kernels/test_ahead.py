"""A first run compiles the repair on a second core."""

import os
import subprocess
import sys

import numpy as np
import pytest
from commands import ROOT, finish

from terraquilt.core import make_image, quilt
from terraquilt.core.kernels.jit import IS_TESTED
from terraquilt.core.simulate.patches.repair import repair, repair_nothing

# A small kernel is missing from the cache, and then the repair is called.
PROGRAM = """
import benchmarks, numpy, sys
from terraquilt.core.kernels import ahead
from terraquilt.core.simulate.patches.repair import repair, repair_nothing
from terraquilt.core.geostats.correlation_length import correlation_lengths
{}
ahead.expect(repair, repair_nothing)
correlation_lengths(numpy.eye(9, dtype=numpy.uint8)[None], True)
print("started", len(ahead._compiling), flush=True)
{}
"""


def first_run(tmp_path, before="", after=""):
    command = [sys.executable, "-c", PROGRAM.format(before, after)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return finish(subprocess.Popen(command, cwd=ROOT, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, **streams))


def test_the_idle_call_compiles_the_repair_that_a_run_needs():
    image, data = make_image((60, 60), seed=1), np.full((30, 30), np.nan)
    data[5, 5] = 1
    quilt(image, data.shape, hard_data=data, seed=1)
    needed = list(repair.signatures)
    repair_nothing()
    assert needed and repair.signatures == needed


@pytest.mark.skipif(os.cpu_count() == 1 or not IS_TESTED, reason="needs two cores, and our own cache")
def test_the_expected_kernel_comes_from_another_process(tmp_path):
    code, text = first_run(tmp_path, after="repair_nothing(); print('loaded', sum(repair.stats.cache_hits.values()))")
    assert code == 0 and "started 1" in text and "loaded 1" in text, text


def test_a_host_that_is_not_python_is_not_started(tmp_path):
    code, text = first_run(tmp_path, before="sys.executable = 'qgis-bin'")
    assert code == 0 and "started 0" in text, text

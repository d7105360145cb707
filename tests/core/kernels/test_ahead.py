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
from terraquilt.core.threads import settle_threads

# A small kernel is missing from the cache, and then the repair is called.
PROGRAM = """
import benchmarks, numpy
from terraquilt.core.kernels import ahead
from terraquilt.core.simulate.patches.repair import repair, repair_nothing
from terraquilt.core.geostats.correlation_length import correlation_lengths
ahead.expect(repair, repair_nothing)
correlation_lengths(numpy.eye(9, dtype=numpy.uint8)[None], True)
print("started", len(ahead._compiling), flush=True)
repair_nothing()
print("loaded", sum(repair.stats.cache_hits.values()))
"""


def test_the_idle_call_compiles_the_repair_that_a_run_needs():
    image, data = make_image((60, 60), seed=1), np.full((30, 30), np.nan)
    data[5, 5] = 1
    quilt(image, data.shape, hard_data=data, seed=1)
    needed = list(repair.signatures)
    repair_nothing()
    assert needed and repair.signatures == needed


@pytest.mark.skipif(settle_threads(None) == 1 or not IS_TESTED, reason="needs two cores, and our own cache")
def test_the_expected_kernel_comes_from_another_process(tmp_path):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    code, text = finish(subprocess.Popen([sys.executable, "-c", PROGRAM], cwd=ROOT, env=environment, **streams))
    assert code == 0 and "started 1" in text and "loaded 1" in text, text

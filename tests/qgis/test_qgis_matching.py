"""Matching, bodies and blocks, through QGIS."""

from pathlib import Path

import numpy as np
import shapely
from aquifers import at, grid_of, save_shapes
from flow_cases import MF6, save_sides
from rasters import load
from scipy import ndimage

from terraquilt.core import make_image
from terraquilt.core.io.raster.writer import write_image


def results_of(ran):
    assert ran["ok"], ran["errors"]
    return ran["results"]


def test_heads_are_matched_and_the_runs_bodies_and_blocks_still_hold(qgis, tmp_path):
    image, like, table = tmp_path / "image.tif", tmp_path / "like.tif", tmp_path / "properties.csv"
    write_image(image, make_image((80, 80), width=4, seed=1)[None], grid_of((1, 80, 80)), True)
    write_image(like, np.zeros((1, 20, 24)), grid_of((1, 20, 24)), False)
    table.write_text("code,k\n0,1\n1,20\n")
    points = shapely.points([at(4.5, 5.5), at(18.5, 9.5)])
    run = {
        "TRAINING_IMAGE": image,
        "HARD_DATA": save_shapes(tmp_path / "wells.gpkg", *points, facies=[1, 1], link=["A", "A"]),
        "BLOCKS": save_shapes(tmp_path / "block.gpkg", shapely.box(*at(0, 20), *at(24, 10)), mean=[0.3], tol=[0.1]),
        "SEED": 1,
    }
    free = results_of(qgis.run("quilt", run | {"LIKE": like, "BODY_FIELD": "link", "REALIZATIONS": 1}))["OUTPUT"]
    flow = {
        "PROPERTIES": table,
        "FIXED_HEADS": save_sides((20, 24), 112, 111, tmp_path / "sides.gpkg"),
        "OBSERVATIONS": save_shapes(tmp_path / "heads.gpkg", *points, head=[111.75, 111.3]),
        **({"MF6": MF6} if MF6 else {}),
    }
    given = {"INPUT": free, "HEAD_ERROR": 0.02, "MAX_RUNS": 100, "REPORT": tmp_path / "match.html"}
    results = results_of(qgis.run("matchheads", run | flow | given))
    (field,) = load(results["OUTPUT"])
    bodies = ndimage.label(field == 1)[0]
    assert int(results["MATCHED"]) == 1 and "1 of 1 realization(s) agree" in Path(results["REPORT"]).read_text("utf-8")
    assert bodies[5, 4] == bodies[9, 18] != 0 and abs(field[10:].mean() - 0.3) <= 0.1

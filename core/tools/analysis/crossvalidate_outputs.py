"""The table of scores, the layer of predictions and the best image of a cross-validation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ....definitions.analysis.crossvalidate import TOOL
from ...analysis.ensemble import PERCENTILES
from ...io.raster.carried import write_same
from ...io.raster.header import Band, Header, code_of
from ...io.raster.writer import writing
from ...io.vector.features import write_features, write_table
from ...options import CrossvalidateOptions
from ...validation.cross.comparison import Comparison
from ...variable import number_text
from ..reading.images import read_images
from ..reading.site import Site
from ..settings import recorded
from .crossvalidate_inputs import Candidate


def write_scores(path: str, comparison: Comparison) -> None:
    """Write a row for each choice and baseline."""
    rows = [*comparison.choices, *comparison.baselines]
    columns: dict[str, Any] = {
        "image": [row.image for row in rows],
        "method": [row.method for row in rows],
        "score": [row.score for row in rows],
        "fair_score": [row.fair_score for row in rows],
    }
    names = ("best", "kriging", "constant", "nearest", "local")
    for name, rival in zip(names, (comparison.best, *comparison.baselines), strict=True):
        excess = np.array([comparison.excess(row, rival) for row in rows])
        columns[f"less_{name}"] = excess[:, 0]
        columns[f"margin_{name}"] = excess[:, 1]
    write_table(path, columns)


def write_predictions(
    path: str, comparison: Comparison, site: Site, hole_names: Sequence[str], fold_names: Sequence[Any]
) -> None:
    """Write a point at the centre of each scored cell. Field names fit a shapefile's ten letters."""
    import shapely

    survey, forecast = comparison.survey, comparison.best.forecast
    z, y, x = (centres[index] for centres, index in zip(site.grid.centres(), survey.places[:, comparison.scored]))
    columns: dict[str, Any] = {"hole": [hole_names[datum] for datum in comparison.scored]}
    if survey.shape[0] > 1:
        columns["elevation"] = z
    columns["fold"] = [fold_names[fold] for fold in comparison.folds[comparison.scored]]
    columns["observed"] = comparison.observed
    if survey.classes is None:
        columns["predicted"] = forecast.statistics[:, 0]
        columns |= {f"p{percent}": values for percent, values in zip(PERCENTILES, forecast.statistics[:, 1:].T)}
    else:
        columns["predicted"] = survey.classes[forecast.probabilities.argmax(axis=1)].astype(float)
        columns |= {f"p_{number_text(code)}": own for code, own in zip(survey.classes, forecast.probabilities.T)}
    columns["score"] = forecast.scores
    columns["kriging"] = comparison.kriging.forecast.scores
    columns["constant"] = comparison.constant.forecast.scores
    columns["nearest"] = comparison.nearest.forecast.scores
    columns["local"] = comparison.local.forecast.scores
    write_features(path, shapely.points(x, y), columns, site.grid.crs, "Point")


def write_best(path: str, options: CrossvalidateOptions, candidate: Candidate, name: str) -> None:
    """Write the image at its own cell size, with all its variables."""
    images = read_images(replace(candidate.options, other_images=None))
    bands = []
    for variable, raster in enumerate(images.zones[0]):
        categorical = images.categorical[variable]
        classes = np.unique(raster.values[~np.isnan(raster.values)]) if categorical else ()
        legend = replace(raster.legend, names=candidate.site.legends[variable].names | raster.legend.names)
        bands.append(Band(images.names[variable], categorical, tuple(map(code_of, classes)), legend))
    header = Header.of_bands(
        bands,
        content="image",
        tool=TOOL.name,
        parameters=recorded(options, TOOL) | {"image_name": name},
    )
    if len(bands) == 1:
        write_same(path, images.first, header)
        return
    values = np.stack([raster.values for raster in images.zones[0]])
    with writing(path, images.first.grid, header, values.dtype) as writer:
        writer.write(0, values)

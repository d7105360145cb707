"""The raster of what a simulation aimed at, laid out as a summary, so that it can be cut, styled and given again."""

from dataclasses import replace

import numpy as np

from ...io.raster.header import Header
from ...io.raster.writer import writing
from ...simulate.conditions.shares import image_shares
from ..reading.site import Site


def write_target_shares(path: str, site: Site, run: Header) -> None:
    """Write each class's target share, or the target mean. Where there is no target, it is the image's."""
    problem = site.problem()
    if problem.primary.categorical:
        own, target = image_shares(problem), problem.target_shares
        labels = map(run.legend.label, run.classes)
        maps = tuple({"kind": "probability", "name": f"probability of class {label}"} for label in labels)
    else:
        own = np.full((1, 1, 1, 1), np.nanmean(problem.primary.image), np.float32)
        target = None if problem.target_mean is None else problem.target_mean[None]
        maps = ({"kind": "mean", "name": "mean"},)
    values = own if target is None else np.where(np.isnan(target), own, target)
    values = np.broadcast_to(values.astype(np.float32), (len(values), *problem.shape))
    if site.strata and site.mask is not None:
        values = site.strata.to_box(values, site.mask, site.strata.sources(site.mask))
    header = replace(run, content="summary", realizations=1, variables=len(maps), maps=maps, joint=(), fingerprint="")
    with writing(path, site.grid, header, np.float32) as writer:
        writer.write(0, values, site.mask)

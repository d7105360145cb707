"""The tunevarmax command: simulate at each diversity, choose one, and write the page."""

import logging
from collections.abc import Iterator

import numpy as np

from ....definitions.analysis.tunevarmax import TOOL
from ....definitions.simulation.gosim import OPTIMIZATION
from ...io.output import write_text
from ...options import TunevarmaxOptions
from ...report.tuning import findings, tuning_page
from ...simulate import runner
from ...simulate.optimize.diversity import tune
from ...simulate.varmax import Varmax
from ..reading.site import read_site
from ..settings import recorded

log = logging.getLogger(__name__)


def run(options: TunevarmaxOptions) -> dict[str, object]:
    """Tune, and return the diversity and the variance that it gives."""
    site = read_site(options)
    site.require_taken(Varmax, TOOL.name)
    problem = site.problem()
    method = Varmax(
        problem, diversity=0, **{parameter.name: getattr(options, parameter.name) for parameter in OPTIMIZATION}
    )
    seed = runner.settle_seed(options.seed)

    def ensemble(diversity: float) -> Iterator[np.ndarray]:
        log.info("Trying the diversity %g.", diversity)
        return runner.run(method.with_diversity(diversity), options.realizations, seed, options.threads)

    tuning = tune(problem, ensemble, options.threshold)
    for finding in findings(tuning):
        log.log(logging.WARNING if finding.verdict == "warning" else logging.INFO, finding.text)
    settings = recorded(options, TOOL) | method.settings | {"seed": seed, "diversity": tuning.diversity}
    classes = problem.primary.coding.levels if problem.primary.categorical else None
    write_text(options.output, tuning_page(tuning, problem.primary.image, classes, settings))
    return {"diversity": tuning.diversity, "variance": float(f"{tuning.variance:.5g}")}

"""`terraquilt crossvalidate`: score each image and method on hidden data, and write the verdict."""

import contextlib
import itertools
import logging
import tempfile
from dataclasses import replace

import numpy as np

from ....definitions.analysis.crossvalidate import TOOL
from ... import progress
from ...errors import TerraquiltError
from ...io.output import write_text
from ...io.vector.features import check_format
from ...options import CrossvalidateOptions
from ...simulate.runner import settle_seed
from ...validation.cross.comparison import Choice, Comparison
from ...validation.cross.folds import Survey, drawn_folds, given_folds
from ...validation.cross.short import method_type_of
from ...validation.cross.simulation import simulated_forecast
from ...validation.cross.verdict import findings, overall
from ..heard import heard_warnings
from ..reading.site import Site, read_site
from ..scheduler import cluster_of
from ..settings import recorded
from ..simulation.simulate import is_within_units
from ..strata.within_units import open_site
from .crossvalidate_folds import Folds
from .crossvalidate_inputs import Candidate, fold_labels, holes_of, read_candidates, with_fitted_image
from .crossvalidate_outputs import write_best, write_predictions, write_scores
from .crossvalidate_units import UNITS_NAME, UnitFolds

log = logging.getLogger(__name__)


def run(options: CrossvalidateOptions) -> dict[str, object]:
    """Cross-validate every image with every method, and return the best choice."""
    for path, geometry in ((options.scores, False), (options.predictions, True)):
        if path:
            check_format(path, geometry)
    with contextlib.ExitStack() as connection, heard_warnings() as warnings:
        seed = settle_seed(options.seed)
        given = options
        units = None
        if is_within_units(options):
            units = UnitFolds(options, *connection.enter_context(open_site(options)), seed)
        elif not options.training_image:
            options = with_fitted_image(options, seed, connection.enter_context(tempfile.TemporaryDirectory()))
        site = units.site if units else read_site(options if options.zones else _alone(options))
        samples, placement = site.samples, site.placements[0]
        if not samples or not placement:
            raise TerraquiltError(
                f"Cross-validation scores the first variable, {site.names[0]}, which has no hard data. "
                "Give its field (JOINT_FIELDS), or make another band the first."
            )
        methods = {name: method_type_of(name) for name in options.methods or ("quilt",)}
        for name, method_type in methods.items():
            site.require_taken(method_type, name)
        candidates = {UNITS_NAME: Candidate(options, site)} if units else read_candidates(options, site)
        holes = holes_of(samples, placement)
        survey = units.survey(holes) if units else _survey(site, candidates, holes)
        if options.fold_field:
            labels, fold_names = fold_labels(np.asarray(samples.folds)[placement.heaviest])
            folds = given_folds(survey, labels, f"fold field {options.fold_field!r}")
        else:
            folds = drawn_folds(survey, options.folds, options.split, seed)
            fold_names = list(range(1, options.folds + 1))
        cluster = connection.enter_context(cluster_of(options.scheduler))
        folds_of = {} if units else {name: Folds(own.site, survey, cluster) for name, own in candidates.items()}
        choices = []
        pairs = list(itertools.product(candidates, methods))
        for done, (image, method) in enumerate(pairs):
            log.info("Cross-validating %s with %s.", method, image)
            if units:
                simulator = units.simulator(options, method, methods[method], cluster)
                error = None if site.categorical[0] else options.data_error
            else:
                simulator = folds_of[image].simulator(options, method, methods[method])
                error = candidates[image].site.problem().primary.data_error
            with progress.part(0.95 * done / len(pairs), 0.95 * (done + 1) / len(pairs)):
                choices.append(Choice(image, method, simulated_forecast(survey, folds, simulator, seed, error)))
        images = {} if units else {name: own.image for name, own in candidates.items()}
        comparison = Comparison(survey, folds, choices, images)
        if options.best:
            write_best(options.best, options, candidates[comparison.best.image], comparison.best.image)

    for choice in comparison.choices:
        log.info("Score of %s: %.4g, or %.4g corrected for sample size.", choice.name, choice.score, choice.fair_score)
    log.info("Scores of the baselines: %s.", ", ".join(f"{own.name} {own.score:.4g}" for own in comparison.baselines))
    for finding in findings(comparison):
        log.log(logging.WARNING if finding.verdict == "poor" else logging.INFO, "%s (%s): %s", *finding[:3])
    hole_names = [str(samples.hole_names[hole]) for hole in np.asarray(samples.holes)[placement.heaviest]]
    if options.scores:
        write_scores(options.scores, comparison)
    if options.predictions:
        write_predictions(options.predictions, comparison, site, hole_names=hole_names, fold_names=fold_names)
    _write_page(given, comparison, site, hole_names, warnings, seed)
    verdict, sentence = overall(comparison)
    log.log(logging.WARNING if verdict == "poor" else logging.INFO, "Verdict. %s", sentence)
    return {
        "best_image": comparison.best.image,
        "best_method": comparison.best.method,
        "score": comparison.best.score,
        "kriging": comparison.kriging.score,
        "constant": comparison.constant.score,
        "nearest": comparison.nearest.score,
        "local": comparison.local.score,
        "verdict": verdict,
    }


def _survey(site: Site, candidates: dict[str, Candidate], holes: np.ndarray) -> Survey:
    """Return the data to score, with the classes of all the images."""
    survey = Survey.of(site.grid.shape, site.hard_data[0], site.problem().primary.coding, holes)
    if survey.classes is not None:
        levels = [own.site.problem().primary.coding.levels for own in candidates.values()]
        survey = survey._replace(classes=np.unique(np.concatenate(levels)))
    return survey._replace(strata=site.strata)


def _alone(options: CrossvalidateOptions) -> CrossvalidateOptions:
    """Return the options that leave the training image without its rivals and their auxiliary rasters."""
    own = len(options.auxiliary or ())
    partners = options.image_auxiliary or ()
    has_all = own and len(partners) == own * (1 + len(options.other_images or ()))
    return replace(options, other_images=None, image_auxiliary=partners[:own] if has_all else options.image_auxiliary)


def _write_page(
    options: CrossvalidateOptions,
    comparison: Comparison,
    site: Site,
    hole_names: list[str],
    warnings: list[str],
    seed: int,
) -> None:
    from ...report.cross.scores import cross_validation_page

    account = site.accounts[0]
    unused = ("folds", "split") if options.fold_field else ()
    page = cross_validation_page(
        comparison,
        site.grid,
        hole_names=hole_names,
        class_names=site.legend.names,
        account=account,
        warnings=[warning for warning in warnings if warning != account],
        settings=recorded(options, TOOL) | {"seed": seed} | dict.fromkeys(unused),
    )
    write_text(options.output, page)

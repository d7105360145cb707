"""Tell how an ensemble's heads compare with the observed ones."""

import logging
from collections.abc import Sequence

import numpy as np

from ...errors import TerraquiltError
from ...flow.observations import HeadFit
from ...io.flow.observations import write_residuals
from ...io.output import replacing
from ...options import ExportmodflowOptions
from .setting import MADE_UP, FlowSetting

log = logging.getLogger(__name__)


def report_fit(
    options: ExportmodflowOptions, setting: FlowSetting, fit: HeadFit, numbers: Sequence[int]
) -> dict[str, float]:
    """Log the fit of the realizations that have these `numbers`, write what is asked for, and return the results."""
    observations = setting.observations
    known = np.flatnonzero(~np.isnan(fit.simulated).all(axis=0))
    if observations is None or not len(known):
        raise TerraquiltError(
            "The model is dry at every observation. Check its boundaries and the observations' places."
        )
    if len(known) < len(observations.names):
        lost = [name for place, name in enumerate(observations.names) if place not in known]
        log.warning("Observations where no realization has a head, left out: %s.", ", ".join(map(repr, lost[:20])))
        observations = observations.chosen(known)
        fit = HeadFit(observations.heads, fit.simulated[:, known])
    unit = setting.head_unit
    misfit, bias = float(np.sqrt(np.nanmean(fit.residuals**2))), float(np.nanmean(fit.residuals))
    misfits = (
        f"The misfit of the {len(known)} heads (root mean square) is {f'{misfit:.3g} {unit}'.strip()}, and from "
        f"{np.nanmin(fit.misfits):.3g} to {np.nanmax(fit.misfits):.3g} by realization. On average the model is "
        f"{abs(bias):.3g} too {'high' if bias > 0 else 'low'}."
    )
    log.info("%s", misfits)
    verdict = _verdict(fit)
    (log.info if fit.spans else log.warning)("%s", verdict)
    if options.residuals:
        write_residuals(options.residuals, observations, fit, numbers, setting.box.crs)
    if options.residual_plot:
        from ...report.residuals import draw_residuals

        caption = " ".join([misfits, verdict, *([f"These heads serve {MADE_UP}."] if setting.is_made_up else [])])
        with replacing(options.residual_plot) as draft:
            draw_residuals(draft, observations, fit, unit, caption)
    return {"misfit": misfit, "spanned_share": float(fit.spanned.mean())}


def _verdict(fit: HeadFit) -> str:
    if len(fit.simulated) == 1:
        return "One realization has no range, so it cannot span the observed heads. Make 20 or more."
    counts = (
        f"{np.count_nonzero(fit.spanned)} of {len(fit.observed)} lie within the range of its {len(fit.simulated)} "
        f"realizations, where {fit.expected_share:.0%} would if the site were one of them"
    )
    if fit.spans:
        return f"The ensemble spans the observed heads: {counts}."
    return (
        f"The ensemble does not span the observed heads: {counts}. Its probabilities are too sure. Check the "
        "boundaries, the recharge and the conductivities, which all realizations share."
    )

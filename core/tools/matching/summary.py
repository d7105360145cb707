"""Gather what the page of a match shows, and write it."""

from collections.abc import Sequence

import numpy as np

from ....definitions.matching.matchheads import TOOL
from ...inference.matching.verdict import Verdict
from ...io.output import write_text
from ...io.raster.header import Header
from ...options import MatchheadsOptions
from ...report.matching import MatchAccount, matching_page
from ..flow.setting import FlowSetting
from ..settings import recorded
from .searches import Notes, Searches


def write_report(
    options: MatchheadsOptions,
    searches: Searches,
    setting: FlowSetting,
    header: Header,
    fields: tuple[np.ndarray, np.ndarray],
    notes: Sequence[Notes],
    warnings: Sequence[str],
) -> None:
    """Write the page of the `fields` before and after, which hold the variable that `header` describes."""
    evidence, ranges = searches.evidence, searches.ranges

    def verdict(simulated: list[list[float]]) -> Verdict:
        return Verdict(np.array(simulated), evidence.points.heads, evidence.errors)

    parameters = np.array([own.parameters for own in notes])
    account = MatchAccount(
        grid=setting.box,
        points=evidence.points,
        unit=setting.head_unit,
        numbers=[number + 1 for number in header.numbers],
        before=verdict([own.before for own in notes]),
        after=verdict([own.after for own in notes]),
        foretold=verdict([own.foretold for own in notes]),
        held_out=searches.held_out,
        runs=[own.runs for own in notes],
        wear=[own.wear for own in notes],
        fields=fields,
        classes=np.array(header.classes) if header.categorical else None,
        class_names=header.legend.names,
        adjusted={
            name: (widest, parameters[:, place])
            for place, (name, widest) in enumerate(zip(ranges.names, ranges.widest, strict=True))
        },
    )
    write_text(str(options.report), matching_page(account, recorded(options, TOOL), warnings))

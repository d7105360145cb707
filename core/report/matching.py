"""The page of a match to observed heads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import LogLocator

from ... import __version__
from ..analysis.statistics.divergence import known_mean
from ..flow.observations import ObservedHeads
from ..grid import Grid
from ..inference.matching.verdict import FAR, Verdict, misfit_limit
from .figures import BLACK, BLUE, ORANGE, colour_bar, draw_raster, picture, tick_coordinates
from .page import (
    Gallery,
    PageFinding,
    PageTable,
    Picture,
    Section,
    Warnings,
    class_name,
    render_page,
    settings_table,
    short,
)

_GOOD_WEAR, _FAIR_WEAR = 1.5, 2.5
_EDGE = 0.05  # of a parameter's range
_MAX_CLASSES = 4  # that are mapped


@dataclass(frozen=True)
class MatchAccount:
    """What matching did to the realizations that have these `numbers`."""

    grid: Grid
    points: ObservedHeads
    unit: str
    numbers: Sequence[int]
    before: Verdict
    after: Verdict
    foretold: Verdict  # once matched to all observations but those `held_out`
    held_out: np.ndarray
    runs: Sequence[int]
    wear: Sequence[float]  # the pattern error, over that of free realizations
    fields: tuple[np.ndarray, np.ndarray]  # (realization, z, y, x), before and after
    classes: np.ndarray | None
    class_names: Mapping[Any, str]
    adjusted: Mapping[str, tuple[float, np.ndarray]]  # the greatest factor, and each one's place in it from 0 to 1


def matching_page(account: MatchAccount, settings: Mapping[str, Any], warnings: Sequence[str]) -> str:
    """Return the page."""
    maps, after = _Maps(account), account.after
    columns = account.before.misfits.tolist(), after.misfits.tolist(), account.runs, account.wear
    rows = list(zip(account.numbers, np.where(after.matched, "yes", "NO").tolist(), *columns, strict=True))
    findings = [_misfit_finding(account), *_held_out_findings(account), _pattern_finding(account)]
    sections = [
        Section("Summary", [*findings, *_edge_findings(account), *([Warnings(warnings)] if warnings else [])]),
        Section("The misfit", [Gallery(_scatters(account)), Gallery(maps.residuals())]),
        Section("What changed", [Gallery(row) for row in maps.changes()]),
        Section("The patterns", [Gallery(maps.realizations(), small=True)]),
        Section("Conductivity and recharge", _factor_blocks(account)),
        Section(
            "Each realization",
            [PageTable(["Number", "Matched", "Misfit before", "Misfit after", "Flow runs", "Pattern error"], rows)],
        ),
        Section("How it was made", [settings_table("Value", settings)]),
    ]
    subtitle = f"{len(rows)} realization(s) and {len(after.observed)} observations. Terraquilt {__version__}."
    title = f"{settings.get('input', 'Realizations')}, matched to observed heads"
    return render_page(title, subtitle, [section for section in sections if section.blocks])


def _median(values: np.ndarray) -> float:
    return float(np.median(np.nan_to_num(values, nan=np.inf)))


def _misfit_finding(account: MatchAccount) -> PageFinding:
    after, share = account.after, account.after.matched.mean()
    text = (
        f"{after.matched.sum()} of {len(after.matched)} realization(s) agree with the observations. The median misfit "
        f"went from {_median(account.before.misfits):.3g} to {_median(after.misfits):.3g} times the error; up to "
        f"{misfit_limit(len(after.observed)):.2f} is a match."
    )
    advice = after.warning([repr(name) for name in account.points.names], account.numbers)
    return PageFinding("Misfit", "good" if not advice else "fair" if share >= 0.5 else "poor", text, advice)


def _held_out_findings(account: MatchAccount) -> list[PageFinding]:
    held, topic = account.held_out, "Heads that were held out"
    if not held.any():
        return [PageFinding(topic, "note", "None were, so nothing here says how well other heads would be predicted.")]
    (error, coverage), (free_error, _) = (own.prediction(held) for own in (account.foretold, account.before))
    text = (
        f"Before {held.sum()} of the observations were used, the ensemble's mean predicted them to within "
        f"{error:.3g} {account.unit} (root mean square). That of the input did so to within {free_error:.3g}."
    )
    if len(account.numbers) > 2:
        text += f" {coverage:.0%} lay in the range in which 80% should."
    # So few observations give a rough share: it counts against the ensemble only two standard deviations below 80%.
    is_too_sure = coverage < 0.8 - 2 * np.sqrt(0.16 / held.sum())
    if is_too_sure:
        return [
            PageFinding(topic, "poor", text, "The ensemble is too sure. Give a greater error, or check the boundaries.")
        ]
    return [PageFinding(topic, "good" if error < free_error else "fair", text)]


def _pattern_finding(account: MatchAccount) -> PageFinding:
    wear = float(np.mean(account.wear))
    text = f"The pattern error is {wear:.2f} times that of realizations that were not matched."
    if wear <= _GOOD_WEAR:
        return PageFinding("Patterns", "good", text)
    advice = "The heads ask for ground unlike the image's. Check the image, the conductivities and the error."
    return PageFinding("Patterns", "fair" if wear <= _FAIR_WEAR else "poor", text, advice)


def _edge_findings(account: MatchAccount) -> list[PageFinding]:
    return [
        PageFinding(
            "Range", "warning", f"The {name} is at an end of its range.", "Check its value, or widen the range."
        )
        for name, (_, places) in account.adjusted.items()
        if abs(np.median(places) - 0.5) > 0.5 - _EDGE
    ]


def _factor_blocks(account: MatchAccount) -> list[Any]:
    rows = [
        [name, widest, *(widest ** (2 * np.percentile(places, (10, 50, 90)) - 1)).tolist()]
        for name, (widest, places) in account.adjusted.items()
    ]
    text = "Each realization has its own factors. The stack holds them, and Export to MODFLOW 6 applies them."
    return [PageTable(["Factor on the", "Allowed, either way", "P10", "P50", "P90"], rows), text] if rows else []


def _scatters(account: MatchAccount) -> list[Picture]:
    unit = f" ({short(account.unit)})" if account.unit else ""
    everything = np.ones(len(account.held_out), bool)

    def chart(verdict: Verdict, shown: np.ndarray, caption: str) -> Picture:
        def draw(axes: Any) -> None:
            axes.axhline(0, color=BLACK, linewidth=0.8)
            for own, colour in ((account.before, ORANGE), (verdict, BLUE)):
                solved = (own.simulated - own.observed)[~np.isnan(own.misfits)][:, shown]
                if len(solved):
                    low, middle, high = np.percentile(solved, (10, 50, 90), axis=0)
                    axes.vlines(own.observed[shown], low, high, colour, linewidth=1)
                    axes.plot(own.observed[shown], middle, ".", color=colour)

        key = [(ORANGE, "the input"), (BLUE, "matched")]
        return picture(draw, caption, f"Observed{unit}", f"Simulated less observed{unit}", key)

    def misfits(axes: Any) -> None:
        axes.semilogy(account.numbers, account.before.misfits, "o", color=ORANGE)
        axes.semilogy(account.numbers, account.after.misfits, "o", color=BLUE)
        axes.axhline(misfit_limit(len(everything)), color=BLACK, linestyle="--", linewidth=0.8)
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
        axes.xaxis.get_major_locator().set_params(integer=True)

    key = [(ORANGE, "before"), (BLUE, "after")]
    charts = [
        picture(misfits, "The misfits. Below the line is a match", "Realization", "Misfit, in errors", key),
        chart(account.after, everything, "The residuals, from P10 to P90"),
    ]
    if account.held_out.any():
        charts.append(chart(account.foretold, account.held_out, "Those of the held-out wells, before they were used"))
    return charts


class _Maps:
    """Maps of the grid. Of a volume they show the mean of each column, or the fullest layer."""

    def __init__(self, account: MatchAccount) -> None:
        self._account, grid = account, account.grid
        self._extent = (grid.west, grid.east, grid.south, grid.north)

    def residuals(self) -> list[Picture]:
        """Return the mean residual of each observation, before and after. The greatest lie on top."""
        points = self._account.points

        def one(verdict: Verdict, caption: str) -> Picture:
            means = known_mean(verdict.residuals, 0)
            order = np.argsort(abs(means))
            most = max(FAR, np.nan_to_num(abs(means)).max())
            style = {"cmap": "RdBu", "vmin": -most, "vmax": most, "edgecolors": BLACK, "linewidths": 0.5}

            def draw(axes: Any) -> None:
                colour_bar(axes, axes.scatter(points.x[order], points.y[order], 45, means[order], **style), "Errors")

            return self._map(draw, f"Simulated less observed, {caption}")

        return [one(self._account.before, "before"), one(self._account.after, "after")]

    def changes(self) -> list[list[Picture]]:
        """Return for each class its probability before and after, and the change; or likewise the mean value."""
        account = self._account
        if account.classes is None:
            return [self._change("Mean value", [known_mean(own, (0, 1)) for own in account.fields], (None, None))]
        rows = []
        for code in account.classes[len(account.classes) == 2 :][:_MAX_CLASSES].tolist():
            name = class_name(code, account.class_names)
            shares = [known_mean(np.where(np.isnan(own), own, own == code), (0, 1)) for own in account.fields]
            rows.append(
                self._change(f"{'Share' if account.grid.shape[0] > 1 else 'Probability'} of {name}", shares, (0, 1))
            )
        return rows

    def realizations(self) -> list[Picture]:
        """Return the first realization of the input, and the first three after matching."""
        account, (before, after) = self._account, self._account.fields
        counts = (~np.isnan(before[0])).sum(axis=(1, 2))
        layer = int(np.median(np.flatnonzero(counts == counts.max())))
        shown = [(f"Realization {account.numbers[0]} of the input", before[0, layer])]
        shown += [(f"Realization {n}, after", own[layer]) for n, own in zip(account.numbers[:3], after, strict=False)]

        def one(caption: str, field: np.ndarray) -> Picture:
            return self._map(lambda axes: draw_raster(axes, field, account.classes, extent=self._extent), caption)

        return [one(*own) for own in shown]

    def _change(self, quantity: str, maps: list[np.ndarray], limits: tuple[Any, Any]) -> list[Picture]:
        limits = limits if limits[1] else (np.nanmin(maps), np.nanmax(maps))
        most = max(np.nanmax(abs(maps[1] - maps[0])), 1e-9)

        def one(values: np.ndarray, caption: str, is_change: bool = False) -> Picture:
            def draw(axes: Any) -> None:
                drawn = draw_raster(axes, values, None, (-most, most) if is_change else limits, extent=self._extent)
                drawn.set_cmap("RdBu" if is_change else drawn.get_cmap())
                colour_bar(axes, drawn, "")
                axes.plot(self._account.points.x, self._account.points.y, "o", color="white", mec=BLACK, markersize=3)

            return self._map(draw, caption)

        change = one(maps[1] - maps[0], "The change", is_change=True)
        return [one(maps[0], f"{quantity}, before"), one(maps[1], f"{quantity}, after"), change]

    def _map(self, draw: Any, caption: str) -> Picture:
        west, east, south, north = self._extent

        def framed(axes: Any) -> None:
            draw(axes)
            axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
            tick_coordinates(axes, (west, east), (south, north))

        return picture(framed, caption, size=(4.2, 3.4))

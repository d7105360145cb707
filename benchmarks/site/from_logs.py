"""From logs alone: `cross_validate` of `quilt`, with an image fitted in each of 5 folds and 24 realizations.

The made-up site has 400 holes through lenses whose shares change in plan and with depth. In its noisy form, 40% of the
logs come from up to 20 cells away. Shasta and Scott Valleys are drillers' logs, as fine, coarse and rock, on cells of
250 m and 2 m that follow the ground. *Score* is Brier's, corrected for sample size; the four rivals follow. *Sureness*
is the squared error over what the spread predicts, and 1 is right. *Beds* is how often the class changes down a hidden
hole, over how often it does in its log.

The second table has the fitted image's rate of change over the ground's, from 400 logs of stationary lenses. The third
has the score with `local` over that without, on the worlds of [calibration](#calibration), which have no trend. The
last has the drafted keyword rules on all the Californian logs, against the broad class that the file gives. That calls
sandstone and conglomerate coarse, and claystone fine, where the draft calls them rock.
"""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np

from terraquilt import core
from terraquilt.core.io.lithology.draft import drafted
from terraquilt.core.io.lithology.rules import KeywordRules, Rule
from terraquilt.core.io.lithology.vocabulary import NOUNS

from ..measuring import table
from ..quality.calibration import calibrate, sureness
from ..quality.logs import broad_classes, california, drilled, lenses, sites
from ..quality.worlds import WORLDS

TIMED = False
_RUNS = {
    "local": {"proportions": "local"},
    "local, logs taken as exact": {"proportions": "local", "data_error": 0},
    "the image's": {},
}
_BROAD = {"clay": 0, "silt": 0, "sand": 1, "gravel": 1, "rock": 2}


def _changes(fields: np.ndarray, axis: int) -> float:
    steps = np.diff(fields, axis=axis)
    return float(np.mean(steps[~np.isnan(steps)] != 0))


def _predictions() -> Iterator[tuple]:
    for name, logs in sites():
        for run, settings in _RUNS.items():
            if run == "local" or name == "made up, noisy":
                yield name, run, *_predicted(logs, settings)


def _predicted(logs: np.ndarray, settings: dict[str, Any]) -> tuple[float, ...]:
    drawn, logged = [], []

    def quilt(image: np.ndarray, shape: tuple, categorical: bool, kept: np.ndarray, **own: Any) -> np.ndarray:
        fields = core.quilt(image, shape, categorical, kept, **own)
        hidden = (np.isnan(kept) & ~np.isnan(logs)).any(axis=0)
        drawn.append(np.where(np.isnan(logs[:, hidden]), np.nan, fields[..., hidden]))
        logged.append(logs[:, hidden])
        return fields

    result = core.cross_validate(quilt, None, logs, True, realizations=24, seed=1, threads=1, **settings)
    draws, truth = np.concatenate(drawn, axis=-1), np.concatenate(logged, axis=-1)
    known = ~np.isnan(truth)
    scores = result.fair_score, result.local, result.kriging, result.constant, result.nearest
    return *scores, sureness(draws[:, known], truth[known], True), _changes(draws, 1) / _changes(truth, 0)


def _rates() -> Iterator[tuple]:
    for seed in range(1, 5):
        ground = lenses(seed).astype(float)
        image = core.fit_image(drilled(ground, 400, seed), seed=1).astype(float)
        yield seed, *(_changes(image, axis) / _changes(ground, axis) for axis in range(3))


def _without_trend() -> Iterator[tuple]:
    for name, world in WORLDS.items():
        scores = [
            [calibrate(core.quilt, world, data, truths=6, realizations=16, threads=1, **own)["score"] for own in runs]
            for data in (20, 150)
            for runs in [({"proportions": "local"}, {})]
        ]
        yield name, *(local / plain for local, plain in scores)


def _keywords() -> Iterator[tuple]:
    if (rows := california()) is None:
        return
    texts = rows["LITH_DESCRIPTION"].fillna("")
    lengths = (rows["LITH_BOT_DEPTH_m"] - rows["LITH_TOP_DEPTH_m"]).clip(0)
    draft = drafted(lengths.groupby(texts).sum().to_dict())
    broad = {noun.name: _BROAD.get(noun.broad_class) for noun in NOUNS}
    drafts = zip(draft.columns["name"][: draft.rules], draft.columns["keywords"])
    rules = KeywordRules([Rule.of(name, keywords, broad[name]) for name, keywords in drafts])
    codes = texts.map({text: getattr(rules.of(text), "code", None) for text in set(texts)})
    caught = lengths[codes.notna()].sum()
    yield texts.nunique(), draft.rules, caught / lengths.sum(), lengths[codes == broad_classes(rows)].sum() / caught


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    rivals = ("local shares", "kriging", "constant", "nearest hole")
    table(("Site", "Proportions", "score", *rivals, "sureness", "beds"), _predictions())
    table(("Field", "down", "north–south", "west–east"), _rates())
    table(("World", "20 data", "150 data"), _without_trend())
    table(("Descriptions", "rules", "share of the length given a class", "share of that which agrees"), _keywords())

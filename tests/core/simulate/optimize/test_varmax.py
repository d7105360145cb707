"""What varmax alone has, its tuning, and the three commands."""

import re
import tracemalloc

import numpy as np
import pytest
import rasters
from commands import posix_only
from optimize_cases import classes, sampled, smooth

from terraquilt.core import TerraquiltError, gosim, limits, progress, varmax
from terraquilt.core.cli.main import main
from terraquilt.core.report.tuning import findings
from terraquilt.core.simulate import runner
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.optimize.diversity import DIVERSITIES, Curve, tune
from terraquilt.core.simulate.varmax import Varmax


@pytest.mark.parametrize("categorical", [False, True])
def test_the_variance_rises_with_the_diversity(categorical):
    image, truth = smooth((110, 110), 6.0), smooth((70, 70), 6.0, seed=1)
    if categorical:
        image, truth = image > 0, truth > 0
    data = sampled(truth, 14)
    ensembles = [varmax(image, (70, 70), categorical, data, 48, 1, diversity=value) for value in (0, 0.2, 0.5)]
    low, middle, high = (fields.var(0).mean() for fields in ensembles)
    assert 1.05 * low < middle < high
    assert ensembles[2].var() == pytest.approx(ensembles[0].var(), rel=0.15)


@pytest.mark.parametrize("diversity", [-0.1, 1, 7, float("nan"), "high"])
def test_a_diversity_outside_its_range_is_refused(diversity):
    with pytest.raises(TerraquiltError, match="diversity must be"):
        varmax(classes((30, 30)), (20, 20), realizations=2, diversity=diversity)


def test_a_single_realization_is_made_without_diversity(caplog):
    fields = [varmax(smooth((60, 60)), (20, 20), seed=1, diversity=value) for value in (0, 0.4)]
    assert np.array_equal(*fields)
    assert caplog.text.count("diversity is set to 0") == 1


def test_an_ensemble_beyond_the_memory_is_refused_before_it_starts(monkeypatch):
    method = Varmax(make_problem(classes((60, 60)), (300, 300)))
    monkeypatch.setattr(limits, "free_memory", lambda: 10**8)
    with pytest.raises(TerraquiltError, match=r"1,000 realizations of 300 x 300 cells.*fewer"):
        next(runner.run(method, 1000, 1, 1))


@pytest.mark.parametrize("image", [smooth((130, 130)), classes((130, 130))], ids=["values", "classes"])
def test_the_stated_memory_covers_the_peak(image, monkeypatch):
    method = Varmax(make_problem(image, (200, 200), hard_data=sampled(np.resize(image, (200, 200)), 9)), iterations=2)
    next(runner.run(method, 2, 1, 1))  # loads the kernels
    asked = []
    monkeypatch.setattr("terraquilt.core.simulate.varmax.require_memory", lambda size, *_: asked.append(size))
    tracemalloc.start()
    for _ in runner.run(method, 20, 1, 1):
        pass
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert asked[0] / 2.5 < peak < asked[0]


def test_progress_rises_to_one():
    shares = []
    with progress.listening(shares.append):
        varmax(classes((120, 120)), (30, 30), realizations=3, seed=1, threads=2)
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)


@pytest.mark.parametrize(
    ("ratios", "threshold", "expected"),
    [
        (1 - DIVERSITIES, 0.8, 0.1),
        (1 - DIVERSITIES**2, 0.8, 0.22),  # 0.5 √0.2
        (1 - DIVERSITIES, 1, 0),
        (1 - DIVERSITIES, 0, 0.5),
        (1 - (DIVERSITIES - 0.2) ** 2, 0.8, 0.33),  # best at 0.2, and 0.3 √0.2 further
        (np.ones(6), 0.8, 0.5),
    ],
)
def test_the_diversity_is_where_the_fit_leaves_the_threshold(ratios, threshold, expected):
    assert Curve.of(list(ratios)).last_above(threshold) == expected


@pytest.mark.parametrize("categorical", [False, True])
def test_tuning_stops_where_the_texture_breaks(categorical):
    image = classes((60, 60)) if categorical else smooth((60, 60))
    made, mask = {}, np.arange(60) + np.zeros((60, 1)) < 50

    def ensemble(diversity):
        generator = np.random.default_rng(0)
        fields = np.array([np.roll(image, 9 * shift, 0) for shift in range(4)])
        spoilt = generator.random(fields.shape) < max(diversity - 0.25, 0)
        made[diversity] = np.where(spoilt, generator.choice(image.ravel(), fields.shape), fields)
        return iter(made[diversity][:, None])

    tuning = tune(make_problem(image, (60, 60), categorical, mask=mask), ensemble, 0.8)
    assert 0.1 <= tuning.diversity < 0.3
    assert tuning.clear
    fields = made[0.5][:, mask].astype(float)
    differ = np.mean([fields[a] != fields[b] for a in range(4) for b in range(a)])
    assert tuning.trials[-1].variance == pytest.approx(differ if categorical else fields.var(0, ddof=1).mean())
    assert np.array_equal(np.isnan(tuning.trials[0].example), ~mask)


def test_tuning_warns_where_its_curve_is_chance():
    def ensemble(diversity):
        return (smooth((40, 40), seed=round(100 * diversity) + index)[None] for index in range(10))

    assert findings(tune(make_problem(smooth((60, 60)), (40, 40)), ensemble))[-1].verdict == "warning"


def test_tuning_on_too_small_a_grid_says_so():
    with pytest.raises(TerraquiltError, match="Consistency cannot be measured"):
        tune(make_problem(smooth((60, 60)), (2, 2)), lambda diversity: iter(np.zeros((2, 1, 2, 2))))


@pytest.mark.parametrize("method", [gosim, varmax])
def test_the_command_equals_the_function(method, tmp_path):
    image, output = rasters.save(tmp_path / "image.tif", smooth((60, 50))), tmp_path / "stack.tif"
    options = ["--realizations", "3", "--seed", "4", "--patch-size", "8x6", "--start", "noise"]
    assert main([method.__name__, "--training-image", str(image), "--output", str(output), *options]) == 0
    expected = method(smooth((60, 50)), (60, 50), realizations=3, seed=4, patch_size=(6, 8), start="noise")
    assert np.array_equal(rasters.load(output), expected)


@posix_only
def test_tunevarmax_prints_the_diversity_of_its_page(tmp_path, capsys):
    image, page = rasters.save(tmp_path / "<b>.tif", smooth((50, 50))), tmp_path / "tuning.html"
    options = ["--realizations", "3", "--seed", "1", "--iterations", "4"]
    assert main(["tunevarmax", "--training-image", str(image), "--output", str(page), *options]) == 0
    diversity = float(re.search(r"diversity: (\S+)", capsys.readouterr().out)[1])
    text = page.read_text(encoding="utf-8")
    assert f"Diversity λ = {diversity:g}<" in text
    assert text.count("<img") == 3
    assert "&lt;b&gt;.tif" in text

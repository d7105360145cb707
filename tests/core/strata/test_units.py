"""The pile on arrays: its rules, its logs and its calibration."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.quality.piles import THREE_UNITS, bedrock_figures, broken, drilled, relief, three_units
from terraquilt.core import TerraquiltError
from terraquilt.core.grid import Grid
from terraquilt.core.strata.logs import ColumnLogs, Picks, as_cover_and_rock
from terraquilt.core.strata.pile import NO_UNIT, Pile, PileUnit, ranks_in_cells
from terraquilt.core.strata.units import UnitModel


def pile_of(*onlaps):
    return Pile(tuple(PileUnit(rank + 1, f"unit {rank + 1}", own) for rank, own in enumerate((*onlaps, False))))


def logs_of(*intervals):
    """Each is (hole, column, value, top, bottom). A hole with a lower number is nearer its cell's centre."""
    hole, column, value, top, bottom = np.array(intervals).T
    return ColumnLogs(
        hole.astype(int), column.astype(int), value.astype(np.uint8), 1.0 * top, 1.0 * bottom, 0.01 * hole
    )


def site(holes=40):
    ground, bases = three_units(1, side=30)
    return drilled(THREE_UNITS, ground, bases, np.linspace(10, 45, holes), 1), bases


def bases_of(model, count=3):
    return np.array(list(model.realizations(count, 1, 1)))


def test_an_eroding_base_cuts_the_older_one_and_an_onlapping_one_ends_against_it():
    free, ground = np.array([[[5.0, 1, 12]], [[3.0, 3, 3]]]), np.full((1, 3), 10.0)
    assert pile_of(False, False).stacked(free, ground)[:, 0].tolist() == [[5, 1, 10], [3, 1, 3]]
    assert pile_of(True, False).stacked(free, ground)[:, 0].tolist() == [[5, 3, 10], [3, 3, 3]]


@pytest.mark.parametrize("onlaps", list(itertools.product([False, True], repeat=3)))
def test_the_bounds_on_the_free_bases_say_exactly_which_unit_is_there(onlaps):
    pile, free = pile_of(*onlaps), np.random.default_rng(0).normal(0.5, 1, (3, 1, 500))
    grid = Grid((1, 1, 500), 0, 1)
    ranks = ranks_in_cells(pile.stacked(free, np.full((1, 500), 9.0)), np.full((1, 500), 9.0), grid)[0, 0]
    for rank in range(4):
        allowed = (free[pile.above(rank), 0] > 0.5).all(axis=0) & (free[pile.below(rank), 0] <= 0.5).all(axis=0)
        assert allowed.any() and (allowed == (ranks == rank)).all()


@pytest.mark.parametrize("onlaps", [(False, False), (True, False)])
def test_every_log_is_reproduced_and_no_surfaces_cross(onlaps):
    pile, ground = pile_of(*onlaps), 50 + relief(30, "gaussian", 20, 3, 1)
    truth = pile.stacked(np.stack([42 + relief(30, "matern", 12, 6, 2), 38 + relief(30, "matern", 15, 6, 3)]), ground)
    model = UnitModel(drilled(pile, ground, truth, np.linspace(3, 30, 50), 4))
    bases = bases_of(model)
    assert (truth[0] == truth[1]).any() and broken(model, bases) < 1e-9
    assert (bases[:, 1] <= bases[:, 0]).all() and (bases[:, 0] <= ground).all()
    assert (bases[:, 0] == bases[:, 1]).any() and (bases[0] != bases[1]).mean() > 0.5
    assert (next(model.realizations(2, 1, 2)) == bases[0]).all()


def test_short_holes_take_the_bias_out_of_a_bedrock():
    sites = [bedrock_figures("matern", 24, number, side=60, count=20) for number in range(8)]
    mean = {name: np.mean([figures[name] for figures in sites]) for name in sites[0]}
    assert mean["short"] > 0.5 and mean["broken"] < 1e-9
    assert abs(mean["bias"]) < 1 and mean["bias of the picks"] > 4
    assert 0.74 <= mean["coverage"] <= 0.86 and mean["error"] <= 0.7


def test_the_mapped_unit_is_at_the_ground_and_in_the_highest_cell():
    ground = 50 + relief(40, "gaussian", 30, 3, 1)
    free = np.stack([ground - 3 + relief(40, "matern", 20, 6, 2), 43 + relief(40, "matern", 20, 6, 3)])
    truth = THREE_UNITS.stacked(free, ground)
    outcrops = (truth >= ground).sum(axis=0).astype(np.uint8)
    outcrops[:, 30:] = NO_UNIT
    model = UnitModel(replace(drilled(THREE_UNITS, ground, truth, np.full(20, 25.0), 4), outcrops=outcrops))
    mapped = (outcrops != NO_UNIT) & ~np.isin(np.arange(1600).reshape(40, 40), model.logs.column)
    assert set(outcrops[mapped]) == {0, 1, 2}
    for bases in bases_of(model, 2):
        ranks = ranks_in_cells(bases, ground, model.grid)
        assert ((bases >= ground).sum(axis=0) == outcrops)[mapped].all()
        assert (ranks.min(axis=0) == outcrops)[mapped].all()
        assert broken(model, bases[None]) < 1e-9


def test_a_given_base_stands_and_is_continued_where_it_is_unknown(caplog):
    evidence, truth = site()
    given = np.where(np.arange(30) < 15, truth[1], np.nan)
    model = UnitModel(replace(evidence, given={1: given}))
    bases = bases_of(model)
    assert (bases[:, 1, :, :15] == truth[1, :, :15]).all() and (bases[:, 0] >= bases[:, 1]).all()
    step_at_rim, usual_step = abs(bases[:, 1, :, 15] - truth[1, :, 14]).mean(), abs(np.diff(truth[1])).mean()
    assert step_at_rim < 1.5 * usual_step < abs(bases[0, 1] - bases[1, 1])[:, 20:].mean()
    assert broken(model, bases) < 1e-9 and "contradict" not in caplog.text


def test_logs_that_contradict_a_given_base_are_measured_and_named(caplog):
    logs = logs_of((0, 0, 0, 10, 6), (0, 0, 1, 6, 0), (1, 5, 0, 10, 4), (1, 5, 1, 4, 0), (2, 8, 0, 10, 1))
    evidence = replace(site()[0], pile=pile_of(False), ground=np.full((30, 30), 10.0), logs=logs)
    UnitModel(replace(evidence, given={0: np.full((30, 30), 4.0)}))
    assert "base of unit 1: a length of 5 lies on its wrong side, in 2 hole(s): H0, H2." in caplog.text


def test_logs_out_of_order_are_listed_and_left_out(caplog):
    evidence = site()[0]
    logs = evidence.logs
    model = UnitModel(replace(evidence, logs=logs._replace(value=np.where(logs.hole > 37, 2 - logs.value, logs.value))))
    assert "2 log(s) contradict the order of the pile" in caplog.text and "H38, H39." in caplog.text
    assert model.logs.hole.max() == 37
    with pytest.raises(TerraquiltError, match="from the youngest down"):
        UnitModel(replace(evidence, logs=logs._replace(value=2 - logs.value)))


def test_a_unit_that_no_hole_meets_is_named():
    evidence = site()[0]
    with pytest.raises(TerraquiltError, match=r"No hole meets the unit 'till' \(code 2\)"):
        UnitModel(replace(evidence, logs=evidence.logs.subset(evidence.logs.value != 1)))


def test_holes_in_one_cell_are_merged_unless_they_disagree():
    logs = logs_of((0, 3, 0, 10, 7), (1, 3, 0, 10, 5), (1, 3, 1, 5, 0), (2, 3, 0, 10, 2), (3, 4, 0, 10, 2))
    picks = Picks.of(logs, pile_of(False), 0.5)
    assert (picks.lower.tolist(), picks.upper.tolist(), picks.overruled.tolist()) == ([[5, -np.inf]], [[5, 2]], [2])


def test_a_boulder_belongs_to_the_cover_and_a_seam_of_clay_to_the_bedrock():
    boulder, seam = [(9, 10, 8), (1, 8, 5), (9, 5, 3), (9, 3, 0)], [(1, 10, 9), (9, 9, 3), (1, 3, 2), (9, 2, 0)]
    logs = logs_of(*((hole, hole, *bed) for hole, beds in enumerate([boulder, seam, [(9, 10, 0)]]) for bed in beds))
    units, mixed = as_cover_and_rock(logs, logs.value == 9)
    assert units.value.tolist() == [0, 0, 1, 1, 0, 1, 1, 1, 1] and mixed.tolist() == [0, 1]


def test_an_inclined_hole_bounds_each_column_that_it_passes():
    logs = ColumnLogs.along(
        np.array([[0.5, 0.5, 8]]), np.array([[2.5, 0.5, 0]]), *np.zeros((2, 1), int), Grid((1, 1, 2), 0, 1)
    )
    assert (logs.column.tolist(), logs.top.tolist(), logs.bottom.tolist()) == ([0, 1], [8, 6], [6, 2])

"""A run that is extended, or stopped and resumed, gives the stack of an unbroken one."""

import logging
import os
import signal
from pathlib import Path

import numpy as np
import pytest
from commands import finish, posix_only, refusal, soon, start, succeeds
from rasters import UTM, blobs, load, opened, save, tag

from terraquilt.core import progress, tools
from terraquilt.core.io import resuming
from terraquilt.core.simulate.quilt import Quilt

RUN = "quilt --training-image image.tif --hard-data wells.csv --threads 1"
ARGUMENTS = {"training_image": "image.tif", "hard_data": "wells.csv", "threads": 1, "realizations": 6}


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("image.tif", blobs(), **UTM)
    write_wells(1)


def write_wells(value):
    Path("wells.csv").write_text(f"x,y,value\n500055,4000955,{value}\n500155,4000855,0\n")


def stores():
    return sorted(Path().glob("*.resume"))


def stopped(at=0.5, **arguments):
    """Run until the share `at` is done, as a Cancel would."""

    def cancel(share):
        if share >= at:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), progress.listening(cancel):
        tools.quilt(**ARGUMENTS | {"output": "out.tif"} | arguments)


@pytest.fixture
def made(monkeypatch):
    """The numbers of the realizations that are simulated, in a run that counts as long from its start."""
    monkeypatch.setenv("TERRAQUILT_KEEP_AFTER", "0")
    numbers, realize = [], Quilt.realize

    def counted(self, seed):
        numbers.append(seed.spawn_key[0])
        return realize(self, seed)

    monkeypatch.setattr(Quilt, "realize", counted)
    return numbers


def test_an_extension_is_the_end_of_a_longer_run_and_is_summarized_with_its_start():
    succeeds(f"{RUN} --seed 1 --realizations 5 --output whole.tif")
    succeeds(f"{RUN} --seed 1 --realizations 2 --output part1.tif")
    succeeds(f"{RUN} --seed 1 --realizations 3 --first-realization 3 --output part2.tif")
    assert np.array_equal(load("part2.tif"), load("whole.tif")[2:])
    with opened("part2.tif") as dataset:
        assert dataset.descriptions == ("realization 3", "realization 4", "realization 5")
    succeeds("summarize --input whole.tif --output expected.tif --totals expected.csv")
    for given in ("part1.tif part2.tif", "part*.tif", "part2.tif --more-inputs part1.tif"):
        succeeds(f"summarize --input {given} --output summary.tif --totals totals.csv")
        assert np.array_equal(load("summary.tif"), load("expected.tif"))
        assert Path("totals.csv").read_text() == Path("expected.csv").read_text()
    tools.summarize(input=["part1.tif", Path("part2.tif")], output="python.tif")
    assert (
        np.array_equal(load("python.tif"), load("expected.tif"))
        and tag("python.tif")["parameters"]["realizations"] == 5
    )


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ("--first-realization 2", "both hold realizations 2 to 2"),
        ("--first-realization 3 --candidates 2", "differ in CANDIDATES"),
        ("--first-realization 3 --cell-size 12", "another grid"),
    ],
)
def test_stacks_that_are_not_of_one_run_are_refused(other, cause, capsys):
    succeeds(f"{RUN} --seed 1 --realizations 2 --output a.tif")
    succeeds(f"{RUN} --seed 1 --realizations 2 {other} --output b.tif")
    assert cause in refusal("summarize --input a.tif b.tif --output summary.tif", capsys)
    assert "given twice" in refusal("summarize --input a.tif ./a.tif --output summary.tif", capsys)


def test_a_renamed_input_is_no_other_run_and_a_changed_one_is_pointed_out(capsys):
    succeeds(f"{RUN} --seed 1 --output a.tif")
    Path("copy.csv").write_text(Path("wells.csv").read_text())
    succeeds(f"{RUN} --hard-data copy.csv --seed 2 --output b.tif")
    succeeds("summarize --input a.tif b.tif --output summary.tif")
    assert "has changed" not in capsys.readouterr().err
    Path("wells.csv").write_text(Path("wells.csv").read_text().replace("500055", "500075"))
    succeeds(f"{RUN} --seed 2 --output b.tif")
    succeeds("summarize --input a.tif b.tif --output summary.tif")
    assert "has changed" in capsys.readouterr().err


@pytest.mark.parametrize("seed", [7, None])
def test_a_stopped_run_goes_on_to_the_stack_of_an_unbroken_one(seed, made, caplog):
    stopped(seed=seed)
    assert "3 finished realization(s) are kept" in caplog.text and not Path("out.tif").exists()
    stopped(0.8, seed=seed)
    made.clear()
    tools.quilt(**ARGUMENTS, seed=seed, output="out.tif")
    assert made == [5] and not stores()
    tools.quilt(**ARGUMENTS, seed=tag("out.tif")["seed"], output="unbroken.tif")
    assert np.array_equal(load("out.tif"), load("unbroken.tif"))
    assert seed is None or Path("out.tif").read_bytes() == Path("unbroken.tif").read_bytes()


@pytest.mark.parametrize("change", [{"seed": 8}, {"candidates": 2}, {}], ids=["seed", "setting", "data"])
def test_other_inputs_or_settings_start_afresh(change, made, caplog):
    stopped(seed=7)
    if not change:
        write_wells(0)
    made.clear()
    with caplog.at_level(logging.INFO, "terraquilt"):
        tools.quilt(**ARGUMENTS | {"seed": 7} | change, output="out.tif")
    assert made == list(range(6)) and "starts afresh" in caplog.text and not stores()


def test_a_short_run_keeps_nothing():
    stopped(seed=7)
    assert sorted(os.listdir()) == ["image.tif", "wells.csv"]


def test_a_long_run_makes_no_file_before_it_has_something_to_keep(made):
    with resuming.keeping("out.tif", "ab", 1, range(9)) as store:
        assert not stores()
        store.add(0, np.arange(4))
        assert stores()


def test_a_temporary_output_of_qgis_is_resumed_in_another_folder(made, monkeypatch):
    monkeypatch.setenv("TERRAQUILT_SCRATCH", os.getcwd())
    for folder in "ab":
        Path(folder).mkdir()
    stopped(seed=7, output="a/OUTPUT.tif")
    made.clear()
    tools.quilt(**ARGUMENTS, seed=7, output="b/OUTPUT.tif")
    assert made == [3, 4, 5]


def test_a_store_that_was_cut_or_damaged_anywhere_gives_only_whole_realizations(made):
    fields = np.random.default_rng(0).normal(size=(3, 1, 2, 3))
    with pytest.raises(KeyboardInterrupt), resuming.keeping("out.tif", "ab", 1, range(9)) as store:
        for number, field in enumerate(fields):
            store.add(number, field, {"misfit": number / 2})
        raise KeyboardInterrupt
    path, whole, counts = store.path, store.path.read_bytes(), set()
    for place in range(0, len(whole) + 1, 3):
        for content in (whole[:place], whole[:place] + b"\x07" + whole[place + 1 :]):
            path.write_bytes(content)
            with resuming.keeping("out.tif", "ab", 1, range(9)) as store:
                counts.add(len(store.finished))
                for number in store.finished:
                    values, notes = store.get(number)
                    assert np.array_equal(values, fields[number]) and notes == {"misfit": number / 2}
    assert counts == {0, 1, 2, 3}


def test_what_was_finished_early_is_kept_once_the_run_proves_long(monkeypatch):
    monkeypatch.setenv("TERRAQUILT_KEEP_AFTER", "0.2")
    with pytest.raises(KeyboardInterrupt), resuming.keeping("out.tif", "ab", 1, range(9)) as store:
        store.add(0, np.arange(4))
        assert soon(lambda: stores() and store.path.stat().st_size)
        raise KeyboardInterrupt
    with resuming.keeping("out.tif", "ab", 1, range(9)) as store:
        assert store.get(0).values.tolist() == [0, 1, 2, 3]


@posix_only
@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM"])
def test_a_killed_command_is_resumed(name, monkeypatch, capsys):
    monkeypatch.setenv("TERRAQUILT_KEEP_AFTER", "0")
    process = start(f"{RUN} --seed 1 --realizations 60000 --output out.tif")
    assert soon(lambda: stores() and stores()[0].stat().st_size > 3000, seconds=300)
    process.send_signal(getattr(signal, name))
    assert ("finished realization(s) are kept" in finish(process)[1]) == (name == "SIGTERM")
    succeeds(f"{RUN} --seed 1 --realizations 3 --output out.tif")
    assert "Resuming: 3 of 3" in capsys.readouterr().err
    succeeds(f"{RUN} --seed 1 --realizations 3 --output unbroken.tif")
    assert Path("out.tif").read_bytes() == Path("unbroken.tif").read_bytes()
    assert sorted(os.listdir()) == ["image.tif", "out.tif", "unbroken.tif", "wells.csv"]

"""Keyword rules give a description the class of its main noun, and their draft is a class table that works."""

import csv

import pyogrio
import pytest
from commands import succeeds
from rasters import load

from terraquilt.core.io.lithology.draft import drafted
from terraquilt.core.io.lithology.rules import KeywordRules, Rule
from terraquilt.core.io.tables.class_table import read_class_table

KEYWORDS = {"clay": "clay, hard pan", "sand": "*sand", "gravel": "gravel; river rock", "rock": "rock", "peat": "tørv"}
RULES = KeywordRules([Rule.of(name, keywords, 1) for name, keywords in KEYWORDS.items()])


@pytest.mark.parametrize(
    ("description", "name"),
    [
        ("sandy clay", "clay"),
        ("clayey, silty sand", "sand"),
        ("CLAY GRAVEL", "gravel"),
        ("Gravels w/ clay", "gravel"),
        ("sand & gravel", "sand"),
        ("gravel/sand", "gravel"),
        ("layers of clay and sand", "clay"),
        ("some clay, mostly gravel", "gravel"),
        ("gravel in firm brown CLAY", "clay"),
        ("no clay; rock", "rock"),
        ("clay-rich, loose sand", "sand"),
        ("Mittelsand, kiesig", "sand"),
        ("river rocks", "gravel"),
        ("red rock", "rock"),
        ("hard pan", "clay"),
        ("TØRV", "peat"),
        ("sandstone", None),
        ("pan", None),
        ("sandy", None),
        ("", None),
    ],
)
def test_the_main_noun_wins(description, name):
    assert getattr(RULES.of(description), "name", None) == name


def test_rules_are_taken_in_order():
    rules = [Rule.of("rock", "rock", 1), Rule.of("gravel", "river rock", 2)]
    assert [KeywordRules(own).of("river rock").code for own in (rules, rules[::-1])] == [1, 2]


def test_a_name_beats_the_rules_and_what_fits_none_is_left_out_with_a_warning(tmp_path, caplog):
    (tmp_path / "rules.csv").write_text("name,code,keywords\nclay,1,clay\nboulder clay,2,\nfill,ignore,fill\n")
    table = read_class_table(str(tmp_path / "rules.csv")).applied_to(
        ["blue clay", "Boulder Clay", "old fill", "coal", 3]
    )
    assert table.entries() == {
        "clay": 1,
        "boulder clay": 2,
        "blue clay": 1,
        "fill": None,
        "old fill": None,
        "coal": None,
    }
    assert table.names({}) == {1: "clay", 2: "boulder clay"}
    assert "left out: 1. They are 'coal'" in caplog.text


def test_the_draft_has_the_words_found_their_shares_and_what_is_left():
    draft = drafted({"sandy clay": 5, "gravvel": 2, "gravely areas": 1, "basalt": 1.5, "granite": 0.5})
    assert list(zip(*(draft.columns[name] for name in ("name", "code", "keywords", "share")))) == [
        ("clay", "1", "clay", 0.5),
        ("gravel", "2", "gravvel", 0.2),
        ("volcanic rock", "3", "basalt", 0.15),
        ("crystalline rock", "3", "granite", 0.05),
        ("gravely areas", "", "", 0.1),
    ]
    assert draft.caught == 0.9


def test_the_draft_codes_the_logs_in_the_import_and_in_a_tool(in_empty_folder):
    said = ["topsoil", "brown sandy clay", "sand w/ clay", "=odd", "blue clay & gravel", "fine sands"]
    with open("logs.csv", "w", newline="") as file:
        rows = ([h, 90 * h, 70 * (h % 3), 6, n, n + 1, said[(n + h) % 6]] for h in range(6) for n in range(6))
        csv.writer(file).writerows([["hole", "x", "y", "elevation", "from", "to", "lithology"], *rows])
    succeeds("importboreholes --intervals logs.csv --rules rules.csv --output words.gpkg")
    succeeds("importboreholes --intervals logs.csv --class-table rules.csv --output coded.gpkg")
    assert pyogrio.read_dataframe("coded.gpkg")["class_name"][:4].tolist() == ["clay", "sand", "clay", "sand"]
    for number, data in enumerate(("coded.gpkg", "words.gpkg --class-table rules.csv")):
        succeeds(f"fitimage --hard-data {data} --cell-size 20 --z-size 1 --seed 1 --output {number}.tif")
    assert (load("0.tif") == load("1.tif")).all()

"""AGS4 as it is delivered, converted and saved again."""

import csv
import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pyogrio
import pytest
from borehole_tables import lines
from commands import refusal, succeeds
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from points import mutated

from terraquilt.core import TerraquiltError
from terraquilt.core.io.tables.table import read_table

pytestmark = pytest.mark.usefixtures("in_empty_folder")

GROUPS = {
    "PROJ": "PROJ_ID,PROJ_NAME/,/ID,X/7,Quay",
    "LOCA": "LOCA_ID,LOCA_TYPE,LOCA_NATE,LOCA_NATN,LOCA_GL,LOCA_FDEP,LOCA_LOCX,LOCA_LOCY/,,m,m,m,m,m,m"
    "/ID,PA,2DP,2DP,2DP,2DP,2DP,2DP/BH1,CP,100.00,200.00,50.00,9.00,,/BH2,RC,300.00,200.00,40.00,4.00,,",
    "SAMP": "LOCA_ID,SAMP_TOP,SAMP_BASE,SAMP_TYPE/,m,m,/ID,2DP,2DP,PA/BH1,1.00,1.45,U",
    "GEOL": "LOCA_ID,GEOL_TOP,GEOL_BASE,GEOL_DESC,GEOL_LEG,GEOL_GEOL/,m,m,,,/ID,2DP,2DP,X,PA,PA"
    "/BH1,0.00,4.00,Soft CLAY,201,ALV/BH1,4.00,9.00,Dense SAND,401,RTD/BH2,0.00,4.00,CHALK,805,CK",
    "DISC": "LOCA_ID,DISC_TOP,DISC_DIP,DISC_DIR/,m,deg,deg/ID,2DP,X,X/BH1,2.00,10,45",
    "HORN": "LOCA_ID,HORN_TOP,HORN_BASE,HORN_ORNT,HORN_INCL/,m,m,deg,deg/ID,2DP,2DP,0DP,0DP/BH2,0.00,4.00,90,30",
}
EXPECTED = [
    (201, (100, 200, 50), (100, 200, 46)),
    (401, (100, 200, 46), (100, 200, 41)),
    (805, (300, 200, 40), (303.46, 200, 38)),
]


def rows_of(group):
    kinds = ["HEADING", "UNIT", "TYPE", *["DATA"] * 9]
    return [[kind, *row.split(",")] for kind, row in zip(kinds, group.split("/"))]


def all_rows(groups=GROUPS):
    return [row for name, group in groups.items() for row in (["GROUP", name], *rows_of(group), [])]


def text_of(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"quoting": csv.QUOTE_ALL} | dialect).writerows(rows)
    return text.getvalue()


def saved(text, name="site.ags", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def workbook(sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in row])
    book.save("site.xlsx")
    return "site.xlsx"


def zipped():
    with zipfile.ZipFile("site.zip", "w") as archive:
        archive.writestr("site.ags", text_of(all_rows()))
    return "site.zip"


FORMS = {
    "delivered": lambda: saved(text_of(all_rows())),
    "as text": lambda: saved(text_of(all_rows()).replace("Soft", 'Très ""soft"",'), "site.txt", "cp1252"),
    "with a mark": lambda: saved(text_of(all_rows(), lineterminator="\n"), "SITE.AGS", "utf-8-sig"),
    "from a spreadsheet": lambda: saved(
        text_of([(row + [""] * 12)[:12] for row in all_rows()], quoting=csv.QUOTE_MINIMAL, delimiter=";"), "site.csv"
    ),
    "zipped": zipped,
    "a sheet a group": lambda: workbook({name: rows_of(group) for name, group in GROUPS.items()}),
    "without the first column": lambda: workbook(
        {name: [row[1:] for row in rows_of(own)] for name, own in GROUPS.items()}
    ),
    "one sheet": lambda: workbook({"AGS": all_rows()}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_holes(form, capsys):
    succeeds(f"importboreholes --intervals {FORMS[form]()} --crs EPSG:27700 --output lines.gpkg")
    assert lines() == EXPECTED and "Warning" not in capsys.readouterr().err


def test_groups_saved_apart_are_read():
    collars, strata = (saved(text_of(rows_of(GROUPS[name])), f"{name}.csv") for name in ("LOCA", "GEOL"))
    succeeds(f"importboreholes --collars {collars} --intervals {strata} --value-field GEOL_GEOL --output lines.gpkg")
    assert lines()[:2] == [(name, *ends) for name, (_, *ends) in zip(("ALV", "RTD"), EXPECTED)]


def test_the_row_of_units_and_the_national_grid_count():
    collars = "LOCA_ID,LOCA_NATE,LOCA_NATN,LOCA_GREF,LOCA_GL/,m,m,,m/ID,2DP,2DP,PA,2DP/BH1,100,200,OSGB,50"
    strata = "LOCA_ID,GEOL_TOP,GEOL_BASE,GEOL_LEG/,ft,ft,/ID,2DP,2DP,PA/BH1,0,10,201"
    succeeds(
        f"importboreholes --intervals {saved(text_of(all_rows({'LOCA': collars, 'GEOL': strata})))} --output lines.gpkg"
    )
    assert lines() == [(201, (100, 200, 50), (100, 200, 46.95))]
    assert pyogrio.read_info("lines.gpkg")["crs"] == "EPSG:27700"


def test_holes_may_be_placed_in_degrees_minutes_and_seconds():
    collars = "LOCA_ID,LOCA_NATE,LOCA_LAT,LOCA_LON,LOCA_GL/,m,,,m/ID,2DP,DMS,DMS,2DP/BH1,,51:30:36,-0:15:00,50"
    path = saved(text_of(all_rows({"LOCA": collars, "GEOL": GROUPS["GEOL"]})))
    succeeds(f"importboreholes --intervals {path} --crs EPSG:4326 --output lines.gpkg")
    assert lines()[0][1] == (-0.25, 51.51, 50)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"Soft CLAY",', "", "Line 24 of the interval table 'site.ags', group 'GEOL' has 5 values for 6 headings"),
        ('"ALV"', '"ALV', "Line 24 of the interval table 'site.ags' cannot be read"),
        ('"DATA","BH1","0.00"', '"DAT","BH1","0.00"', "starts with 'DAT'"),
    ],
)
def test_a_faulty_row_is_named(old, new, words, capsys):
    path = saved(text_of(all_rows()).replace(old, new))
    assert words in refusal(f"importboreholes --intervals {path} --output lines.gpkg", capsys)


def test_a_fault_in_a_group_that_is_not_used_does_not_matter():
    path = saved(text_of(all_rows()).replace(',"Quay"', ""))
    succeeds(f"importboreholes --intervals {path} --output lines.gpkg")
    assert lines() == EXPECTED


def test_samples_do_not_stand_in_for_missing_strata(capsys):
    path = saved(text_of(all_rows({name: GROUPS[name] for name in ("PROJ", "LOCA", "SAMP")})))
    assert "no group GEOL" in refusal(f"importboreholes --intervals {path} --output lines.gpkg", capsys)


CELLS = st.text("ab é,;\"'1.*", min_size=1, max_size=8).map(str.strip).filter(bool)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=4), st.sampled_from(["\n", "\r\n"]))
def test_any_text_reads_back(cells, end):
    rows = [["GROUP", "NOTE"], ["HEADING", "NOTE_A", "NOTE_B"], ["UNIT", "", ""], *(["DATA", *own] for own in cells)]
    table = read_table(saved(text_of(all_rows() + rows, lineterminator=end)) + "|layername=note", "table")
    assert list(zip(*table.columns)) == cells


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(mutated(text_of(all_rows({name: GROUPS[name] for name in ("GEOL", "HORN")})).encode()))
def test_damaged_bytes_give_whole_rows_or_a_message(content):
    Path("site.ags").write_bytes(content)
    try:
        table = read_table("site.ags|layername=GEOL", "table")
        depths = table.numbers(table.field("GEOL_BASE", "base"))
    except TerraquiltError as error:
        assert "site.ags" in str(error)
    else:
        assert not np.isinf(depths).any() and {len(column) for column in table.columns} == {len(table.places)}

"""Tables as people save them give the values of a clean one, or a message."""

import csv
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from points import mutated, write

from terraquilt.core import TerraquiltError
from terraquilt.core.io.hard_data.samples import read_samples
from terraquilt.core.io.tables.table import read_table
from terraquilt.core.io.vector.features import write_table
from terraquilt.core.options import DataOptions

CLEAN = "well,x,y,facies\nForêt,500025.5,4000060.25,0\nP2,500065,4000010.5,1\nP3,500005.125,4000090,2\n"
ROWS = [[500025.5, 4000060.25, 0], [500065, 4000010.5, 1], [500005.125, 4000090, 2]]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
NUMBERED = CLEAN.replace("Forêt", "1").replace("P", "").replace("\n", ",dry\n")


def rows_of(path, **options):
    samples = read_samples(DataOptions(hard_data=str(path), **options))
    return np.c_[samples.x, samples.y, samples.values].tolist()


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "a.txt"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(file, encoding, end):
    text = CLEAN.replace("facies", "faciès").replace("\n", end)
    assert rows_of(write(file, text, encoding), value_field="Faciès") == ROWS


FORMS = {
    "semicolons and decimal commas": EUROPEAN,
    "semicolons and decimal points": CLEAN.replace(",", ";"),
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "spaces and decimal commas": EUROPEAN.replace(";", " "),
    "aligned columns": "  " + CLEAN.replace(",", "    ").replace("\n", " \n  "),
    "no-break spaces": CLEAN.replace(",", "\xa0"),
    "spaces around commas": CLEAN.replace(",", " , "),
    "quoted decimal commas": '"' + EUROPEAN.replace(";", '","').replace("\n", '"\n"')[:-1],
    "grouped thousands": EUROPEAN.replace("5000", "500.0").replace("40000", "4.000.0"),
    "thousands parted by spaces": EUROPEAN.replace("5000", "500\u202f0").replace("40000", "4 000 0"),
    "Excel's note of the delimiter": "sep=;\n" + EUROPEAN,
    "a title": "Wells of the upper valley, 2021\n\n" + CLEAN,
    "a title that names the fields": "Wells with x and y in metres\n" + EUROPEAN,
    "a title as wide as the table": "Survey,2021,,\nZone,33,north,WGS 84\n,,,\n" + CLEAN,
    "a title and a count": "Wells\n3\n" + CLEAN,
    "comments": "# exported\n#" + CLEAN.replace("P2", "# moved in 2020, see P3\nP2"),
    "a row of units": CLEAN.replace("facies\n", "facies\n,(m),(m),-\n"),
    "units in the header": CLEAN.replace("x,y", "Easting (m),NORTHING [m]"),
    "any letter case": CLEAN.upper(),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n \n"),
    "trailing delimiters": CLEAN.replace("\n", ",, \n"),
    "an unnamed index": "," + CLEAN.replace("\n", "\n7,")[:-2],
    "numbered rows": NUMBERED.replace(",", "\t"),
    "numbered rows with spaces": NUMBERED.replace(",", " "),
    "a header twice": CLEAN.replace("P3", "well,x,y,facies\nP3"),
    "a total": CLEAN + "Total:,1500095.625,12000160.75,3\n",
    "a note of two lines": CLEAN.replace("P2", '"P2, dry\nsince 2020"'),
    "numbers as text": CLEAN.replace(",1\n", ",'1\n").replace(",2\n", ',"=""2"""\n'),
    "classes as floats": CLEAN.replace(",1\n", ",1.0\n").replace(",2\n", ",2.000E+00\n"),
    "missing values": CLEAN + "".join(f"Q,500001,4000001,{word}\n" for word in ("NA", "", " ", "-9999", "#N/A", "nan")),
    "missing values with decimal commas": EUROPEAN + "Q;500001;4000001;-9999,0\nR;-9999;-9999;1\n",
    "WKT": "WKT,facies\n" + "".join(f"POINT ({x} {y}),{value}\n" for x, y, value in ROWS),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("options", [{}, {"value_field": "facies"}], ids=["guessed", "named"])
def test_each_form_gives_the_clean_values(file, form, options):
    assert rows_of(write(file, FORMS[form]), **options) == ROWS


def test_fields_of_any_name_or_none_can_be_named(file):
    path = write(file, "Bohrungen\n" + EUROPEAN.replace("x;y;facies", "Rechts;Hoch;Art"))
    assert rows_of(path, x_field="rechts", y_field="hoch", value_field="art") == ROWS
    path = write(file, CLEAN.partition("\n")[2])
    assert rows_of(path, x_field="field_2", y_field="field_3", value_field="field_4") == ROWS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('x,y,v\n10,20,"1,234"\n', "'1,234' could be 1.234 or 1234"),
        ("x;y;v\n10,5;20,5;1.234\n", "'1.234' could be 1.234 or 1234"),
        ("x,y,v\n10,20,1\n10,5,20,5,1\n", "Line 3 .* has 5 values, but the table has 3 fields"),
        ("x y v\n10 20 1\n10 1\n", "Line 3 .* has 2 values"),
        ("x,y,v\n10,20,1\n\n10,20,<0.5\n", "Field 'v', line 4 .*'<0.5' is not a number"),
        ("x,y,v\n10,20,1_0\n", "'1_0' is not a number"),
        ("x,y,v\n10,20,1e999\n", "infinite"),
        ('x,y,v,note\n10,20,1,"dry\n11,21,2,wet\n12,22,1,wet\n', "Line 2 .* quotation mark"),
        ("x,y,v,V\n10,20,1,2\n", "Set the value field"),
        ("x,X,y,v\n10,11,20,1\n", "several fields that could be the x field"),
        (" \n", "is empty"),
        ("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "not a text file"),
    ],
)
def test_what_is_ambiguous_or_broken_is_named(file, text, message):
    with pytest.raises(TerraquiltError, match=message):
        rows_of(write(file, text))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_gives_the_sheet_with_the_points(tmp_path):
    rows = [["Wells", 2021], [], [None, "X", "Y", "Facies"], [None, "500025,5", " 4000060.25", "0"], []]
    rows += [[None, *row] for row in (*ROWS[1:], [1, 2, None], [1, 2, "#N/A"], [1, 2, -9999])]
    assert rows_of(workbook(tmp_path / "a.xlsx", notes=[["Drilled in May"]], wells=rows)) == ROWS
    path = workbook(tmp_path / "b.xlsx", wells=rows, springs=[["x", "y", "v"], [1, 2, 3]])
    assert rows_of(f"{path}|layername=Springs") == [[1, 2, 3]]
    with pytest.raises(TerraquiltError, match="has 2 sheets with data"):
        rows_of(path)


def test_a_damaged_workbook_is_named(tmp_path):
    workbook(path := tmp_path / "a.xlsx", wells=[["x", "y", "v"], [1, 2, 3]])
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(TerraquiltError, match="cannot be read as an Excel workbook"):
        rows_of(path)


@pytest.mark.parametrize("name", ["a.log", "a.data", "a.2021", "a.csv.bak", "a.xlsx", "a.gpkg", "a.ags", "a.las"])
@pytest.mark.parametrize("text", [CLEAN, EUROPEAN])
def test_delimited_text_is_read_whatever_its_extension(tmp_path, name, text):
    assert rows_of(write(tmp_path / name, text)) == ROWS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# by the logger\n~Version Information\n VERS. 2.0 :\n~A\n1 2\n", "is a LAS well log"),
        ("LASF\0\0\0\1", "is a LAS point cloud"),
        ("#GEFID= 1, 1, 0\n#COLUMN= 2\n#EOH=\n0.0;1.2\n", "is a GEF file"),
        ('"**PROJ"\n"*PROJ_ID"\n"1"\n\n"**HOLE"\n"*HOLE_ID"\n"B1"\n', "in AGS3.*Convert it to AGS4"),
    ],
)
@pytest.mark.parametrize("name", ["a.las", "a.txt"])
def test_formats_that_are_not_read_are_named(tmp_path, name, text, words):
    with pytest.raises(TerraquiltError, match=words):
        rows_of(write(tmp_path / name, text))


@pytest.mark.parametrize(
    ("last", "count"),
    [
        ("Max,7,8,1", 3),
        ("@SUM(1,1),7,8,1", 3),
        ("Max,3,4,1", 2),
        ("Mean:,2,3,0.5", 2),
        ("Sum,,,1", 2),
        ("Total,7,8,1", 2),
    ],
)
def test_a_last_row_is_left_out_only_if_it_sums_up_the_others(tmp_path, last, count):
    text = f"well,x,y,v\nA,1,2,0\nB,3,4,1\n{last}\n".replace(",", ";").replace("(1;1)", "(1,1)")
    assert len(read_table(write(tmp_path / "a.csv", text), "table", ["x", "y"]).places) == count


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "ods", "dbf", "gpkg"])
def test_tables_that_we_write_read_back(tmp_path, suffix):
    path = str(tmp_path / f"a.{suffix}")
    write_table(path, dict(zip(("x", "y", "facies"), np.transpose(ROWS))))
    assert rows_of(path) == ROWS


NUMBERS = st.floats(-900, 1e7).map(lambda number: round(number, 4)) | st.integers(0, 5)


@settings(max_examples=200)
@given(
    rows=st.lists(st.tuples(NUMBERS, NUMBERS, NUMBERS, st.text("ab é,;'\"1", max_size=6)), min_size=1, max_size=5),
    order=st.permutations(range(4)),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|.", ",,"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    title=st.sampled_from(["", "Wells\n", "Wells; 2021, north\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_any_table_reads_back_or_is_called_ambiguous(file, rows, order, marks, quoting, title, encoding):
    cells = [["x", "y", "v", "note"], *([*(str(n).replace(".", marks[1]) for n in row[:3]), row[3]] for row in rows)]
    text = io.StringIO()
    csv.writer(text, delimiter=marks[0], quoting=quoting).writerows([row[place] for place in order] for row in cells)
    try:
        found = rows_of(write(file, title + text.getvalue(), encoding), value_field="v")
    except TerraquiltError as error:
        assert "could be" in str(error)
        assert marks[1] == ","
    else:
        assert found == [list(row[:3]) for row in rows]


@settings(max_examples=400)
@given(st.sampled_from([text.encode() for text in (CLEAN, EUROPEAN, CLEAN.replace(",", " "))]).flatmap(mutated))
def test_damaged_bytes_give_finite_numbers_or_a_message(file, content):
    file.write_bytes(content)
    try:
        found = rows_of(file, value_field="facies")
    except TerraquiltError as error:
        assert "a.txt" in str(error)
    else:
        assert np.isfinite(found).all()
        assert 1 <= len(found) <= 6


def test_a_small_file_cannot_stand_for_a_huge_table(tmp_path):
    path = write(tmp_path / "wide.csv", "x,y,v" + "," * 20_000 + "\n" + "5,5,1\n" * 20_000)
    with pytest.raises(TerraquiltError, match="20,003 fields, which few of its rows fill"):
        read_samples(DataOptions(hard_data=path))

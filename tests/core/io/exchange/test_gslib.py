"""GSLIB files are read in the right order, whole, or not at all."""

import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from points import mutated, placed, write

from terraquilt.core import TerraquiltError
from terraquilt.core.grid import Grid
from terraquilt.core.io.exchange import gslib
from terraquilt.core.io.exchange.gslib_writer import grid_title, write_gslib

# 4 x 3 x 2 cells, each worth 100 z + 10 y + x, with y counted from the south.
BODY = "".join(f"{100 * z + 10 * y + x}\n" for z in range(2) for y in range(3) for x in range(4))
CELLS = [
    [[20, 21, 22, 23], [10, 11, 12, 13], [0, 1, 2, 3]],
    [[120, 121, 122, 123], [110, 111, 112, 113], [100, 101, 102, 103]],
]
PLAIN = Grid.plain((2, 3, 4))
PLACED = Grid((2, 3, 4), 1000, 2060, 10, 20, None, -5, 0.5)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("gslib") / "a.gslib"


@pytest.mark.parametrize(
    ("header", "grid"),
    [
        ("4 3 2\n1\nv\n", PLAIN),
        ("\n 4\t3  2 \n\n1 \nv\n", PLAIN),
        ("my grid (4x3x2)\n1\nv\n", PLAIN),
        ("SISIM Realizations\n1 4 3 2\nv\n", PLAIN),
        ("4 3 2 10 20 0.5 1000 2000 -5\n1\nv\n", PLACED),
        ("SGSIM Realizations\n1 4 3 2 1005 2010 -4.75 10 20 0.5 1\nv\n", PLACED),
        ("made in Julia\ngrid\n4 3 2\n1000.0 2000.0 -5.0\n10.0 20.0 0.5\n1\nv\n", PLACED),
    ],
)
def test_x_runs_fastest_then_y_northward_then_z_upward(file, header, grid):
    found = gslib.read_grid(write(file, header + BODY))
    assert (found.values.tolist(), found.names, found.grid) == ([CELLS], ["v"], grid)


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (lambda body: body.replace("\n", " \r\n") + "\r\n\x1a", "cp1252"),
        (lambda body: body.replace("\n", "\r"), "utf-8-sig"),
        (lambda body: body.replace("3\n", "3 "), "utf-16"),
        (lambda body: body.replace("\n", ".0D+00\n\n").rstrip(), "utf-16-le"),
    ],
)
def test_line_ends_encodings_and_fortran_numbers(file, change, encoding):
    found = gslib.read_grid(write(file, "4 3 2\n1\nporosité\n" + change(BODY), encoding))
    assert (found.values.tolist(), found.names) == ([CELLS], ["porosité"])


@pytest.mark.parametrize("code", ["-999", "-999.25", "-9999.0", "-9966699", "-1e21", "1.0E+21", "NaN", "NA"])
def test_the_usual_codes_are_missing(file, code):
    values = gslib.read_grid(write(file, f"3 1 1\n1\nv\n0\n{code}\n-600\n")).values
    np.testing.assert_array_equal(values.ravel(), [0, np.nan, -600])


def test_a_code_among_values_like_it_is_a_value_unless_it_is_named(file, caplog):
    path = write(file, "3 1 1\n1\ndepth\n-1010\n-999\n-9999\n")
    np.testing.assert_array_equal(gslib.read_grid(path).values.ravel(), [-1010, -999, np.nan])
    assert "has values near -999" in caplog.text
    np.testing.assert_array_equal(gslib.read_grid(path, missing=-999).values.ravel(), [-1010, np.nan, -9999])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "4 3 2\n1\nv\n" + BODY[2:],
            "has 23 values, but a grid of 4 × 3 × 2 with 1 variable needs 24. It ends on line 26",
        ),
        ("4 3 2\n1\nv\n" + BODY + "\n7\n8\n", "has 26 values, .* needs 24. The first one too many is on line 29"),
        ("4 3 2\n1\nv\n" + BODY * 2, "If it holds 2 realizations"),
        (
            "4 3 2\n1\nv\n" + BODY.replace("\n11\n", "\nsand\n"),
            "Line 9 .* has 'sand' where a number belongs, after 5 values",
        ),
        ("2 1 1\n1\nv\n1,5\n2,5\n", "Line 4 .* decimal points, not commas"),
        ("2 1 1\n1\nv\n1\n1_0\n", "Line 5 .* '1_0'"),
        ("2 1 1\n1\nv\n1\ninf\n", "Line 5 .* 'inf'"),
        ("2 1 1\n2\nu\nv\n1 2 3\n4\n", "Line 5 .* has 3 values, but the header names 2 variables"),
        ("2 1 1\n2\nu\n1 2\n3 4\n", "Line 4 .* must name variable 2 of 2"),
        ("2 1 1\n1\nv\n", "has 0 values"),
        ("99999 99999 99999\n1\nv\n1\n", "has 1 values"),
        ("4 -3 2\n1\nv\n", "gives the grid as 4 -3 2"),
        ("a title\n1\nv\n" + BODY, "does not give the grid's dimensions.* product must be 24"),
        ("wells\n3\nX\nY\nv\n1 2 3\n", "is a point set"),
        ("x,y,v\nA,2,3\n", "not a GSLIB file: line 2"),
        ("", "is empty"),
        ("125 105 1\n205 55 0\n", "has no GSLIB header"),
    ],
)
def test_a_wrong_file_is_never_padded_or_cut(file, text, message):
    with pytest.raises(TerraquiltError, match=message):
        gslib.read_grid(write(file, text))


def test_lines_are_counted_across_blocks(file):
    with pytest.raises(TerraquiltError, match=r"Line 700003 .* after 699999 values"):
        gslib.read_grid(write(file, "1000 700 1\n1\nv\n" + "1\r\n" * 699_999 + "?"))


def test_a_huge_grid_is_refused_before_it_is_read(file):
    with pytest.raises(TerraquiltError, match="the limit is"):
        gslib.read_grid(write(file, "50000 50000 9\n1\nv\n" + "1\n" * 4_200_000))


def test_a_zip_gives_its_only_file(tmp_path):
    path = tmp_path / "a.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("folder/a.SGEMS", "__MACOSX/._a.SGEMS", "README.txt"):
            archive.writestr(name, "4 3 2\n1\nv\n" + BODY * (name[0] == "f"))
    assert gslib.read_grid(path).values.tolist() == [CELLS]
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("b.gslib", "")
    with pytest.raises(TerraquiltError, match=r"must hold one file, but holds: folder/a\.SGEMS, b\.gslib"):
        gslib.read_grid(path)
    path.write_bytes(path.read_bytes()[:100])
    with pytest.raises(TerraquiltError, match="cannot be read"):
        gslib.read_grid(path)


@pytest.mark.parametrize("title", ["2", "Wells of 2019", "2019 06 30 survey"])
def test_a_point_set_is_hard_data(tmp_path, title):
    path = write(tmp_path / "a.dat", f"{title}\n4\nXlocation\nYlocation\nZ\nvar\n0 0 0 2\n6 3 0 -999\n")
    assert placed(path, Grid.plain((1, 4, 7))) == {(3, 0): 2}


def test_a_point_set_must_have_the_count_in_its_title(file):
    with pytest.raises(TerraquiltError, match=r"has 3 values, but its first line, 2 points, .* needs 6"):
        placed(write(file, "2\n3\nX\nY\nv\n0 0 2\n"))


@given(
    st.sampled_from([np.float32, np.float64]).flatmap(
        lambda dtype: arrays(
            dtype,
            st.tuples(*[st.integers(1, 4)] * 4),
            elements=st.floats(-(2.0**20), 2.0**100, width=8 * dtype().itemsize) | st.sampled_from([0, 1, np.nan]),
        )
    ),
    st.sampled_from([(0, 0, 1, 1), (-0.1, 4e6 + 0.3, 0.1, 1 / 3)]),
)
def test_what_is_written_reads_back_to_the_last_bit(file, values, place):
    west, south, width, height = place
    grid = Grid(values.shape[1:], west, south + values.shape[2] * height, width, height)
    names = ["a", "12", "two\nlines", ""][: len(values)]
    write_gslib(str(file), grid_title(grid), names, [values[:, :, ::-1].reshape(len(values), -1).T], -9966699)
    found = gslib.read_grid(file, missing=-9966699)
    np.testing.assert_array_equal(found.values, values)
    assert found.grid.bounds == pytest.approx(grid.bounds, abs=1e-8)
    assert found.names == ["a", "variable 12", "two lines", "variable"][: len(values)]


@settings(max_examples=400)
@given(
    st.sampled_from(
        [
            b"2 3 1 1 1 1 0 0 0\n2\nu\nv\n" + b"1 2.5\n" * 6,
            b"t\n1 2 2 1 .5 .5 .5 1 1 1 2\nv\n" + b"1\n" * 8,
            b"t\ngrid\n2 2\n0 0\n1 1\n1\nv\n1\n2\n3\n4\n",
        ]
    ).flatmap(mutated)
)
def test_damaged_bytes_give_all_their_numbers_or_a_message(file, content):
    file.write_bytes(content)
    try:
        found = gslib.read_grid(file)
    except TerraquiltError as error:
        assert "a.gslib" in str(error)
        return
    assert found.values.shape == (len(found.names), *found.grid.shape)
    assert np.isfinite(found.grid.bounds).all()
    last = content.replace(b",", b" ").replace(b"\x1a", b" ").split()[-1]
    if last.isdigit():
        assert found.values[-1, -1, 0, -1] == int(last)

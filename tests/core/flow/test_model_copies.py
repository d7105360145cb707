"""Copies of models in the many forms that MODFLOW 6 takes. Where it is at hand, it is the judge."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from aquifers import BOTTOM, NORTH, WEST, save_stack
from commands import refusal, succeeds
from flow_cases import MF6, needs_mf6
from hypothesis import given
from hypothesis import strategies as st
from rasters import load

from terraquilt.core.errors import TerraquiltError
from terraquilt.core.io.exchange.modflow.arrays import HEADER, GridData
from terraquilt.core.io.exchange.modflow.blocks import InputFile

ONTO = f"exportmodflow --input stack.tif --properties table.csv --model own --output flow {f'--mf6 {MF6}' * bool(MF6)}"
COPY = Path("flow/realization_001")


def blocks(**lines):
    return "".join(f"BEGIN {name}{' 1' * (name == 'period')}\n{text}\nEND {name}\n" for name, text in lines.items())


def dis(west=WEST):
    return blocks(
        options=f"LENGTH_UNITS meters\nXORIGIN {west}\nYORIGIN {NORTH - 20}",
        dimensions="NLAY 1\nNROW 2\nNCOL 4",
        griddata=f"DELR\nCONSTANT 10\nDELC\nCONSTANT 10\nTOP\nCONSTANT {BOTTOM + 2}\nBOTM\nCONSTANT {BOTTOM}",
    )


def npf(k="K\nCONSTANT 5", options=""):
    return blocks(options=options, griddata=f"ICELLTYPE\nCONSTANT 0\n{k}")


def names(more="", cells="m.dis"):
    return blocks(packages=f"DIS6 {cells}\nNPF6 m.npf\nIC6 m.ic\nCHD6 m.chd\n{more}")


def frame(models="GWF6 m.nam m", exchanges="", solved="m"):
    text = blocks(timing="TDIS6 m.tdis", models=models, exchanges=exchanges)
    return f"{text}BEGIN solutiongroup 1\nIMS6 m.ims {solved}\nEND solutiongroup\n"


STORAGE = "ICONVERT\nCONSTANT 0\nSS\nCONSTANT 0\nSY\nCONSTANT 0.1"


def write_model(**changes):
    """Write a model of 2 rows and 4 columns, whose western half the stack covers. A file's name has _ for its dot."""
    files = {
        "mfsim_nam": frame(),
        "m_tdis": blocks(options="TIME_UNITS days", dimensions="NPER 1", perioddata="1 1 1"),
        "m_ims": blocks(nonlinear="OUTER_DVCLOSE 1e-7", linear="INNER_DVCLOSE 1e-8\nINNER_RCLOSE 1e-6"),
        "m_nam": names(),
        "m_dis": dis(),
        "m_npf": npf(),
        "m_ic": blocks(griddata="STRT\nCONSTANT 40"),
        "m_chd": blocks(dimensions="MAXBOUND 4", period="1 1 1 41\n1 2 1 41\n1 1 4 40\n1 2 4 40"),
    }
    Path("own").mkdir()
    for name, text in (files | changes).items():
        Path("own", name.replace("_", ".")).write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    (tmp_path / "Val d'Or").mkdir()
    monkeypatch.chdir(tmp_path / "Val d'Or")
    save_stack("stack.tif", np.array([[[[0.0, 1], [0, 1]]]]))
    Path("table.csv").write_text("code,k,ss,sy\n0,2,1e-4,0.05\n1,20,1e-5,0.2\n")


def array(name):
    return np.fromfile(COPY / f"terraquilt/{name}_1.bin", offset=HEADER.size).tolist()


def assert_runs(folder=COPY):
    if MF6:
        printed = subprocess.run([MF6], cwd=folder, capture_output=True, text=True).stdout
        assert "Normal termination" in printed, printed


def record(values):
    return HEADER.pack(1, 1, 1.0, 1.0, b"K".rjust(16), len(values), 1, 1) + np.array(values, "<f8").tobytes()


@pytest.mark.parametrize(
    ("k", "files"),
    [
        ("K\nINTERNAL\n4*1.5 4*2.5", {}),
        ("k\ninternal\n1.5D0,1.5d+00, 15.0-1\t0.15Q1\n\n2*2.5\n2*25D-1 / the rest is not read", {}),
        ("K LAYERED\nINTERNAL FACTOR 0.5 IPRN 1\n3 3 3 3 99 row one\n5 5\n5 5 99", {}),
        ("K\nINTERNAL FACTOR 0\n4*1.5 5*2.5", {}),
        ("K\n# a comment\nOPEN/CLOSE 'k.txt' IPRN 0 FACTOR 1D-1", {"k_txt": "4*15\r\n4*25\r\n"}),
        ("K\nOPEN/CLOSE k.bin (BINARY)", {"k_bin": record([1.5] * 4 + [2.5] * 4)}),
        ("K  was OPEN/CLOSE old.txt\nINTERNAL  from OPEN/CLOSE old.txt\n4*1.5 4*2.5", {}),
    ],
)
def test_an_array_is_read_as_modflow_reads_it(k, files):
    write_model(m_npf=npf(k, "EXPORT_ARRAY_ASCII"), **files)
    succeeds(ONTO)
    assert array("m_k") == [2, 20, 1.5, 1.5, 2, 20, 2.5, 2.5]
    assert_runs()
    if MF6:
        assert_runs("own")
        np.testing.assert_allclose(np.loadtxt("own/m-npf.k.l1.txt").ravel(), [1.5] * 4 + [2.5] * 4)


@given(
    st.lists(
        st.tuples(st.integers(1, 4), st.floats(1e-99, 1e99), st.sampled_from("ED"), st.sampled_from(" ,\n")), min_size=1
    )
)
def test_any_list_of_numbers_is_read_back(tmp_path_factory, runs):
    folder = tmp_path_factory.getbasetemp()
    text = "".join(f"{f'{n}*' * (n > 1)}{value:.17E}{gap}".replace("E", letter) for n, value, letter, gap in runs)
    (folder / "any.npf").write_text(npf(f"K\nINTERNAL\n{text}"))
    expected = [value for count, value, *_ in runs for _ in range(count)]
    assert GridData(InputFile(folder, "any.npf")).read("K", (1, len(expected))).ravel().tolist() == expected


@given(
    st.lists(
        st.sampled_from(
            [
                "K",
                "LAYERED",
                "INTERNAL",
                "CONSTANT",
                "OPEN/CLOSE",
                "FACTOR",
                "(BINARY)",
                "any.npf",
                "END",
                "\n",
                "2*",
                "9*1",
                "1.5",
                "'",
                ",",
            ]
        ),
        max_size=12,
    )
)
def test_a_damaged_array_is_read_or_refused(tmp_path_factory, words):
    folder = tmp_path_factory.getbasetemp()
    (folder / "any.npf").write_text(npf("K\n" + " ".join(words)))
    try:
        assert GridData(InputFile(folder, "any.npf")).read("K", (2, 2)).shape == (2, 2)
    except TerraquiltError as error:
        assert "cannot be read" in str(error)


def test_blocks_that_lie_in_other_files_are_followed():
    write_model(
        m_nam=blocks(packages="OPEN/CLOSE packages.txt"),
        packages_txt="DIS6 m.dis\nNPF6 m.npf\nIC6 m.ic\nCHD6 m.chd\n",
        m_dis=blocks(options="OPEN/CLOSE place.txt", dimensions="open/close size.txt")
        + dis()[dis().index("BEGIN grid") :],
        place_txt=f"XORIGIN {WEST / 1e5}D5\nYORIGIN {NORTH - 20}\n",
        size_txt="NLAY 1\nNROW 2\nNCOL 4\n",
        m_npf=npf("K\nCONSTANT 5\nK33\nCONSTANT 0.1", "OPEN/CLOSE flow.txt") + "Notes: TS6 FILEIN none.ts\n",
        flow_txt="K33OVERK\n",
        m_chd=blocks(options="OPEN/CLOSE chd.txt", dimensions="MAXBOUND 2", period="1 1 1 tide\n1 1 4 40"),
        chd_txt="TS6 FILEIN ../tide.ts\n",
    )
    Path("tide.ts").write_text(blocks(attributes="NAME tide\nMETHOD stepwise", timeseries="0 41\n1 41"))
    assert_runs("own")
    succeeds(ONTO)
    Path("tide.ts").unlink()
    assert array("m_k33") == [1, 1, 0.1, 0.1] * 2
    assert_runs()


def test_models_that_share_their_packages_get_their_own():
    save_stack("stack.tif", np.repeat([0.0, 1], 4) * np.ones((1, 1, 2, 1)))
    write_model(
        mfsim_nam=frame("GWF6 m.nam west\nGWF6 e.nam east", solved="west east"),
        m_nam=names("STO6 m.sto"),
        e_nam=names("STO6 m.sto", "e.dis"),
        e_dis=dis(WEST + 40),
        m_sto=blocks(griddata=STORAGE),
    )
    succeeds(ONTO)
    for model, k, sy in (("m", 2, 0.05), ("e", 20, 0.2)):
        packages = InputFile(COPY, f"{model}.nam").settings("PACKAGES")
        found = [
            GridData(InputFile(COPY, packages[kind][0])).read(name, (1, 2, 4))
            for kind, name in (("NPF6", "K"), ("STO6", "SY"))
        ]
        np.testing.assert_allclose(found, np.reshape([k, sy], (2, 1, 1, 1)) * np.ones((1, 2, 4)))
    assert_runs()


def test_a_model_with_an_exchange_with_itself_gets_no_k22():
    exchange = blocks(dimensions="NEXG 1", exchangedata="1 1 2 1 2 3 1 5 5 10")
    write_model(mfsim_nam=frame(exchanges="GWF6-GWF6 m.exg m m"), m_exg=exchange)
    succeeds(ONTO)
    assert "K22" not in (COPY / "m.npf").read_text()
    assert_runs()


def test_beside_subsidence_the_specific_storage_stays_0(capsys):
    subsidence = blocks(
        options="HEAD_BASED", dimensions="NINTERBEDS 0", griddata="CG_SKE_CR\nCONSTANT 1e-5\nCG_THETA\nCONSTANT 0.2"
    )
    write_model(
        m_nam=names("STO6 m.sto\nCSUB6 m.csub"), m_sto=blocks(griddata=STORAGE, period="TRANSIENT"), m_csub=subsidence
    )
    succeeds(ONTO)
    assert "(CSUB)" in capsys.readouterr().err and array("m_sy") == [0.05, 0.2, 0.1, 0.1] * 2
    assert not GridData(InputFile(COPY, "m.sto")).read("SS", (1, 2, 4)).any()
    assert_runs()


def test_properties_that_change_in_time_are_pointed_out(capsys):
    write_model(
        m_nam=names("STO6 m.sto"),
        m_npf=npf(options="TVK6 FILEIN m.tvk"),
        m_tvk=blocks(period="1 1 2 K 3"),
        m_sto=blocks(options="TVS6 FILEIN m.tvs", griddata=STORAGE),
        m_tvs=blocks(period="1 1 2 SY 0.3"),
    )
    succeeds(ONTO)
    said = capsys.readouterr().err
    assert "(TVK)" in said and "(TVS)" in said


def test_an_array_in_netcdf_is_refused_where_cells_would_keep_it(capsys):
    write_model(m_npf=npf("K NETCDF"))
    assert "takes K from a NetCDF file" in refusal(ONTO, capsys)
    save_stack("stack.tif", np.ones((1, 1, 2, 4)))
    succeeds(ONTO)
    assert array("m_k") == [20] * 8


def test_a_stated_unit_is_converted_to_the_models(capsys):
    write_model()
    Path("table.csv").write_text("code,k (m/s)\n0,1e-5\n1,1e-4\n")
    assert "counts in days, not in seconds" in refusal(f"{ONTO} --time-unit seconds", capsys)
    succeeds(ONTO)
    assert array("m_k") == pytest.approx([0.864, 8.64, 5, 5] * 2)
    Path("own/m.tdis").write_text(blocks(dimensions="NPER 1", perioddata="1 1 1"))
    succeeds(f"{ONTO} --output unstated")
    assert "in m/s, but your model states no unit of time" in capsys.readouterr().err


@needs_mf6
def test_modflow_checks_the_first_copy(capsys, monkeypatch):
    write_model()
    monkeypatch.setattr("terraquilt.core.io.exchange.modflow.user_model.layer_files", lambda *_: ["K", "CONSTANT -1"])
    assert "takes your model, but not its copy" in refusal(ONTO, capsys)


@needs_mf6
def test_the_heads_of_a_model_without_output_control_are_written_and_compared(capsys):
    write_model()
    Path("seen.csv").write_text(f"x,y,head\n{WEST + 25},{NORTH - 5},40\n")
    succeeds(f"{ONTO} --heads heads.tif --observations seen.csv --residuals residuals.csv")
    resistances = np.array([1 / 2 + 1 / 20, 1 / 20 + 1 / 5, 2 / 5])
    heads = 41 - resistances.cumsum() / resistances.sum()
    np.testing.assert_allclose(load("heads.tif")[0], [[41, heads[0]]] * 2, atol=1e-5)
    assert float(Path("residuals.csv").read_text().splitlines()[1].split(",")[4]) == pytest.approx(heads[1] - 40)


@needs_mf6
def test_heads_of_a_model_whose_own_solver_is_too_lax_are_not_written(capsys):
    lax = blocks(nonlinear="OUTER_DVCLOSE 10", linear="INNER_MAXIMUM 1\nINNER_DVCLOSE 10\nINNER_RCLOSE 1000")
    write_model(m_ims=lax, m_ic=blocks(griddata="STRT\nCONSTANT 35"))
    with pytest.raises(AssertionError):
        succeeds(f"{ONTO} --heads heads.tif")
    assert "inflow and outflow differ by" in capsys.readouterr().err
    assert (COPY / "m.lst").exists() and not Path("heads.tif").exists()


@needs_mf6
def test_the_last_heads_are_saved_beside_what_the_output_control_asks_for():
    fall = "BEGIN period 2\n1 1 1 43\n1 2 1 43\nEND period\n"
    write_model(
        m_nam=names("OC6 m.oc"),
        m_tdis=blocks(dimensions="NPER 2", perioddata="1 1 1\n1 3 1"),
        m_oc=blocks(options="head fileout first.hds", period="SAVE HEAD FIRST\nPRINT BUDGET ALL"),
        m_chd=blocks(dimensions="MAXBOUND 4", period="1 1 1 41\n1 1 4 40") + fall.replace("END", "1 1 4 40\nEND"),
    )
    succeeds(f"{ONTO} --heads heads.tif")
    assert load("heads.tif")[0, :, 0].tolist() == [43, 43]
    assert (COPY / "first.hds").stat().st_size == 3 * (HEADER.size + 8 * 8)

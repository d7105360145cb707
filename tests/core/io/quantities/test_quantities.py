"""Units and references, wherever a table states them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from points import write

from terraquilt.core import TerraquiltError
from terraquilt.core.io.quantities.labels import read_name, read_qualifier, stem
from terraquilt.core.io.quantities.references import VerticalReference
from terraquilt.core.io.quantities.units import ANGLE, FLOW, FRACTION, LENGTH, PER_LENGTH, VELOCITY, UnitSystem
from terraquilt.core.io.raster.header import Header
from terraquilt.core.io.stated.field_units import read_quantity
from terraquilt.core.io.stated.qualifiers import stated
from terraquilt.core.io.tables.delimited import parse_text
from terraquilt.core.io.tables.properties import read_properties

METRES_AND_DAYS = UnitSystem(1, 86_400)


def table_of(text):
    return parse_text(text.replace("|", "\n"), "table", {"code", "k", "rate", "top"})


def named(name):
    return table_of(f'code,"{name}"|1,1')


@pytest.mark.parametrize(
    ("dimension", "names", "value"),
    [
        (
            LENGTH,
            "top (ft)|TOPFT|TopFeet|top_ft_bgs|top [US survey foot]|top in feet|ft_top|depthfromft|top (')|top/ft",
            0.3048,
        ),
        (LENGTH, "top (yd)|top_yards", 0.9144),
        (LENGTH, "top (in)|top_in|top (inches)", 0.0254),
        (LENGTH, "top (cm-mv)|top_cm|top (centimètres)", 0.01),
        (LENGTH, "top (dm)", 0.1),
        (LENGTH, "top (fathoms)", 1.8288),
        (LENGTH, "top|top in m|top in NAVD88|depthtotop|top (mbgl)", 1),
        (VELOCITY, "k (m/s)|K [m s-1]|k (m·s⁻¹)|k_m_s|k_ms|k_mps|k (m/sec)|k (metres per second)|K m/s", 86_400),
        (VELOCITY, "k (cm/s)|k33_cm_s", 864),
        (VELOCITY, "k (ft/day)|kh_ft_d|k_fpd", 0.3048),
        (VELOCITY, "k (gpd/ft²)|k_gpd_ft2", 0.040746),
        (VELOCITY, "k (10^-5 m/s)|k (x1e-5 m/s)|k (×10⁻⁵ m/s)", 0.864),
        (VELOCITY, "k (µm/s)", 0.0864),
        (VELOCITY, "log10 k (m/d)|k (lg m/d)", 10),
        (VELOCITY, "recharge (mm/a)|recharge_mm_yr|recharge (mm per year)", 0.001 / 365.25),
        (VELOCITY, "recharge (in/yr)", 0.0254 / 365.25),
        (FLOW, "rate (L/s)|q_l_s|rate_lps", 86.4),
        (FLOW, "rate (m³/h)|rate_m3_h|rate (m3 h-1)|rate (cubic metres per hour)", 24),
        (FLOW, "rate (gpm)|rate (gal/min)", 5.450993),
        (FLOW, "rate (ML/d)", 1000),
        (PER_LENGTH, "ss (1/ft)|ss_per_ft|Ss (ft-1)|ss_1_ft", 1 / 0.3048),
        (FRACTION, "sy (%)|sy_pct", 0.01),
        (FRACTION, "sy (-)", 1),
        (ANGLE, "dip (rad)", 57.29578),
        (ANGLE, "azimuth_gon", 0.9),
    ],
)
def test_a_unit_in_a_name_is_converted_without_a_warning(dimension, names, value, caplog):
    for name in names.split("|"):
        assert read_quantity(named(name), 1, dimension, METRES_AND_DAYS) == pytest.approx([value], 1e-5), name
    assert "WARNING" not in caplog.text


@pytest.mark.parametrize(
    ("names", "reference", "datum"),
    [
        ("top (m NAP)|TOPNAP|top_mNAP|top (m+NAP)|top (m t.o.v. NAP)", VerticalReference.ABOVE_DATUM, "NAP"),
        ("top (m ü. NN)|top [müNN]|top (m NHN)", VerticalReference.ABOVE_DATUM, "NHN"),
        ("top (ft NAVD 88)|top_ft_navd88|top (NAVD 1988)", VerticalReference.ABOVE_DATUM, "NAVD88"),
        (
            "top (m AOD)|top_mOD|top (m a.s.l.)|top (mRL)|top (msnm)|top (m above sea level)",
            VerticalReference.ABOVE_DATUM,
            "",
        ),
        ("top (mbsl)|top_TVDSS|top (m below MSL)", VerticalReference.BELOW_DATUM, ""),
        ("top (m b.g.l.)|top (ft below land surface)|top (m u. GOK)|top (m-mv)", VerticalReference.BELOW_GROUND, ""),
        ("top (m bTOC)|top (ft below KB)", VerticalReference.BELOW_CASING, ""),
        ("top (m agl)", VerticalReference.ABOVE_GROUND, ""),
    ],
)
def test_a_reference_in_a_name_is_read(names, reference, datum, caplog):
    for name in names.split("|"):
        said = stated(named(name), 1)
        assert (said.reference, said.datum, stem(name)) == (reference, datum, "top"), name
    assert "WARNING" not in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "code,k|-,cm/s|1,1|2,2",
        "code,k,k_unit|1,1,cm/s|2,0.02,m/s",
        "code,k,Units of K|1,1,cm/s|2,2,cm/sec",
        "code,k,uom|1,1,cm/s|2,1728,m/d",
        "code,k (cm/s),unit|1,1,Alluvium|2,2,Till",
    ],
)
def test_a_unit_in_a_row_or_in_a_field_beside_it_counts(text):
    assert read_quantity(table_of(text), 1, VELOCITY, METRES_AND_DAYS, is_main=True) == pytest.approx([864, 1728])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("code,k (m/s),k_unit|1,1,m/d", "both m/s and m/d"),
        ("code,k (m2/d)|1,1", "is in m2/d"),
        ("code,k (mD)|1,1", "is in millidarcy"),
        ("code,k (rods/s)|1,1", "unit"),
        ("code,k (1000 m/d)|1,1", "not understood"),
        ("code,k,k_unit|1,1,m/d|2,1,fast", "'fast' on line 3"),
        ("code,k,k_unit|1,1,m/d|2,1,m/s|3,1,", "none on line 4"),
        ("code,k (log m/s)|1,1", "log10 or ln"),
    ],
)
def test_a_unit_that_cannot_be_used_stops_the_run(text, words):
    with pytest.raises(TerraquiltError, match=words):
        read_quantity(table_of(text), 1, VELOCITY, METRES_AND_DAYS)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("code,top (rods)|1,1", "rods"),
        ("code,top_varas|1,1", "varas"),
        ("code,TOPVARAS|1,1", "varas"),
        ("code,yd_top|1,1", "yd"),
        ("code,top (‰)|1,1", "‰"),
        ("code,top (m below water table)|1,1", "table"),
        ("code,top (0.1 m)|1,1", "0 1"),
        ("code,top,top_datum|1,1,site peg", "site peg"),
        ("code,top,units|1,1,chains", "chains"),
    ],
)
def test_a_qualifier_that_is_not_understood_is_named_once(text, word, caplog):
    table = table_of(text)
    for _ in range(2):
        assert read_quantity(table, 1, LENGTH, METRES_AND_DAYS, is_main=True) == [1]
    assert len(caplog.records) == 1 and f"{word}'" in caplog.text


@pytest.mark.parametrize(
    ("system", "unit", "k", "ss"), [(METRES_AND_DAYS, "m/d", 0.6096, 1e-4), (None, "ft/d", 2, 0.3048e-4)]
)
def test_the_properties_of_one_table_get_one_unit(tmp_path, system, unit, k, ss):
    path = write(tmp_path / "k.csv", "code,Kh (ft/d),Kv (ft/h),Ss (1/m),Sy (%)\n0,2,0.01,1e-4,20\n")
    found = read_properties(path, Header(categorical=True, classes=(0,)), "stack", system)
    assert found.unit == unit
    assert [found.values[name][0] for name in ("k", "k33", "ss", "sy")] == pytest.approx([k, 0.12 * k, ss, 0.2])


SIZES = {"m": 1, "ft": 0.3048, "cm": 0.01, "mm": 0.001, "km": 1000, "s": 1, "min": 60, "h": 3600, "d": 86_400}


@given(
    length=st.sampled_from(list(SIZES)[:5]),
    time=st.sampled_from(list(SIZES)[5:]),
    form=st.sampled_from(["k ({}/{})", "k [{} / {}]", "k ({} {}-1)", "k ({}.{}^-1)", "k_{}_{}", "K {} per {}"]),
    case=st.sampled_from([str, str.upper]),
)
def test_any_length_over_any_time_is_a_conductivity(length, time, form, case):
    name = case(form.format(length, time))
    assert stem(name) == "k"
    assert stated(named(name), 1, VELOCITY).size == pytest.approx(SIZES[length] / SIZES[time])


PIECES = st.sampled_from(
    [*SIZES, *"()[]/_ .-^%°13", "per", "in", "below", "NAP", "log", "10", "e", "top", "cubic", "gpm"]
)


@settings(max_examples=300)
@given(
    st.lists(PIECES | st.text(max_size=2), max_size=12).map("".join), st.sampled_from([LENGTH, VELOCITY, PER_LENGTH])
)
def test_any_label_gives_a_finite_unit_or_none(text, dimension):
    assert stem(text).isalnum() or not stem(text)
    for label in (*read_name(text, dimension), read_qualifier(text, dimension)):
        assert label.unit is None or 0 < label.unit.size < np.inf

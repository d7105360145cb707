"""Units of length, time and what is made of them, as people spell them. A unit's size is in metres and seconds."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

FOOT = 0.3048
DAY = 86_400.0
YEAR = 365.25 * DAY
_GALLON = 3.785411784e-3  # of the United States
_SAME = 1e-5  # the survey foot is 2e-6 longer than the foot, and files rarely say which they mean


class Dimension(NamedTuple):
    """The powers of length, time and angle in a quantity."""

    length: int = 0
    time: int = 0
    angle: int = 0


LENGTH = Dimension(length=1)  # depths, elevations, heads and positions
TIME = Dimension(time=1)
ANGLE = Dimension(angle=1)  # whose sizes are in degrees
FRACTION = Dimension()  # porosity and specific yield
VELOCITY = Dimension(length=1, time=-1)  # conductivity and recharge
TRANSMISSIVITY = Dimension(length=2, time=-1)  # and conductance
FLOW = Dimension(length=3, time=-1)
PER_LENGTH = Dimension(length=-1)  # specific storage
_AREA, _VOLUME = Dimension(length=2), Dimension(length=3)
EXAMPLES = {
    LENGTH: "m or ft",
    TIME: "days or years",
    ANGLE: "degrees",
    FRACTION: "% or -",
    VELOCITY: "m/s or m/d",
    TRANSMISSIVITY: "m2/d",
    FLOW: "m3/d or L/s",
    PER_LENGTH: "1/m",
}

_METRE = r"(?:met(?:er|re|ro|ri)s?|mètres?|metern)"
_SIMPLE = {
    rf"m|mtrs?|{_METRE}|м": (1.0, LENGTH),
    r"f|ft|feet|foot|ftus|usft|ift|pieds?|pies|fuss": (FOOT, LENGTH),
    rf"dm|d[eé][cz]i{_METRE}": (0.1, LENGTH),
    rf"cm|[cz]enti{_METRE}|см": (0.01, LENGTH),
    rf"mm|milli{_METRE}": (0.001, LENGTH),
    rf"[uμ]m|microns?|micro{_METRE}": (1e-6, LENGTH),
    rf"km|kilo{_METRE}|км": (1000.0, LENGTH),
    r"in|inch|inches": (0.0254, LENGTH),
    r"yds?|yards?": (3 * FOOT, LENGTH),
    r"fathoms?|ftm": (6 * FOOT, LENGTH),
    r"mi|miles?": (5280 * FOOT, LENGTH),
    r"ha|hectares?": (1e4, _AREA),
    r"ac|acres?": (43_560 * FOOT**2, _AREA),
    r"(?:milli)?darc(?:y|ys|ies)": (9.869233e-13, _AREA),  # only ever named: a permeability is no conductivity
    r"l|lit(?:er|re)s?": (1e-3, _VOLUME),
    r"kl|cbm": (1.0, _VOLUME),
    r"megalit(?:er|re)s?": (1e3, _VOLUME),
    r"gal|usgal|gallons?": (_GALLON, _VOLUME),
    r"igal": (4.54609e-3, _VOLUME),
    r"mgal": (1e6 * _GALLON, _VOLUME),
    r"s|secs?|seconds?": (1.0, TIME),
    r"mins?|minutes?": (60.0, TIME),
    r"h|hrs?|hours?|uur": (3600.0, TIME),
    r"d|days?|dag|tag|jours?|d[ií]as?": (DAY, TIME),
    r"wk|weeks?": (7 * DAY, TIME),
    r"mo|months?": (YEAR / 12, TIME),
    r"a|y|yrs?|years?|an|annum|jahr|jaar|años?": (YEAR, TIME),
    r"°|deg|degs|degrees?|degrés?|grados": (1.0, ANGLE),
    r"rad|radians?": (180 / math.pi, ANGLE),
    r"gons?|gradians?": (0.9, ANGLE),
    r"%|pct|percent": (0.01, FRACTION),
    r"fraction|frac|dimensionless|unitless": (1.0, FRACTION),
}
_ANY_SIMPLE = re.compile("|".join(f"({spelling})" for spelling in _SIMPLE))
_ABBREVIATIONS = {
    "gpm": "gal / min",
    "usgpm": "gal / min",
    "igpm": "igal / min",
    "gpd": "gal / d",
    "gph": "gal / h",
    "mgd": "mgal / d",
    "cfs": "ft 3 / s",
    "cfd": "ft 3 / d",
    "cumec": "m 3 / s",
    "cumecs": "m 3 / s",
    "cmd": "m 3 / d",
    "cmh": "m 3 / h",
    "lpm": "l / min",
    "af": "acre ft",
    "afy": "acre ft / yr",
}
_RUN_TOGETHER = re.compile(r"(mm|cm|m|ft|f|l)(?:p|per)?(s|sec|min|h|hr|d|day|yr|year)|(mm)(a|y)")
POWERS = {"square": 2, "sq": 2, "cubic": 3, "cu": 3}
_DIVIDES = ("/", "per", "pro", "par", "por")
_LENGTH_NAMES = {
    1.0: "metres",
    FOOT: "feet",
    0.1: "decimetres",
    0.01: "centimetres",
    0.001: "millimetres",
    1e-6: "micrometres",
    1000.0: "kilometres",
    0.0254: "inches",
    3 * FOOT: "yards",
    6 * FOOT: "fathoms",
}
_LENGTH_SYMBOLS = {"metres": "m", "feet": "ft", "centimetres": "cm", "millimetres": "mm", "inches": "in"}
_TIME_NAMES = {
    1.0: "seconds",
    60.0: "minutes",
    3600.0: "hours",
    DAY: "days",
    7 * DAY: "weeks",
    YEAR / 12: "months",
    YEAR: "years",
}
_TIME_SYMBOLS = _TIME_NAMES | {1.0: "s", 60.0: "min", 3600.0: "h", DAY: "d", YEAR: "yr"}


class UnitSystem(NamedTuple):
    """The metres and the seconds in which a model or a grid counts. None where nothing says."""

    length: float | None = None
    time: float | None = None

    def or_else(self, other: "UnitSystem") -> "UnitSystem":
        """Return this system, with what it leaves open taken from `other`."""
        return UnitSystem(self.length or other.length, self.time or other.time)

    def size(self, dimension: Dimension) -> float:
        """Return the size of its unit of `dimension`, with metres and seconds for what it leaves open."""
        return float((self.length or 1) ** dimension.length * (self.time or 1) ** dimension.time)

    def symbol(self, dimension: Dimension) -> str:
        """Spell its unit of `dimension` so that it can be read again, as in "m/d"."""
        length, time = _LENGTH_SYMBOLS.get(length_name(self.length or 1)), _TIME_SYMBOLS.get(self.time or 1)
        above = f"{length or length_name(self.length or 1)}{abs(dimension.length)}".removesuffix("1")
        if dimension.length < 0:
            return f"1/{above}"
        return f"{above}/{time}" if dimension.time < 0 else above if dimension.length else time or ""

    def text(self, dimension: Dimension) -> str:
        """Name the units that `dimension` is made of, as in "metres and days"."""
        length, time = length_name(self.length or 1), _TIME_NAMES.get(self.time or 1, f"units of {self.time} s")
        parts = [name for name, power in zip((length, time, "degrees"), dimension, strict=True) if power]
        return " and ".join(parts) or "fractions"


class Unit(NamedTuple):
    """A unit as it was stated."""

    size: float
    dimension: Dimension
    text: str
    system: UnitSystem  # the first length and the first time in it


def length_name(size: float) -> str:
    """Name a unit of length for a message."""
    return next((name for own, name in _LENGTH_NAMES.items() if ratio(size, own) == 1), f"units of {size:g} m")


def is_metric(size: float | np.ndarray) -> bool:
    """Whether each unit is a metre times a power of ten. Beside such depths, elevations are in metres."""
    return bool(np.allclose(np.log10(size), np.log10(size).round()))


def ratio(size: float | np.ndarray | None, target: float | None) -> float | np.ndarray:
    """Return the factor from one unit to `target`: 1 if either is unknown, or between the two kinds of foot."""
    if size is None or target is None:
        return 1.0
    factor = size / target
    return np.where(np.isnan(factor) | (abs(factor - 1) < _SAME), 1.0, factor)[()]


def simple_unit(word: str) -> tuple[float, Dimension] | None:
    """Return the size and the dimension of a unit of one word, in lower case."""
    found = _ANY_SIMPLE.fullmatch(word)
    return None if found is None else list(_SIMPLE.values())[(found.lastindex or 1) - 1]


def spelled_out(word: str, dimension: Dimension | None) -> list[str]:
    """Return the words of an abbreviation such as "gpm" or "mps". Only a rate has them: a depth's "ms" is none."""
    if (dimension is not None and dimension.time >= 0) or simple_unit(word):
        return [word]
    if word == "cms" and dimension == FLOW:
        return ["m", "3", "/", "s"]
    if word == "md":  # as likely as metres a day, so the reader must ask
        return ["millidarcy"]
    if word in _ABBREVIATIONS:
        return _ABBREVIATIONS[word].split()
    found = _RUN_TOGETHER.fullmatch(word)
    return ["ft" if part == "f" else part for part in found.groups() if part] if found else [word]


def leading_unit(words: Sequence[str], dimension: Dimension | None) -> tuple[Unit | None, int]:
    """Return the unit that `words` start with, and how many of them spell it.

    A field's name cannot hold a stroke, so "m3_d" is read as m3/d where that gives the `dimension` that is wanted.
    """
    factors: list[tuple[float, Dimension, int]] = []
    sign, power, used, is_explicit = 1, 1, 0, False
    for place, word in enumerate(words):
        if simple := simple_unit(word):
            factors.append((*simple, sign * power))
            power, used = 1, place + 1
        elif word in _DIVIDES or (word == "1" and not place):
            sign, is_explicit = -1, True
        elif word in POWERS:
            power = POWERS[word]
        elif factors and used == place and re.fullmatch(r"-[123]|[23]", word):
            factors[-1] = (*factors[-1][:2], factors[-1][2] * int(word))
            used, is_explicit = place + 1, is_explicit or word.startswith("-")
        else:
            break
    if not factors:
        return None, 0
    text = re.sub(r" ?/ ?| (?=-?\d)", lambda found: found[0].strip(), " ".join(words[:used]))
    unit = _product(factors, text)
    if unit.dimension != dimension and not is_explicit:
        divided = _product([factors[0], *((size, own, -power) for size, own, power in factors[1:])], text)
        in_time = _product([(size, own, -power if own == TIME else power) for size, own, power in factors], text)
        for other in (in_time, divided):
            unit = other._replace(text=text.replace(" ", "/")) if other.dimension == dimension else unit
    return unit, used


def _product(factors: list[tuple[float, Dimension, int]], text: str) -> Unit:
    size = math.prod(own**power for own, _, power in factors)
    dimension = Dimension(*(sum(own[axis] * power for _, own, power in factors) for axis in range(3)))
    length, time = (next((own for own, kind, _ in factors if kind == wanted), None) for wanted in (LENGTH, TIME))
    return Unit(size, dimension, text, UnitSystem(length, time))

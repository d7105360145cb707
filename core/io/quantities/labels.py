"""Read a label, such as a field's name or a band's unit, into its unit, its reference and what is not understood."""

import functools
import re
import unicodedata
from typing import NamedTuple

from .references import VerticalReference, find_reference
from .units import (
    ANGLE,
    FRACTION,
    LENGTH,
    PER_LENGTH,
    POWERS,
    TIME,
    VELOCITY,
    Dimension,
    Unit,
    leading_unit,
    simple_unit,
    spelled_out,
)

LONGEST_LABEL = 200  # characters; a longer cell is no label, and would make the search for a unit slow
_LONGEST_QUALIFIER = 8  # words, as in "in feet below the land surface datum"


def word_set(words: str) -> frozenset[str]:
    """Return the words of a list that is written with blanks between them."""
    return frozenset(words.split())


HEIGHT_WORDS = word_set("elevation elevations elev el z rl altitude alt cote cota kote höhe hoehe hoogte quota niveau")
DEPTH_WORDS = word_set("depth depths dept md tvd tiefe teufe profondeur profundidad diepte profondità")
# Words that say which quantity a field holds. An unknown word after one of these may qualify it.
QUANTITY_WORDS = (HEIGHT_WORDS | DEPTH_WORDS) | word_set(
    "from to top bottom bot base start end upper lower von bis van tot thickness thick length height level "
    "collar ground surface gl gok mv maaiveld kb dem td x y east north easting northing lon long lat "
    "longitude latitude dip plunge inclination incl inc azimuth azim azi az bearing head wl rate q recharge "
    "k kh kv kx kz hk vk kf conductivity ss storage sy yield porosity distance"
)
# Words that change nothing about a number.
_IDLE_WORDS = (QUANTITY_WORDS - {"kb"}) | word_set(
    "in of the at and value values us survey international intl decimal dd dec approx mean avg average "
    "hole borehole well bore bh dh loca geol lith litho lithology interval layer bed strata stratum unit "
    "sample samp mid measured total final max min land water static coord coords coordinate point location "
    "loc pos position angle grid true hydraulic horizontal vertical sat saturated specific pumping va h v wert"
)
_SUFFIX = r"(?:asl|a?msl|bg[ls]|bls|ahd|aod|nap|taw|nhn|ngf|navd|ngvd)"
_RUN_TOGETHER = re.compile(  # as in DEPTHFROMFT. TOM is no bottom in metres.
    r"\b(\w*?(?:depth|from|elevation|elev|top|base|bottom|thickness|level|easting|northing|to(?!m\b))|rl|gl|[xyz])"
    rf"(?=(?:(?:[ckm]?m|ft|feet|met(?:er|re)s?)(?:{_SUFFIX}|od)?|{_SUFFIX})\b)"
)
_STARTS_AS_AN_END = re.compile(r"(?:top|bottom|base|from|depth|elevation|elev)(\w*)")
_IDLE_RUN = re.compile(f"(?:{'|'.join(word for word in sorted(_IDLE_WORDS) if len(word) > 1)}|s$){{0,4}}")
_MARKS = {"'": "ft", "\u2032": "ft", "\u2019": "ft", '"': "in", "''": "in", "\u2032\u2032": "in"}
_PLAINLY_A_UNIT = re.compile(r"(in )?([ckm]?m|ft|feet|\w*met(er|re)s?|deg|degrees|(m|ft)\w{2,4})\b")
_OF_ONE_WORD = (LENGTH, TIME, ANGLE, FRACTION)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_SCALE = re.compile(r"(?:[x×*]\s*)?(?<![\d.])(?:1e|10\s*(?:\^|\*\*)?\s*)-0?(\d\d?)\b", re.IGNORECASE)
_LOGARITHM = re.compile(r"\b(log 10|lg|ln|log)\b")


class Label(NamedTuple):
    """What a text says of the numbers that it labels."""

    unit: Unit | None = None  # of any dimension: the reader checks it
    reference: VerticalReference | None = None
    datum: str = ""
    has_direction: bool = False
    logarithm: str = ""  # "log10", "ln", or "log" where the base is not said
    unknown: tuple[str, ...] = ()  # the words that may qualify the numbers, and are not understood


def label_words(text: str) -> list[str]:
    """Return the words, numbers and signs of a label, in lower case: "K_m3/d" has k, m, 3, / and d."""
    text = unicodedata.normalize("NFKC", text[:LONGEST_LABEL]).replace("\u2212", "-")
    text = re.sub(r"(?<![^\W_])mD(?![^\W_])", "millidarcy", text)
    text = re.sub(r"(?<![^\W_])M[Ll](?=[/_ ]\w)", "megalitre", text)
    text = re.sub(r"(?<=[a-zü])(?=[A-Z])", " ", text).casefold()
    words = re.findall(r"[^\W\d_]+|(?<=[a-z^*])-[123](?!\d)|\d+|[/%°]", text)
    return _RUN_TOGETHER.sub(r"\1 ", " ".join(words)).split()


@functools.lru_cache(4096)
def read_qualifier(text: str, dimension: Dimension) -> Label:
    """Read a text that only qualifies numbers: what stands in brackets, in a row of units, or as a band's unit."""
    scale = _SCALE.search(text := unicodedata.normalize("NFKC", text[:LONGEST_LABEL]).replace("\u2212", "-"))
    words = label_words(_SCALE.sub(" ", _MARKS.get(text.strip(), text) if dimension == LENGTH else text, 1))
    label, rest = _read(words, dimension, in_name=False)
    unknown = [word for word in rest if word not in _IDLE_WORDS]
    if not words and not scale and text.strip(" -\u2013\u2014:.?*#()[]"):
        unknown.append(text.strip())
    if scale and label.unit:
        unit = label.unit._replace(size=label.unit.size / 10 ** int(scale[1]), text=text.strip())
        label = label._replace(unit=unit)
    elif scale:
        unknown.append(scale[0])
    return label._replace(unknown=tuple(unknown))


@functools.lru_cache(4096)
def read_name(name: str, dimension: Dimension) -> tuple[Label, ...]:
    """Read a field's name: first the name itself, and then each of its brackets."""
    name = name[:LONGEST_LABEL]
    label, rest = _read(label_words(_BRACKETS.sub(" ", name)), dimension, in_name=True)
    unknown = _unknown_in_name(rest, dimension)
    brackets = (read_qualifier(text, dimension) for text in _BRACKETS.findall(name))
    return label._replace(unknown=tuple(unknown)), *brackets


def _unknown_in_name(words: list[str], dimension: Dimension) -> list[str]:
    """Return the words that may qualify a quantity. Those before it say whose it is, as in DH_From, unless units."""
    unknown, is_after = [], False
    for word in words:
        run_on = None if word in QUANTITY_WORDS else _STARTS_AS_AN_END.fullmatch(word)
        if run_on and not _IDLE_RUN.fullmatch(run_on[1]):
            unknown.append(run_on[1])
        elif not run_on and word not in _IDLE_WORDS and not word.isdecimal() and (word != "/" or dimension.time):
            simple = simple_unit(word) if len(word) > 1 else None
            if is_after or (simple and simple[1] == dimension):
                unknown.append(word)
        is_after = is_after or bool(run_on) or word in QUANTITY_WORDS
    return unknown


@functools.lru_cache(4096)
def stem(name: str) -> str:
    """Return a field's name without its unit, reference and punctuation: "Top_m_AOD" is "top"."""
    name = name[:LONGEST_LABEL].strip()
    words = label_words(re.sub(r"[(\[].*[)\]]$", "", name))
    for start in range(max(len(words) - _LONGEST_QUALIFIER, 1), len(words)):
        if _only_qualifies(words[start:], previous=words[start - 1]):
            words = words[:start]
            break
    return re.sub(r"[\W_]", "", "".join(words))


def whole_unit(text: str, dimension: Dimension) -> Unit | None:
    """Return the unit of `dimension` that a text states, if all of the text is understood."""
    label = read_qualifier(text, dimension)
    return label.unit if label.unit and label.unit.dimension == dimension and not label.unknown else None


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit and nothing else, as those of a row of units do. Most lone letters are classes."""
    if len(text) == 1:
        return text in "m%°"
    for dimension in (LENGTH, VELOCITY, PER_LENGTH):
        label = read_qualifier(text, dimension)
        if label.unit and not label.unknown and (len(label.unit.text) > 1 or label.unit.text in "m%°"):
            return True
    return False


def implied_reference(name: str) -> VerticalReference | None:
    """Return what a name such as "top_elev" or "depth_to" suggests, without stating it."""
    words = set(label_words(name))
    letters = "".join(label_words(name))
    is_height = bool(words & HEIGHT_WORDS) or "elev" in letters or letters.endswith("level")
    is_depth = bool(words & DEPTH_WORDS) or "depth" in letters
    return (
        None
        if is_height == is_depth
        else VerticalReference.ABOVE_DATUM
        if is_height
        else VerticalReference.BELOW_GROUND
    )


def _only_qualifies(words: list[str], previous: str) -> bool:
    """Whether the last words of a name are a unit or a reference. Many short words are, so most need a quantity."""
    if words[0] in QUANTITY_WORDS or (words[0] == "1" and previous not in ("ss", "storage")):
        return False
    if previous not in QUANTITY_WORDS and not _PLAINLY_A_UNIT.match(" ".join(words)):
        return False
    label, rest = _read([previous, *words], None, in_name=True, first=1)
    return bool(label.unit or label.reference) and set(rest[1:]) <= {"in", "us"}


def _read(words: list[str], dimension: Dimension | None, in_name: bool, first: int = 0) -> tuple[Label, list[str]]:
    """Return what is understood from word number `first` on, and the other words."""
    label, text = Label(), " ".join(words[first:])
    while dimension in (LENGTH, None) and (found := find_reference(text)):
        if label.reference not in (None, found.reference) and found.has_direction:
            break  # of two that contradict each other, the second stays among the unknown words
        before = text[: found.start] if found.has_direction else re.sub(r"\bin $", "", text[: found.start])
        text = f"{before} {text[found.end :]}"
        label = label._replace(
            reference=label.reference or found.reference,
            datum=label.datum or found.datum,
            has_direction=label.has_direction or found.has_direction,
        )
    if dimension and dimension.time and (logarithm := _LOGARITHM.search(text)):
        text = _LOGARITHM.sub(" ", text, 1)
        label = label._replace(logarithm={"log 10": "log10", "lg": "log10"}.get(logarithm[0], logarithm[0]))
    words = [*words[:first], *(part for word in text.split() for part in spelled_out(word, dimension))]
    for start in range(first, len(words)):
        if _starts_unit(words, start, dimension, in_name):
            # In a name, what follows a length or an angle is more likely a word of its own than more of the unit.
            stop = start + 1 if in_name and dimension in _OF_ONE_WORD else len(words)
            unit, used = leading_unit(words[start:stop], dimension)
            if unit:
                return label._replace(unit=unit), words[:start] + words[start + used :]
    return label, words


def _starts_unit(words: list[str], start: int, dimension: Dimension | None, in_name: bool) -> bool:
    word, following = words[start], "".join(words[start + 1 : start + 2])
    if word == "in" and following:  # the inch only in a rate, such as in/yr
        after = simple_unit(following)
        return following in ("/", "per") or bool(after and after[1] == TIME != dimension)
    if word in ("1", "/", "per"):
        return dimension is None or dimension == PER_LENGTH
    if not (simple := simple_unit(word)):
        return word in POWERS
    if not in_name:
        return len(word) > 1 or bool(following) or simple[1] == dimension or word in "m%°"
    if word in "fayl" and not (word == "l" and following):  # a lone letter is more likely a label
        return False
    if not start and following and not _PLAINLY_A_UNIT.match(word):  # as the MI of MI_Depth is
        return False
    if dimension is None:
        return simple[1] != TIME
    return simple[1] == dimension if dimension in _OF_ONE_WORD else simple[1].length > 0

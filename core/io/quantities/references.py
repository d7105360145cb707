"""What a vertical length is measured from, as headers say it: "m AOD", "ft below land surface", "m ü. NN"."""

import enum
import re
from typing import NamedTuple

from ...errors import TerraquiltError


class VerticalReference(enum.Enum):
    """Where a length is 0, and which way it grows. The values name such lengths in a message."""

    ABOVE_DATUM = "elevations"
    BELOW_DATUM = "depths below sea level"
    BELOW_GROUND = "depths below the ground"
    BELOW_CASING = "depths below the casing or the rig"
    ABOVE_GROUND = "heights above the ground"

    @property
    def is_absolute(self) -> bool:
        """Whether such a length gives an elevation without a collar."""
        return self in (VerticalReference.ABOVE_DATUM, VerticalReference.BELOW_DATUM)


class FoundReference(NamedTuple):
    """A reference in a text."""

    reference: VerticalReference
    datum: str  # such as NAP or NAVD88; empty for the sea or the ground
    has_direction: bool  # "above MSL" has, and "MSL" has not
    start: int
    end: int


def _spaced(abbreviations: str) -> str:
    """Return a pattern for abbreviations that may have had a point after each letter."""
    return "|".join(" ?".join(word) for word in sorted(abbreviations.split(), key=len, reverse=True))


_NAMED_DATUM = (
    r"(?:navd|ngvd|cgvd|nzvd|egm|evrf|dhhn|dvr|ign|rh|nn|ln|lhn) ?\d{2,4}|ngf(?: ign ?\d\d)?|navd|ngvd|cgvd|nzvd|"
    + _spaced("nap taw nn nhn ngf odn ahd dnn dng hkpd")
    + "|ordnance datum|newlyn|australian height datum"
)
_SEA = rf"(?:mean )?sea(?: ?level)?|datum|meer|{_spaced('msl od')}"
_GROUND = (
    r"(?:ground|land|soil|natural)(?: ?(?:level|surface))?(?: datum)?|surface|collar|grade|terrain|sol|"
    rf"sea ?(?:bed|floor)|maaiveld|gelände(?:oberkante)?|{_spaced('gl gs gok mv tn lsd')}"
)
_CASING = r"(?:top of )?casing|measuring point|kelly bushing|rotary table|drill floor|toc|mp|r?kb|rt|df|pok|rok|mpo"
_ABOVE = r"above(?: the)?|over|über|ueber|ü|boven|sobre|sur|tov|t o v|relative to"
_BELOW = r"below(?: the)?|beneath|under|unter|onder|beneden|sous|bajo"
_UNIT_BEFORE = r"(?:(?<=\bm)|(?<=\bcm)|(?<=\bft))"
_AFTER_UNIT = rf"{_UNIT_BEFORE} ?"
_START = rf"(?:\b|{_UNIT_BEFORE})"

# The first that matches counts. Each has its reference, and whether it says the direction.
_PHRASES = [
    (re.compile(rf"{pattern}\b"), reference, has_direction)
    for pattern, reference, has_direction in (
        (rf"{_START}(?:{_BELOW}) ?(?:(?P<datum>{_NAMED_DATUM})|{_SEA})", VerticalReference.BELOW_DATUM, True),
        (
            rf"{_START}(?:{_spaced('bsl bmsl bod')}|(?:ss ?)?tvd ?ss|ss ?tvd|sub ?sea)",
            VerticalReference.BELOW_DATUM,
            True,
        ),
        (rf"{_START}(?:{_BELOW}|b|u) ?(?:{_CASING})", VerticalReference.BELOW_CASING, True),
        (rf"{_START}(?:(?:{_BELOW}) ?(?:{_GROUND})|u ?gok|u ?t)", VerticalReference.BELOW_GROUND, True),
        (rf"{_START}(?:{_spaced('bgl bgs bls blsd begl bsf bml bg')})", VerticalReference.BELOW_GROUND, True),
        (rf"{_AFTER_UNIT}(?:tov )?(?:mv|gok|tn)", VerticalReference.BELOW_GROUND, True),
        (rf"{_START}(?:(?:above|über|ü) ?(?:{_GROUND})|{_spaced('agl ags')})", VerticalReference.ABOVE_GROUND, True),
        (rf"{_START}(?:{_ABOVE}) ?(?:(?P<datum>{_NAMED_DATUM})|{_SEA})", VerticalReference.ABOVE_DATUM, True),
        (rf"{_START}(?:{_spaced('asl amsl aod aodn')})", VerticalReference.ABOVE_DATUM, True),
        (
            rf"{_AFTER_UNIT}(?:{_spaced('rl slm snm npm oh öh mpy üm üa nm pd od cd lat')})",
            VerticalReference.ABOVE_DATUM,
            True,
        ),
        (rf"{_START}(?:(?P<datum>{_NAMED_DATUM})|(?:mean )?sea ?level|m ?s ?l)", VerticalReference.ABOVE_DATUM, False),
    )
]
_ZERO_AT = [  # in a field that names the datum of each row
    (re.compile(_GROUND), VerticalReference.BELOW_GROUND),
    (re.compile(_CASING), VerticalReference.BELOW_CASING),
]
_ONE_DATUM = {"NN": "NHN", "NAVD": "NAVD88", "NGVD": "NGVD29", "NEWLYN": "ODN", "ORDNANCEDATUM": "ODN", "DNG": "TAW"}


def find_reference(words: str) -> FoundReference | None:
    """Return the reference among `words`, which are in lower case and parted by single blanks."""
    for pattern, reference, has_direction in _PHRASES:
        if found := pattern.search(words):
            datum = re.sub(r"\W|(?<=VD)19(?=\d\d)", "", (found.groupdict().get("datum") or "").upper().replace(" ", ""))
            datum = "NGF" if datum.startswith(("NGF", "IGN")) else _ONE_DATUM.get(datum, datum)
            return FoundReference(reference, datum, has_direction, *found.span())
    return None


def require_one_datum(datums: dict[str, str]) -> str:
    """Return the vertical datum that inputs name. Each key is the subject of a sentence, such as "the DEM"."""
    named = [(subject, datum) for subject, datum in datums.items() if datum]
    for subject, datum in named[1:]:
        if datum != named[0][1]:
            raise TerraquiltError(
                f"The vertical datum of {named[0][0]} is {named[0][1]}, but that of {subject} is {datum}. "
                "Convert one, so that all elevations have one datum."
            )
    return named[0][1] if named else ""


def zero_at(words: str) -> VerticalReference | None:
    """Return the reference of depths whose datum is given as `words`, such as "ground level" or "kb"."""
    return next((reference for pattern, reference in _ZERO_AT if pattern.fullmatch(words)), None)

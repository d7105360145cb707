"""The pile that the options describe, and the boreholes as its units."""

import logging
from dataclasses import replace

import numpy as np

from ...classes import number_text
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.hard_data.conventions import aligned, all_outside, outside_remedy
from ...io.hard_data.samples import Samples
from ...io.tables import names
from ...io.tables.class_names import find_name, name_key
from ...io.tables.class_table import holds_names, read_class_table
from ...io.tables.fields import bare, cell_text
from ...io.tables.numerals import MISSING_WORDS, readings
from ...io.tables.pile import UnitRow, read_pile
from ...io.tables.table import read_table
from ...options import SimulateunitsOptions
from ...strata.logs import ColumnLogs, as_cover_and_rock, holes_text
from ...strata.pile import MAX_UNITS, NO_UNIT, Pile, PileUnit
from ..reading.logs import logs_in_columns

log = logging.getLogger(__name__)

_UNIT_FIELDS = ("formation", "stratum", "stratigraphy", "hydrostratigraphy", "unit", "unitcode", "unitname")
_FIRST_MADE_UP_CODE = 2**24  # of the names in a log that has no class table: beyond any unit's code
_MOST_SHOWN = 30


class PileReader:
    """What the options say of the units, and which of them each value in a log or on a map stands for."""

    def __init__(self, options: SimulateunitsOptions) -> None:
        if bool(options.rock) == bool(options.units):
            raise TerraquiltError(
                "Give either the classes that are bedrock (ROCK), for one cover over rock, or a table of units (UNITS)."
            )
        self.is_over_rock = bool(options.rock)
        if options.units:
            self.rows = read_pile(options.units, MAX_UNITS)
        else:
            words = tuple(filter(None, (word.strip() for word in str(options.rock).replace(";", ",").split(","))))
            words = tuple(part for word in words for part in (word.split() if _are_numbers(word) else [word]))
            self.rows = [UnitRow(1, "cover", False, ()), UnitRow(2, "bedrock", False, words)]
        self.pile = Pile(tuple(PileUnit(row.code, row.name, row.onlaps) for row in self.rows))
        self.options = self._with_coded_names(options)

    def rank_of(self, text: str) -> int:
        """Return the place in the pile of the unit that a code or a name stands for, or `NO_UNIT`."""
        own = {word: rank for rank, row in enumerate(self.rows) for word in (str(row.code), row.name)}
        listed = {word: rank for rank, row in enumerate(self.rows) for word in row.classes}
        rank = find_name(text, own | listed if self.is_over_rock else listed | own)
        return NO_UNIT if rank is None else rank

    def logs(self, samples: Samples, grid: Grid) -> ColumnLogs:
        """Return the samples as units, in the columns of `grid`."""
        if samples.z_range is None:
            remedy = samples.why_no_elevations or "Give the lines that Import boreholes writes, or set the fields."
            raise TerraquiltError(f"The {samples.label} has no elevations, so it places no surface. {remedy}")
        samples = aligned(samples, grid)
        logs = logs_in_columns(replace(samples, values=self._ranks(samples)), grid)
        inside, holes = len(np.unique(logs.hole)), len(np.unique(np.asarray(samples.holes)))
        if not inside:
            raise all_outside(samples, grid)
        if 2 * inside < holes and not samples.partial:
            raise TerraquiltError(
                f"Only {inside} of {holes} holes lie in the grid. {outside_remedy(samples, grid, inside)} If it is "
                "meant, allow most data to be left out (PARTIAL_DATA, --partial-data)."
            )
        if samples.tally:
            samples.tally.warn()
        log.log(logging.INFO if inside == holes else logging.WARNING, "Holes in the grid: %d of %d.", inside, holes)
        if self.is_over_rock:
            logs, with_boulders = as_cover_and_rock(logs, logs.value == 1)
            if len(with_boulders):
                log.warning(
                    "%d hole(s) have other ground below rock. Their bedrock starts where least of the log is on its "
                    "wrong side: %s.",
                    len(with_boulders),
                    holes_text(with_boulders, samples.hole_names),
                )
        return logs

    def _with_coded_names(self, options: SimulateunitsOptions) -> SimulateunitsOptions:
        """Return the options with a code for each name in the logs, and for any listed name that a table ignores."""
        if options.class_table:
            class_table = read_class_table(options.class_table)
            entries = class_table.entries()
            listed = {word: True for row in self.rows for word in row.classes}
            needed = [name for name, code in entries.items() if code is None and find_name(name, listed)]
            if not needed or class_table.rules:
                return options
            codes = entries | {name: _FIRST_MADE_UP_CODE + place for place, name in enumerate(needed)}
            return replace(options, class_table=None, class_codes=codes)
        usual = (*(() if self.is_over_rock else _UNIT_FIELDS), *names.VALUE_NAMES, *names.CLASS_NAMES)
        asked = [options.value_field] if options.value_field else []
        table = read_table(options.hard_data, "hard data", (*asked, *names.PLACE_NAMES, *usual), "Point|LineString Z")
        field = (
            table.field(asked[0], "value field")
            if asked
            else next((place for name in usual for place, own in enumerate(table.names) if bare(own) == name), None)
        )
        if field is None:
            return options
        texts = map(cell_text, table.columns[field]) if holds_names(table.columns[field]) else ()
        words = {key: text for text in sorted(set(texts)) if (key := name_key(text)).lower() not in MISSING_WORDS}
        words = {key: text for key, text in words.items() if not readings(key)}
        made_up: dict[str, int | None] = {text: _FIRST_MADE_UP_CODE + n for n, text in enumerate(words.values())}
        return replace(options, value_field=table.names[field], class_codes=made_up)

    def _ranks(self, samples: Samples) -> np.ndarray:
        codes, place = np.unique(samples.values, return_inverse=True)
        shown = [samples.names.get(code) or number_text(code) for code in codes.tolist()]
        places = {code: own for own, code in enumerate(codes.tolist())}
        spellings = {name: places[code] for name, code in samples.class_codes.items() if code in places}
        spellings |= {word: own for code, own in places.items() for word in (shown[own], number_text(code))}
        ranks = np.full(len(codes), NO_UNIT, np.uint8)
        for rank, row in list(enumerate(self.rows))[self.is_over_rock :]:
            found = {word: find_name(word, spellings) for word in row.classes or (str(row.code), row.name)}
            own = [each for each in found.values() if each is not None]
            if twice := [each for each in own if ranks[each] != NO_UNIT]:
                raise TerraquiltError(
                    f"In the {samples.label}, {shown[twice[0]]!r} (code {number_text(codes[twice[0]])}) stands for "
                    f"both {self.rows[ranks[twice[0]]].name!r} and {row.name!r}. Give each unit the same code in "
                    "the logs and in the table of units."
                )
            ranks[own] = rank
            self._check_listed(row, [word for word in row.classes if found[word] is None], shown, samples.label)
        if self.is_over_rock:
            ranks[ranks == NO_UNIT] = 0
            log.info("The cover is all that is no rock: %s.", _listing([n for n, own in zip(shown, ranks) if not own]))
        if (foreign := ranks == NO_UNIT).any():
            holes = np.unique(np.asarray(samples.holes)[foreign[place]])
            raise TerraquiltError(
                f"The logs name no unit of the pile with {_listing([n for n, own in zip(shown, foreign) if own])}, in "
                f"{len(holes)} hole(s): {holes_text(holes, samples.hole_names)}. The pile has "
                f"{', '.join(f'{row.code} ({row.name})' for row in self.rows)}. Add them to the table of units, in a "
                "row or in its column 'classes', or have a class table ignore them."
            )
        return ranks[place]

    def _check_listed(self, row: UnitRow, lacking: list[str], shown: list[str], label: str) -> None:
        if lacking:
            text = f"The {label} has no class {_listing(lacking)}, listed for {row.name}. It has {_listing(shown)}."
            if self.is_over_rock and len(lacking) == len(row.classes):
                raise TerraquiltError(
                    f"{text} If the class table ignored the rock on import, give it a code there, and import again."
                )
            log.warning("%s", text)


def _are_numbers(text: str) -> bool:
    return all(map(readings, text.split()))


def _listing(words: list[str]) -> str:
    return ", ".join(repr(word[:40]) for word in words[:_MOST_SHOWN]) + (
        " and more" if len(words) > _MOST_SHOWN else ""
    )

"""The frame of every HTML page. Whatever text a block holds stays text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2

from ..classes import number_text


@dataclass(frozen=True)
class Picture:
    """An image as a data URI. Its `key` lists (colour, meaning) below it."""

    source: str
    caption: str
    key: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class Gallery:
    """Pictures side by side, as many in a row as the window holds."""

    pictures: Sequence[Picture]
    small: bool = False


@dataclass(frozen=True)
class PageTable:
    """Rows under a header. Numbers are rounded and set to the right; None is a dash."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class PageFinding:
    """A judgement in plain words. `verdict` is good, fair, poor, warning or note."""

    topic: str
    verdict: str
    text: str
    advice: str = ""


@dataclass(frozen=True)
class Warnings:
    """The warnings of a run. They are counted and folded away, so that many do not bury the result."""

    texts: Sequence[str]


@dataclass(frozen=True)
class Section:
    """A heading and its blocks. A string is a paragraph."""

    title: str
    blocks: Sequence[str | Gallery | PageTable | PageFinding | Warnings]


def settings_table(heading: str, settings: Mapping[str, Any]) -> PageTable:
    """Return the settings that have a value."""
    rows = [[name, _setting_text(value)] for name, value in settings.items() if value is not None]
    return PageTable(["Setting", heading], rows)


def short(name: str, most: int = 28) -> str:
    """Return a user's `name` as one line of printable text that fits into a chart."""
    text = "".join(character if character.isprintable() else " " for character in name)
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def class_name(code: float, names: Mapping[Any, str]) -> str:
    """Return what to call a class: its name, or else its code."""
    return names.get(code) or f"class {number_text(code)}"


def _setting_text(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} = {entry}" for name, entry in value.items())
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def render_page(title: str, subtitle: str, sections: Sequence[Section]) -> str:
    """Return a page that needs no other file, no script and no network."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(cell=_cell, kind=lambda block: type(block).__name__)
    template = environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    page = template.render(title=title, subtitle=subtitle, sections=sections)
    return page.encode("utf-8", "replace").decode("utf-8")  # a file name may hold bytes that are no text


def _cell(value: object) -> str:
    if value is None or value != value:
        return "–"
    if isinstance(value, float):
        return f"{value:.2g}" if abs(value) < 0.01 and value else f"{value:.3f}"
    return str(value)

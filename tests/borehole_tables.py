"""Borehole tables for tests, written as text with "/" between the lines, and the lines that are made of them."""

from pathlib import Path

import pyogrio
import shapely
from commands import succeeds

COLLARS = "hole,x,y,z/B1,100,200,50"
INTERVALS = "hole,from,to,lithology/B1,0,4,sand/B1,4,9,clay"
UPRIGHT = [("sand", (100, 200, 50), (100, 200, 46)), ("clay", (100, 200, 46), (100, 200, 41))]


def table(name, text):
    Path(name).write_text(text.replace("/", "\n") + "\n", "utf-8")
    return name


def job(collars=COLLARS, intervals=INTERVALS, surveys=None, options=""):
    """Write the tables to the current folder, and return the command."""
    tables = {"collars": collars, "intervals": intervals, "surveys": surveys}
    inputs = " ".join(f"--{name} {table(f'{name}.csv', text)}" for name, text in tables.items() if text)
    return f"importboreholes {inputs} {options} --output lines.gpkg"


def lines(path="lines.gpkg"):
    """Return each line's value and its two ends, to the centimetre."""
    frame = pyogrio.read_dataframe(path)
    vertices = (shapely.get_coordinates(line, include_z=True).round(2).tolist() for line in frame.geometry)
    return [(value, tuple(own[0]), tuple(own[-1])) for value, own in zip(frame["value"], vertices)]


def imported(*tables, **named):
    succeeds(job(*tables, **named))
    return lines()

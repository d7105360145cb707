"""The cases of the options for inequality data."""

import numpy as np
from option_inputs import HILLS, X, Y, at_wells, heights, table_file
from option_walk import Case
from rasters import load


def measured():
    return np.where(np.arange(20) < 10, heights().astype(str), "")


def bound(value):
    return np.where(np.arange(20) < 10, "", str(value))


BOUNDED = {"hard_data": table_file("bounded.csv", x=X, y=Y, value=measured, a=bound(0.5), b=bound(-0.5))}
CASES = {
    "lower_field": Case("a", BOUNDED, on="values", gives=lambda run: (at_wells(run)[:, 10:] > 0.5).all()),
    "upper_field": Case("b", BOUNDED, on="values", gives=lambda run: (at_wells(run)[:, 10:] < -0.5).all()),
    "lower": Case(-0.5, on="values", gives=lambda run: (run.values > -0.5).all()),
    "upper": Case(HILLS, on="values", gives=lambda run: (run.values <= load(HILLS.path)).all()),
}

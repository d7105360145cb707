import numpy as np
from option_inputs import CHANNELS, CHANNELS_3D, WELLS
from option_walk import Case, File
from rasters import save


def starts(title):
    return lambda run: run.text().startswith(title)


FOREIGN = File("foreign.tif", lambda path: save(path, np.where(np.arange(24).reshape(2, 3, 4), 1.5, np.nan)))
BASE = {"input": CHANNELS}
CASES = {
    "input": Case(CHANNELS_3D, gives=starts("40 32 8 ")),
    "points": Case(WELLS, {"input": None}, needed=True, gives=starts("20\n3\nX\nY\nfacies\n")),
    "layers": Case(2, {"input": FOREIGN}, gives=starts("4 3 2\n1\n")),
    "missing_value": Case(-99, {"input": FOREIGN}, gives=lambda run: "-99 " in run.text()),
}

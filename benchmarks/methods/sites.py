"""How well hidden wells are predicted on sites with a trend, a rotation or soft data, at default settings.

The figure is the Brier score, summed over the classes: lower is better. Each of five folds of the wells is hidden in
turn, and 30 realizations are made from the others. `constant` gives every well the shares of all wells.

- **fan** is generated: channels that spread and thin out, with a trend, a rotation and a scaling. Its true field and
  its image are independent draws.
- **Roussillon** has a trend and a rotation, and the folds of Juda, Renard and Straubhaar (2020), whose data these are.
  Its true field was made by DeeSse. Of their 128 settings of that program, the best scores 0.282 with 600 wells and
  0.400 with 150, and the median 0.390 and 0.503. The rotation was read from the paper's figure.
- **Kasted** has a resistivity map as soft data (Exizidou, Høyer and Hansen, in MPSlib's examples), and random folds.
"""

from collections.abc import Iterator

from terraquilt.core import direct_sampling, quilt

from ..measuring import table
from ..quality.sites import brier, constant, sites

TIMED = False


def _rows() -> Iterator[tuple]:
    for site in sites():
        yield site.name, constant(site), brier(quilt, site), brier(direct_sampling, site)


def main() -> None:
    table(("Site", "constant", "quilt", "direct_sampling"), _rows())

"""`terraquilt importboreholes`: join collar, interval and survey tables into 3-D lines."""

import itertools
import logging
from pathlib import Path

from ...errors import TerraquiltError
from ...io.boreholes.lines import hole_paths, lines_of, lithologies
from ...io.boreholes.logs import Logs, read_logs
from ...io.boreholes.tables import read_tables
from ...io.boreholes.warnings import HoleWarnings
from ...io.lithology.draft import drafted
from ...io.tables.tally import Fate
from ...io.vector.features import check_format, write_features, write_table
from ...options import ImportboreholesOptions

log = logging.getLogger(__name__)

_FEW_LITHOLOGIES = 30  # which are soon coded one by one


def run(options: ImportboreholesOptions) -> None:
    """Write the lines, and the tables of the lithologies and of the warnings."""
    check_format(options.output, geometry=True)
    for path in filter(None, (options.lithologies, options.rules, options.warnings)):
        check_format(path, geometry=False)
    tables, warnings = read_tables(options), HoleWarnings()
    logs = read_logs(tables, options, warnings)
    paths = hole_paths(tables, logs, options, warnings)
    warnings.log("All are in the table of doubtful rows (WARNINGS, --warnings).")
    remedy = "Check the fields, and that the tables spell the holes' names alike."
    if not (logs.tally.fates == Fate.USED).any():
        raise TerraquiltError(f"No interval can be placed. {logs.tally.summary()} {remedy}")
    if not options.partial_data:
        logs.tally.require_most(remedy)
    logs.tally.warn([Fate.NO_VALUE])
    log.info("%s", logs.tally.summary())

    lines = lines_of(logs, paths)
    fields = {name: lines[name].to_numpy() for name in lines.columns.drop("geometry")}
    write_features(options.output, lines.geometry.to_numpy(), fields, logs.collars.system.crs, "LineString Z")
    if len(logs.logged):
        _write_lithologies(options, logs)
        _write_rules(options, logs)
    if options.warnings:
        write_table(options.warnings, warnings.columns())


def _write_lithologies(options: ImportboreholesOptions, logs: Logs) -> None:
    if options.class_table and not options.lithologies:
        return
    path, columns = options.lithologies or _free_name(Path(options.output), "classes"), lithologies(logs)
    write_table(path, columns)
    if not options.class_table:
        log.warning(
            "The lines hold %d lithologies as text. In the class table '%s', give each the code of a class of the "
            "training image, or 'ignore'. Then give that table to this tool, or to the simulation.",
            len(columns["name"]),
            path,
        )


def _write_rules(options: ImportboreholesOptions, logs: Logs) -> None:
    logged = lithologies(logs)
    if not options.rules and (options.class_table or len(logged["name"]) <= _FEW_LITHOLOGIES):
        return
    draft = drafted(dict(zip(logged["name"], logged["length"], strict=True)))
    path = options.rules or _free_name(Path(options.output), "rules")
    write_table(path, draft.columns)
    log.info(
        "A draft of %d keyword rules is in '%s'. They catch %.1f%% of the logged length. Descriptions that are left, "
        "and listed below them: %d. Check its codes, and give it as the class table.",
        draft.rules,
        path,
        100 * draft.caught,
        len(draft.left),
    )


def _free_name(lines: Path, kind: str) -> str:
    """Never replace an earlier table: it may have been filled in."""
    numbers = itertools.chain([""], (f"_{number}" for number in itertools.count(2)))
    names = (lines.with_name(f"{lines.stem}_{kind}{number}.csv") for number in numbers)
    return str(next(name for name in names if not name.exists()))

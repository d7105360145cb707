"""Run benchmarks, and write the pages of docs/benchmarks/ from what they last printed."""

import argparse
import contextlib
import importlib
import io
import os
import sys
import time
import traceback

from . import measuring, page
from .quality.images import DATA_VARIABLE


class _Copying(io.StringIO):
    """Keeps what is printed, and shows it too."""

    def write(self, text: str) -> int:
        print(text, end="", file=sys.__stdout__, flush=True)
        return super().write(text)


def run(benchmark: page.Benchmark) -> bool:
    """Run one benchmark, store its tables unless it is a trial, and return whether it succeeded."""
    print(f"\n## {benchmark.name}", flush=True)
    start = time.perf_counter()
    try:
        with contextlib.redirect_stdout(_Copying()) as printed:
            importlib.import_module(benchmark.module).main()
    except (Exception, SystemExit):
        traceback.print_exc()
        return False
    if printed.getvalue().strip() and not measuring.is_trial():
        benchmark.store(printed.getvalue())
    print(f"\n{benchmark.name} took {time.perf_counter() - start:.0f} s.")
    return True


def main() -> None:
    benchmarks = {benchmark.name: benchmark for benchmark in page.benchmarks()}
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(benchmarks)}; all if none is named")
    parser.add_argument("--data", metavar="FOLDER", help="the public images and sites, to run on them too")
    parser.add_argument("--only", choices=("timed", "untimed"), help="timed ones need a quiet machine")
    parser.add_argument("--trial", action="store_true", help="make the first row of each table, and store nothing")
    parser.add_argument("--page", action="store_true", help="write the sections of what is run; alone, of all")
    options = parser.parse_args()
    if unknown := set(options.names) - set(benchmarks):
        parser.error(f"there is no benchmark {', '.join(sorted(unknown))}")
    if options.data:
        if not os.path.isdir(options.data):
            parser.error(f"the folder {options.data} does not exist")
        os.environ[DATA_VARIABLE] = os.path.abspath(options.data)
    if options.trial:
        os.environ[measuring.TRIAL_VARIABLE] = "1"
    names = options.names or ([] if options.page and not options.only else benchmarks)
    chosen = [benchmarks[name] for name in names]
    chosen = [benchmark for benchmark in chosen if options.only in (None, "timed" if benchmark.timed else "untimed")]
    failed = [benchmark.name for benchmark in chosen if not run(benchmark)]
    if options.page:
        print(*{benchmark.publish() for benchmark in chosen or benchmarks.values()}, sep="\n")
    sys.exit(f"Failed: {', '.join(failed)}." if failed else 0)


main()

"""The entry point of `python FOLDER --bridge JOB ...`."""

import importlib
import os
import sys

from ..cli import stopping
from ..cli.console import Protocol, Terminal
from ..errors import TerraquiltError


def main() -> int:
    """Run the function `run` of the module named on the command line, and return the exit code."""
    job, *arguments = sys.argv[2:]
    for_plugin = os.environ.pop("TERRAQUILT_PROTOCOL", None) == "1"
    console = Protocol() if for_plugin else Terminal()
    stopping.watch(with_stdin=for_plugin)
    try:
        results = importlib.import_module(f"{__package__}.{job}").run(console, *arguments)
    except TerraquiltError as error:
        console.say("error", str(error))
        return 1
    console.finish(results or {})
    return 0

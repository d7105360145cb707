"""The entry point. Commands are made from the tools' definitions, and import their work only when they run."""

import gc
import importlib
import importlib.util
import io
import os
import sys
import traceback
from collections.abc import Sequence

import click

from ... import __version__, definitions
from ...definitions.parameter import Tool
from ..errors import TerraquiltError
from . import stopping
from .console import Console, Protocol, Terminal
from .options import given_values, option_of


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit code. Without `arguments` it takes the process's, and owns the process."""
    console = Protocol() if os.environ.get("TERRAQUILT_PROTOCOL") == "1" else Terminal()
    if arguments is not None:
        return _run(list(arguments), console)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    _use_own_map_data()
    stopping.watch(with_stdin=isinstance(console, Protocol))
    # A thread that returns from a kernel waits this long for one that runs Python. The usual 5 ms leave cores idle.
    sys.setswitchinterval(2e-4)
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    if code := _run(sys.argv[1:], console):
        stopping.end(code)  # without waiting for the realizations under way
    gc.freeze()  # skips the collection of garbage at exit
    return 0


def _use_own_map_data() -> None:
    """rasterio's wheel brings its own PROJ and GDAL, which cannot read the data or drivers of another installation."""
    spec = importlib.util.find_spec("rasterio")
    if spec and spec.origin and os.path.isdir(os.path.join(os.path.dirname(spec.origin), "proj_data")):
        for name in ("PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"):
            os.environ.pop(name, None)


def _run(arguments: list[str], console: Console) -> int:
    try:
        with console.attached():
            return _terraquilt.main(arguments, "terraquilt", standalone_mode=False, obj=console) or 0
    except click.ClickException as error:
        if isinstance(console, Protocol):
            console.say("error", error.format_message())
        else:
            error.show()
        return error.exit_code
    except click.Abort:
        return 130
    except TerraquiltError as error:
        console.say("error", str(error))
    except MemoryError as error:
        console.say("error", f"The memory ran out. {error} Use fewer threads, a smaller grid or a smaller image.")
    except Exception as error:
        traceback.print_exc()
        console.say("error", f"Terraquilt failed by a fault of its own: {error!r}. Please report it with this log.")
    return 1


class _ToolCommand(click.Command):
    def __init__(self, tool: Tool) -> None:
        text = "\n\n".join(part for part in (tool.summary, tool.help, tool.paper) if part)
        options: list[click.Parameter] = [option_of(own, own.name in tool.continued) for own in tool.parameters]
        super().__init__(tool.name, params=options, help=text, short_help=tool.summary)
        self.tool = tool

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Take `--candidates a b` as `--candidates a --candidates b`, so that a shell's wildcards work."""
        lists = {own.flag for own in self.tool.parameters if own.kind.is_list or own.name in self.tool.continued}
        spelled: list[str] = []
        flag = ""
        for argument in args:
            if spelled and spelled[-1] in lists:
                flag = spelled[-1]
            elif argument.startswith("-"):
                flag = ""
            elif flag:
                spelled.append(flag)
            spelled.append(argument)
        return super().parse_args(ctx, spelled)

    def invoke(self, ctx: click.Context) -> None:
        from ..tools.calling import run_tool

        ctx.obj.finish(run_tool(self.tool, given_values(self.tool, ctx.params), ctx.obj.released))


class _Tools(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return definitions.tool_names()

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _ToolCommand(definitions.tool(cmd_name)) if cmd_name in definitions.tool_names() else None


@click.group(cls=_Tools, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="terraquilt")
def _terraquilt() -> None:
    """Multiple-point geostatistics: simulate fields from a training image, and analyse them."""

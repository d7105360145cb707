"""The definition of the tool that sets up the engine, which is in QGIS only."""

from __future__ import annotations

from ..definitions.parameter import Kind, Parameter, Result, Tool

TOOL = Tool(
    name="setupengine",
    label="Set up the engine",
    group="setup",
    summary="Install and check the engine that runs Terraquilt's tools. In QGIS only.",
    help=(
        "Run it once after installing the plugin, and again when a tool asks for it. It downloads the engine's "
        "Python packages into a private folder of your QGIS profile, compiles the kernels for this machine and "
        "tries the tools. That takes a few minutes and about 800 MB of disk. QGIS's own Python is not changed.\n\n"
        "To use an environment of your own instead, name its interpreter in Processing's options, under Providers, "
        "or in the environment variable TERRAQUILT_PYTHON. This tool then only checks it."
    ),
    parameters=(
        Parameter(
            "reinstall",
            Kind.BOOLEAN,
            "Install anew even if the engine works",
            "Removes the private environment and downloads its packages again.",
            default=False,
        ),
        Parameter(
            "modflow",
            Kind.BOOLEAN,
            "Install MODFLOW 6 too",
            "For heads, capture zones and travel times. The program is downloaded from its makers, the USGS, into "
            "your QGIS profile. Later set-ups keep it.",
            default=False,
            optional=True,
        ),
        Parameter(
            "base_python",
            Kind.FILE,
            "Python to make the environment from",
            "An interpreter of Python 3.10 or later. Without it, QGIS's own is tried, then the machine's others.",
            advanced=True,
        ),
        Parameter(
            "download_python",
            Kind.BOOLEAN,
            "Download a Python if this machine has none",
            "A new Mac has no Python that can run the engine, nor has Windows beside a QGIS from before 2024. The "
            "installer uv then downloads one into your QGIS profile.",
            default=True,
            advanced=True,
        ),
        Parameter(
            "dask",
            Kind.BOOLEAN,
            "Install Dask too",
            "For making realizations on a cluster, with a simulation's “Dask scheduler”. Later set-ups keep it.",
            default=False,
            advanced=True,
        ),
    ),
    results=(Result("python", Kind.TEXT, "The engine's interpreter"),),
    tags=("install", "dependencies", "engine", "python"),
)

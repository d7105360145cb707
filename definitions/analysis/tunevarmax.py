"""The choice of the diversity for variance maximization."""

from __future__ import annotations

from dataclasses import replace

from ..conditions import TRENDS
from ..parameter import Kind, Parameter, Result, Tool
from ..shared import DATA, DATA_ERROR, GRID, IMAGE, MASK, REALIZATIONS, SEED, THREADS
from ..simulation import varmax
from ..simulation.gosim import OPTIMIZATION

TOOL = Tool(
    name="tunevarmax",
    label="Tune variance maximization",
    group="simulate",
    summary="Find the largest diversity (λ) at which realizations stay consistent with the training image.",
    help=(
        "Use it before a simulation by variance maximization, with the same image, data and grid. It simulates at "
        "λ = 0, 0.1, ... 0.5, measures consistency and innovation, and fits a curve to each.\n\n"
        "In a model, connect its result to the diversity of the simulation. The page shows the curves, and a "
        "realization and a variance map for each λ."
    ),
    parameters=(
        *IMAGE,
        *DATA,
        DATA_ERROR,
        *GRID,
        MASK,
        replace(
            REALIZATIONS, help="How many realizations to make for each λ.", default=20, minimum=2, dialog_default=None
        ),
        SEED,
        THREADS,
        Parameter(
            "threshold",
            Kind.NUMBER,
            "Consistency threshold",
            "The consistency to keep, on a scale from 0 at the worst λ tried to 1 at the best. "
            "A higher threshold gives a smaller λ.",
            default=0.8,
            minimum=0,
            maximum=1,
        ),
        *OPTIMIZATION,
        *TRENDS,
        Parameter(
            "output",
            Kind.HTML_OUTPUT,
            "Tuning report",
            "One HTML page that holds all its pictures, and needs no network.",
            required=True,
            extensions=("html", "htm"),
        ),
    ),
    results=(
        Result("diversity", Kind.NUMBER, "Diversity (λ)"),
        Result("variance", Kind.NUMBER, "Variance between the realizations at that λ"),
    ),
    tags=("tuning", "lambda", "diversity", "variance", "consistency", "innovation", "geostatistics"),
    paper=varmax.TOOL.paper,
    guide="optimization",
    examples=("--training-image values.tif --extent 0 0 24 24 --realizations 2 --seed 1 --output tuning.html",),
)

"""Draw the picture of docs/python.md, by running its examples."""

import runpy

from drawing import EXAMPLE, ROOT, in_scratch_folder, save

runpy.run_path(str(ROOT / "benchmarks" / "__init__.py"))  # makes the checkout the package terraquilt

with in_scratch_folder():
    names = {}
    for _, code in EXAMPLE.findall((ROOT / "docs" / "python.md").read_text("utf-8")):
        exec(code, names)
    save(names["axes"], "python")

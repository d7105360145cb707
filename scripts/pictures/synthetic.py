"""Draw the pictures of docs/synthetic.md."""

import json

import rasterio
from drawing import in_scratch_folder, panels, run_examples, save, shell, show
from matplotlib.patches import Patch

PRESETS = ("braided-river", "meandering-river", "alluvial-fan", "buried-valleys")
OBJECTS = ("channels", "meanders", "ellipses", "lobes", "beds")


def with_legend(axes, path):
    show(axes, path)
    with rasterio.open(path) as dataset:
        classes = json.loads(dataset.tags()["TERRAQUILT"])["classes"]
    keys = [Patch(color=entry["colour"], label=f"{entry['code']} {entry['name']}") for entry in classes]
    axes.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2, frameon=False, fontsize=8)


with in_scratch_folder():
    run_examples("synthetic.md")
    for axes, preset in zip(panels(*PRESETS, height=3.3), PRESETS, strict=True):
        shell(f"terraquilt makeimage --preset {preset} --seed 1 --output {preset}.tif")
        with_legend(axes, f"{preset}.tif")
    save(axes, "synthetic-presets")
    for axes, objects in zip(panels(*OBJECTS, height=2.3), OBJECTS, strict=True):
        shell(
            f"terraquilt makeimage --objects {objects} --levee-width 2 --proportion 0.25 --seed 1 --output "
            f"{objects}.tif"
        )
        show(axes, f"{objects}.tif")
    save(axes, "synthetic-objects")

"""Draw the picture of docs/sampling.md."""

from drawing import in_scratch_folder, panels, run_examples, save, show

with in_scratch_folder():
    run_examples("sampling.md")
    first, *others = panels("Training image", "Realization 1", "Realization 2", height=3.6)
    show(first, "image.tif")
    for band, axes in enumerate(others, 1):
        show(axes, "sampled.tif", band)
    save(first, "sampling")

"""The hard data of each simulated variable."""

import logging
from dataclasses import replace
from typing import TYPE_CHECKING

from ...errors import TerraquiltError
from ...options import SiteOptions
from .images import Images, is_joint

if TYPE_CHECKING:
    from ...io.hard_data.samples import Samples

log = logging.getLogger(__name__)


def read_all_samples(options: SiteOptions, images: Images, crs: str | None) -> list["Samples | None"]:
    """Return the samples of each variable, or None where it has none."""
    if not options.hard_data:
        return [None] * len(images.names)
    from ...io.hard_data.samples import read_samples

    fields = _joint_fields(options, options.hard_data, images.names) if is_joint(options) else {0: options.value_field}
    found: list[Samples | None] = [None] * len(images.names)
    for variable, field in fields.items():
        own = replace(
            options,
            class_table=options.class_table if variable == named_variable(images) else None,
            lower_field=None if variable else options.lower_field,
            upper_field=None if variable else options.upper_field,
            partial_data=options.partial_data or len(fields) > 1,  # a row need not have every variable
        )
        found[variable] = read_samples(
            own,
            crs,
            images.legend(variable).names,
            categorical=images.categorical[variable],
            image_unit=images.zones[0][variable].unit,
            image=images.pooled(variable) if images.has_all_classes or not images.categorical[variable] else None,
            value_field=field,
            role=f"hard data for {images.names[variable]}" if len(fields) > 1 else "hard data",
        )
    return found


def named_variable(images: Images) -> int:
    """Return the variable that the class table is for: the first with classes."""
    return images.categorical.index(True) if any(images.categorical) else 0


def _joint_fields(options: SiteOptions, source: str, names: tuple[str, ...]) -> dict[int, str | None]:
    """Return the value field of each variable that has data; None leaves the field to be guessed."""
    fields: dict[int, str | None]
    if options.joint_fields:
        listed = [field.strip() for field in options.joint_fields.replace(";", ",").split(",")]
        if len(listed) > len(names) or not any(listed):
            raise TerraquiltError(
                f"{len(listed)} value fields are listed for the joint variables, which are {', '.join(names)}. "
                "List one for each, in order, and leave the place of one without data empty."
            )
        fields = {variable: field for variable, field in enumerate(listed) if field}
    else:
        from ...io.tables.fields import bare
        from ...io.tables.names import PLACE_NAMES
        from ...io.tables.table import read_table

        own = {bare(name): name for name in read_table(source, "hard data", (*PLACE_NAMES, *names)).names}
        fields = {variable: own[bare(name)] for variable, name in enumerate(names) if bare(name) in own}
    if (options.value_field and options.value_field not in fields.values()) or not fields:
        fields[0] = options.value_field
    if lacking := [name for variable, name in enumerate(names) if variable not in fields]:
        log.info("Without hard data: %s. JOINT_FIELDS gives each variable its field.", ", ".join(lacking))
    return fields

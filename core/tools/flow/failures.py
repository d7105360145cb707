"""The runs that failed, and what the user is told of them."""

import logging

from ...errors import TerraquiltError

log = logging.getLogger(__name__)

_NAMED_IN_ALL = 20


class Failures:
    """The failures among `count` runs."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._causes: dict[str, str] = {}

    @property
    def are_all(self) -> bool:
        """Whether no run succeeded."""
        return len(self._causes) == self._count

    def add(self, name: str, cause: str) -> None:
        """Note and log that the run in the folder `name` failed."""
        self._causes[name] = cause
        if self._count > 1:
            log.warning("%s failed: %s.", name, cause)

    def report(self, where_to_look: str) -> None:
        """Sum up. If all runs failed, that is an error."""
        names = list(self._causes)
        if self.are_all:
            lead = f"All {self._count} runs failed. In {names[0]}," if self._count > 1 else f"{names[0]} failed:"
            raise TerraquiltError(f"{lead} {self._causes[names[0]]}. {where_to_look}".strip())
        if names:
            log.warning(
                "%d of %d runs failed, and are left out of the results: %s. %s If they fail for their geology, the "
                "others are no longer a fair sample.",
                len(names),
                self._count,
                ", ".join(names[:_NAMED_IN_ALL]) + " and more" * (len(names) > _NAMED_IN_ALL),
                where_to_look,
            )

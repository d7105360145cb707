"""Silence for work that is done again."""

import contextlib
import logging
from collections.abc import Iterator


@contextlib.contextmanager
def quiet(*packages: str) -> Iterator[None]:
    """Keep these packages of the engine from repeating what they have said."""
    loggers = [logging.getLogger(f"{__name__.rpartition('.tools.')[0]}.{package}") for package in packages]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)

"""A judgement in plain words."""

from typing import NamedTuple

VERDICTS = ("poor", "fair", "good", "note")  # the worst first


class Finding(NamedTuple):
    """What was found on a topic, with one of the `VERDICTS`, and what to do unless it is good."""

    topic: str
    verdict: str
    text: str
    advice: str = ""

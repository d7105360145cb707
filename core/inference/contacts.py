"""Which classes touch, and how far each runs. Logs and images are measured alike."""

import numpy as np

from ..geostats.surveys.holes import Holes


def downhole_contacts(logs: Holes) -> np.ndarray:
    """Return the symmetric counts (class, class) of cells that lie on each other, from class indicators."""
    lower, upper = logs.downhole(1)
    counts = lower.T.astype(float) @ upper
    return np.asarray(counts + counts.T)


def nearest_contacts(points: Holes) -> np.ndarray:
    """Return the same counts between each hole and the nearest other, for data that are no logs."""
    from scipy.spatial import KDTree

    nearest = KDTree(points.places).query(points.places, 2)[1][:, 1]
    counts = np.einsum("hlc,hld->cd", points.channels, points.channels[nearest], dtype=float)
    return np.asarray(counts + counts.T) / 2  # two holes are often each other's nearest


def image_contacts(ranks: np.ndarray, classes: int, axis: int) -> np.ndarray:
    """Return the same counts along an axis of an image, whose cells hold the ranks of their classes."""
    lines = np.moveaxis(ranks, axis, 0)
    pairs = lines[:-1].astype(np.int32) * classes + lines[1:]
    counts = np.bincount(pairs.ravel(), minlength=classes**2).reshape(classes, classes)
    return np.asarray(counts + counts.T, float)


def change_rate(contacts: np.ndarray) -> float:
    """Return the share of the neighbours that differ."""
    return float(1 - np.trace(contacts) / contacts.sum()) if contacts.any() else 0.0


def run_lengths(contacts: np.ndarray) -> np.ndarray:
    """Return each class's mean run, in cells: its length over half its contacts (Carle and Fogg 1996).

    The ends of a hole are no contacts, so beds that it only enters do not seem thin. NaN is a class without a contact.
    """
    cells = contacts.sum(axis=1)
    ends = cells - np.diag(contacts)
    return np.divide(cells, ends, out=np.full(len(cells), np.nan), where=ends > 0)

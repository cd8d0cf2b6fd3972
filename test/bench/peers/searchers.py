"""The ways in which scikit-learn and pykdtree search exactly, and a trial that picks the fastest for the data."""
from functools import partial
from time import process_time

import numpy as np
from pykdtree.kdtree import KDTree
from sklearn.neighbors import NearestNeighbors

from common import seconds_of


def brute_force(dtype, points, k):
    index = NearestNeighbors(n_neighbors=k, algorithm="brute").fit(np.ascontiguousarray(points, dtype))
    return lambda queries: index.kneighbors(np.ascontiguousarray(queries, dtype))


def kd_tree(dtype, leaf_size, rotates, points, k):
    axes = np.linalg.eigh(np.cov(points.T))[1][:, ::-1].copy() if rotates else None

    def placed(rows):
        return np.ascontiguousarray(rows @ axes if rotates else rows, dtype)

    tree = KDTree(placed(points), leafsize=leaf_size)
    return lambda queries: [found.reshape(-1, k) for found in tree.query(placed(queries), k=k)]


def candidates():
    """Each is a name, and a function of the points and k that gives a search for distances and rows."""
    for dtype in ("float64", "float32"):
        yield f"scikit-learn brute force, {dtype}", partial(brute_force, dtype)
        yield f"pykdtree, {dtype}", partial(kd_tree, dtype, 16, False)
        for leaf_size in (8, 16, 32):
            yield f"pykdtree on principal axes, {dtype}", partial(kd_tree, dtype, leaf_size, True)


def fastest(points, k, queries, library=""):
    """Of one library's forms, or of all. Judged by processor time, so that a busy moment does not pick a slow one."""

    def trial(candidate):
        search = candidate[1](points, k)
        # A first few queries rule out the hopeless, which would take minutes over them all.
        few = queries[:100]
        estimate = seconds_of(lambda: search(few), process_time) * len(queries) / len(few)
        if estimate > 5 * min(times, default=np.inf) + 1:
            return estimate
        times.append(min(seconds_of(lambda: search(queries), process_time) for _ in range(2)))
        return times[-1]

    times = []
    return min((each for each in candidates() if each[0].startswith(library)), key=trial)

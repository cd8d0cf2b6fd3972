"""The neighbours of each row of a table."""
import numpy as np

from common import report, seconds_of, settings
from searchers import fastest

points, queries = (
    np.fromfile(file).reshape(settings.predictors, -1).T.copy() for file in (settings.training, settings.queries)
)
method, build = fastest(points, settings.k, queries[: len(queries) // 10])
search = build(points, settings.k)
found = []
seconds = seconds_of(lambda: found.extend(search(queries)))
found[1].astype(np.int32).tofile(settings.out)
report(seconds=seconds, method=method)

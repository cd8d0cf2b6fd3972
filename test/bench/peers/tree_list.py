"""Reads a tree list and sums it by plot and species, in pandas."""
import json
import sys
import time

import numpy as np
import pandas as pd

settings = json.loads(sys.argv[1])

start = time.perf_counter()
plots, trees = pd.read_csv(settings["plots"]), pd.read_csv(settings["trees"])
live = trees[trees.STATUSCD == 1]
live = live.assign(ba=0.005454 * live.DIA**2 * live.TPA_UNADJ)
sums = live.groupby(["PLT_CN", "SPECIES"]).ba.sum().unstack(fill_value=0).add_prefix("ba.")
sums["ba"] = sums.sum(axis=1)
tallied = plots.join(sums, on="PLT_CN").fillna(0)
seconds = time.perf_counter() - start

# Weighted by row, so that a tree on the wrong plot shows.
weights = np.arange(1, len(tallied) + 1)
print(json.dumps(dict(seconds=seconds, totals={name: float(tallied[name] @ weights) for name in sums.columns})))

"""The chain of verbs in pandas. It needs no rasterio, so it does not use common.py."""
import json
import sys
import time

import numpy as np
import pandas as pd

settings = json.loads(sys.argv[1])
trees = pd.DataFrame(dict(zip(settings["names"], np.fromfile(settings["trees"]).reshape(len(settings["names"]), -1))))

start = time.perf_counter()
live = trees[(trees.STATUSCD == 1) & (trees.DIA >= 5)]
live = live.assign(ba=live.BA * live.TPA_UNADJ, size=pd.cut(live.DIA, [5, 10, 20, 99], labels=False))
groups = live.groupby(["SPCD", "size"], dropna=False)
summary = pd.DataFrame(dict(ba=groups.ba.sum(), n=groups.size(), top=groups.HT.quantile(0.9)))
summary = summary.sort_values("ba", ascending=False)
seconds = time.perf_counter() - start

print(json.dumps(dict(seconds=seconds, rows=summary.reset_index()[["SPCD", "ba", "n", "top"]].values.tolist())))

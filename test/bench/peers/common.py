"""What the Python peers share. Each takes its settings as one JSON argument, and prints its figures as JSON."""
import json
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pandas as pd
import rasterio

settings = SimpleNamespace(**json.loads(sys.argv[1]))


def report(**figures):
    print(json.dumps(figures))


def seconds_of(work, clock=time.perf_counter):
    start = clock()
    work()
    return clock() - start


def oregon_plots():
    return pd.read_csv(settings.plots, index_col="FCID")


def write_map(source, compute):
    """Maps a file block by block. Each thread reads and computes its own blocks, and GDAL compresses on threads too.

    `compute` takes an array of bands by pixels, and gives another. The output is stored as `settings.like` is.
    """
    with rasterio.open(settings.like) as ours:
        profile = ours.profile | dict(zlevel=1, num_threads=settings.threads)
    local = threading.local()
    writing = threading.Lock()

    def map_block(window):
        if not hasattr(local, "file"):
            local.file = rasterio.open(source)
        bands = local.file.read(window=window)
        result = compute(bands.reshape(len(bands), -1)).astype(profile["dtype"], copy=False)
        with writing:
            output.write(result.reshape(-1, *bands.shape[1:]), window=window)

    with rasterio.open(settings.out, "w", **profile) as output, ThreadPoolExecutor(settings.threads) as pool:
        list(pool.map(map_block, [window for _, window in output.block_windows()]))

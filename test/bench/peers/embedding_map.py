"""A map of five neighbours' mean height, weighted by 1 / (1 + distance), from 64 embedding bands."""
import numpy as np
import pandas as pd
import rasterio

from common import report, seconds_of, settings, write_map
from searchers import fastest

K = 5
plots = pd.read_csv(settings.plots).values
x, height = plots[:, :-1], plots[:, -1]
mean, sd = x.mean(0), x.std(0, ddof=1)
points = (x - mean) / sd

with rasterio.open(settings.scene) as scene:
    block = scene.read(window=((0, 16), (0, 128))).reshape(scene.count, -1)
method, build = fastest(points, K, (block.T - mean) / sd, "scikit-learn")


def fit_and_map():
    search = build(points, K)

    def compute(bands):
        distances, rows = search((bands.T - mean) / sd)
        weights = 1 / (1 + distances)
        return np.einsum("ij,ij->i", weights, height[rows]) / weights.sum(1)

    write_map(settings.scene, compute)


report(seconds=seconds_of(fit_and_map), method=method)

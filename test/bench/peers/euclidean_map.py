"""A map of the nearest plot's ID, or of the neighbours' mean cover weighted by 1 / (1 + distance)."""
import numpy as np
import rasterio

from common import oregon_plots, report, seconds_of, settings, write_map
from searchers import fastest

plots = oregon_plots()
x = plots.values[:, :18]
mean, sd = x.mean(0), x.std(0, ddof=1)
points = (x - mean) / sd
ids, cover = plots.index.values, plots["PSME_COV"].values

with rasterio.open(settings.scene) as scene:
    block = scene.read(window=((0, 64), (0, 256))).reshape(18, -1)
method, build = fastest(points, settings.k, (block.T - mean) / sd)


def fit_and_map():
    search = build(points, settings.k)

    def compute(bands):
        distances, rows = search((bands.T - mean) / sd)
        if settings.layer == "id":
            return ids[rows[:, 0]]
        weights = 1 / (1 + distances)
        return np.einsum("ij,ij->i", weights, cover[rows]) / weights.sum(1)

    write_map(settings.scene, compute)


report(seconds=seconds_of(fit_and_map), method=method)

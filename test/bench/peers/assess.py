"""The RMSE of a scene's first band at some plots."""
import json

import numpy as np
import rasterio

from common import report, seconds_of, settings

with open(settings.plots) as file, rasterio.open(settings.scene) as scene:
    across, down, observed = np.array(json.load(file)).T
    x, y = scene.transform * (across * scene.width, down * scene.height)
figures = {}


def assess():
    with rasterio.open(settings.scene) as scene:
        mapped = np.array([cell[0] for cell in scene.sample(zip(x, y), indexes=1)], dtype=float)
        errors = (mapped - observed)[mapped != scene.nodata]
    figures.update(rmse=float(np.sqrt(np.mean(errors**2))), n=len(errors))


report(seconds=seconds_of(assess), **figures)

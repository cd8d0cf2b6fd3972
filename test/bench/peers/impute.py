"""Ten bands looked up from a map of plot IDs."""
import numpy as np

from common import oregon_plots, report, seconds_of, settings, write_map

plots = oregon_plots()


def look_up_and_write():
    lookup = np.full((10, plots.index.max() + 1), np.nan, np.float32)
    lookup[:, plots.index] = plots.values[:, 18:28].T
    write_map(settings.ids, lambda bands: lookup.take(bands[0], axis=1))


report(seconds=seconds_of(look_up_and_write))

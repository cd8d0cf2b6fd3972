"""How alike two maps are, as GDAL reads them: the share of pixels that agree in every band, and the correlation."""
import numpy as np
import rasterio

from common import report, settings

ours, theirs = (rasterio.open(file).read() for file in settings.files)
same = ours == theirs if ours.dtype.kind in "iu" else np.isclose(ours, theirs, rtol=1e-4, atol=0)
report(share=same.all(0).mean(), correlation=np.corrcoef(ours.ravel(), theirs.ravel())[0, 1])

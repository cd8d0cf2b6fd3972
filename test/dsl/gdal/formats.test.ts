// One process runs all, so that GDAL loads once.
import "./layers";
import "./other-tools";
import "./rasters";

import { convertRaster } from "./convert-raster";
import { makeGeoPackage, storedLayers } from "./make-geopackage";
import { describeLayer, listLayers, readFeatures } from "./read-layer";

/** All that GDAL is asked to do. */
export const jobs = { convertRaster, listLayers, describeLayer, readFeatures, makeGeoPackage, storedLayers };

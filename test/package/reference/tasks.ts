// What docs/reference.md lists, in order. Under each task, a page of docs/api is followed by the names that it explains.
// Each name links to the section that mentions it most, unless the page is written with a #.
const on = (owner, methods) => methods.replace(/\S+/g, `${owner}.$&`);

/** The public type that each variable's name stands for. */
export const OWNERS = {
  table: "DataFrame",
  points: "Points",
  polygons: "Polygons",
  raster: "Raster",
  specification: "KnnSpecification",
  model: "KnnModel",
  report: "AccuracyReport",
  estimates: "ZoneEstimates",
  yearly: "YearlyEstimates",
  figure: "Figure",
  viewer: "MapView",
};

/** Functions whose first form alone would hide what the others do. */
export const SEVERAL_USES = ["accuracy", "compare", "estimateZones"];

export const TASKS = {
  "Run a whole study": { study: "readInputs runStudy", assess: "assessMaps", simulation: "simulateLandscape" },
  "Read and write tables, points and polygons": {
    "tables#reading-and-writing": "readTable readPoints writeTable",
    tables: `points ${on("points", "toCrs write")}`,
    polygons: `readPolygons ${on("polygons", "write")}`,
  },
  "Change a table": {
    tables: `${on("table", "filter mutate select arrange summarise groupBy ungroup distinct pull slice sliceMax sliceMin")}
      ${on("points", "count rename")}
      ${on("table", "pivotWider pivotLonger leftJoin innerJoin rightJoin fullJoin semiJoin antiJoin")}
      expr concat merge`,
  },
  "Summarise and check data": {
    "tables#statistics": "summary quantile cor crosstab spatialJoin",
    tables: `checkPlots ${on("table", "toMarkdown toLatex")}`,
  },
  "Sum a tree list by plot": { "tables#tree-lists": "tally dominant shares hellinger" },
  "Read, compute and write rasters": {
    rasters: `readRaster readTile createRaster stack mosaic
      ${on("raster", "select rename mutate calc levels values toTable sample write")}`,
  },
  "Prepare predictors": {
    preparation: "matchExtent matchResolution crop mask edges focal calcIndices temporalMetrics terrain",
    polygons: "rasterize",
  },
  "Sample a raster": { sampling: "getSample extractPoints partition" },
  "Fit a model": {
    formulas: "formula",
    "models#knn": "knn",
    "models#other-models": "randomForest gbm lm logit generateModels",
    models: `specification.fit getFitted ${on("model", "predict predictProbability save")} loadModel`,
    sampling: "trainNN",
  },
  "Understand a model": {
    models: on("model", "neighbors explain ordination"),
    accuracy: "model.importance varianceInflation",
    studies: "mostUsed notablyDistant",
  },
  "Measure the accuracy of a model or a map": {
    accuracy: `accuracy ${on("model", "accuracy distanceAccuracy")} report.of`,
    models: on("model", "predictIndependent score scoreIndependent"),
    studies: "crossValidate agreement predictFootprints",
  },
  "Choose a model": { studies: "compare tune selectPredictors learningCurve" },
  "Make a map": {
    "maps#": "model.map",
    maps: "model.mapFiles writeTile impute frequency nnErrMap",
    "../cluster": "mergeShards",
  },
  "Estimate means, totals and areas": {
    "zones#": "estimateZones",
    zones: on("estimates", "treeList write"),
    years: on("yearly", "inYear change"),
    accuracy: "estimateArea",
    polygons: "zonal",
  },
  "Draw figures and explore maps": {
    "plots#": "plot",
    plots: `${on("plot", "scatter line bar box histogram frequency raster confusion importance distanceAccuracy")}
      figure.save`,
    "viewer#": "view viewer.save",
  },
};

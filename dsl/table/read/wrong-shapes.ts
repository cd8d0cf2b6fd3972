import { adviceFor } from "../../common/message";

/** Ends the error for a file of other shapes, read as points. */
export const pointsAdvice = (arePolygons: boolean): string =>
  `only single points can be read. ${arePolygons ? "Read it with readPolygons, or make" : "Make"} centroids in a GIS first.`;

/** Ends the error for a file of other shapes, read as polygons. */
export const polygonsAdvice = (arePoints: boolean): string =>
  `not polygons. ${arePoints ? adviceFor("is-plots", "Read it with readPoints.") : "Make polygons of them in a GIS first."}`;

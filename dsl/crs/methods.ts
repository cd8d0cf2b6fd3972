import { nameKey, type Projection } from "./system";

/** What a parameter does, by PROJ's name for it. */
export type Role = "lat_0" | "lon_0" | "lat_1" | "lat_2" | "k_0" | "alpha" | "gamma" | "x_0" | "y_0";

/** A parameter's name in WKT and its GeoTIFF key. */
type Spelling = readonly [wkt: string, geoKey: number];

/** A projection method in each of the notations. */
export interface Method {
  /** OGC's name, then Esri's and EPSG's. */
  names: readonly string[];
  /** The value of ProjCoordTransGeoKey, if GeoTIFF has one. */
  geoTiff?: number;
  proj: string;
  /** PROJ's names for the roles that it spells otherwise in this method. */
  renamed?: Partial<Record<Role, string>>;
  parameters: Partial<Record<Role, Spelling>>;
}

const offsets = { x_0: ["false_easting", 3082], y_0: ["false_northing", 3083] } as const;
const meridian = { lon_0: ["central_meridian", 3080] } as const;
const origin = { lat_0: ["latitude_of_origin", 3081], ...meridian } as const;
const centre = { lat_0: ["latitude_of_center", 3089], lon_0: ["longitude_of_center", 3088] } as const;
const parallel = { lat_1: ["standard_parallel_1", 3078] } as const;
const parallels = { ...parallel, lat_2: ["standard_parallel_2", 3079] } as const;
const scale = { k_0: ["scale_factor", 3092] } as const;
const scaledOrigin = { ...origin, ...scale };
const conic = { lat_0: ["latitude_of_center", 3081], lon_0: ["longitude_of_center", 3080], ...parallels } as const;
const oblique = {
  ...centre,
  alpha: ["azimuth", 3094],
  gamma: ["rectified_grid_angle", 3096],
  k_0: ["scale_factor", 3093],
} as const;
const falseOrigin = {
  lat_0: ["latitude_of_origin", 3085],
  lon_0: ["central_meridian", 3084],
  ...parallels,
  x_0: ["false_easting", 3086],
  y_0: ["false_northing", 3087],
} as const;
const trueScale = { lat_1: "lat_ts" };

function method(
  names: string,
  geoTiff: number | undefined,
  proj: string,
  parameters: Method["parameters"],
  renamed?: Method["renamed"],
): Method {
  return { names: names.split("|"), geoTiff, proj, renamed, parameters: { ...parameters, ...offsets, ...parameters } };
}

/** The methods that are understood in every notation. Any other is carried along by name. */
// prettier-ignore
export const methods: readonly Method[] = [
  method("Transverse_Mercator|Gauss_Kruger", 1, "tmerc", scaledOrigin),
  method("Transverse_Mercator_South_Orientated", 27, "tmerc +axis=wsu", scaledOrigin),
  method("Albers_Conic_Equal_Area|Albers|Albers Equal Area", 11, "aea", conic),
  method("Equidistant_Conic", 13, "eqdc", conic),
  method("Lambert_Conformal_Conic_2SP|Lambert_Conformal_Conic|Lambert Conic Conformal (2SP)", 8, "lcc", falseOrigin),
  method("Lambert_Conformal_Conic_1SP|Lambert Conic Conformal (1SP)", 9, "lcc", scaledOrigin),
  method("Lambert_Azimuthal_Equal_Area", 10, "laea", centre),
  method("Azimuthal_Equidistant|Modified Azimuthal Equidistant", 12, "aeqd", centre),
  method("Mercator_1SP|Mercator (variant A)", 7, "merc", { ...meridian, ...scale }),
  method("Mercator_2SP|Mercator|Mercator (variant B)", 7, "merc", { ...parallel, ...meridian }, trueScale),
  method("Popular_Visualisation_Pseudo_Mercator|Mercator_Auxiliary_Sphere", undefined, "merc", meridian),
  method("Hotine_Oblique_Mercator_Azimuth_Center|Rectified_Skew_Orthomorphic_Center|Hotine Oblique Mercator (variant B)",
    9815, "omerc", oblique, { lon_0: "lonc" }),
  method("Hotine_Oblique_Mercator|Hotine_Oblique_Mercator_Azimuth_Natural_Origin|" +
    "Rectified_Skew_Orthomorphic_Natural_Origin|Hotine Oblique Mercator (variant A)",
    3, "omerc +no_uoff", oblique, { lon_0: "lonc" }),
  method("Stereographic", 14, "stere", { lat_0: ["latitude_of_origin", 3089], lon_0: ["central_meridian", 3088], ...scale }),
  method("Polar_Stereographic|Stereographic_North_Pole|Stereographic_South_Pole|" +
    "Polar Stereographic (variant A)|Polar Stereographic (variant B)",
    15, "stere", { ...scaledOrigin, lon_0: ["central_meridian", 3095] }, { lat_0: "lat_ts" }),
  method("Oblique_Stereographic|Double_Stereographic", 16, "sterea", scaledOrigin),
  method("Equirectangular|Equidistant_Cylindrical|Plate_Carree", 17, "eqc",
    { lat_0: ["latitude_of_origin", 3089], lon_0: ["central_meridian", 3088], ...parallel }, trueScale),
  method("Cylindrical_Equal_Area|Behrmann|Lambert Cylindrical Equal Area", 28, "cea", { ...parallel, ...meridian }, trueScale),
  method("Cassini_Soldner|Cassini", 18, "cass", origin),
  method("Polyconic|American Polyconic", 22, "poly", origin),
  method("New_Zealand_Map_Grid", 26, "nzmg", origin),
  method("Sinusoidal", 24, "sinu", { lon_0: centre.lon_0 }),
  method("Robinson", 23, "robin", { lon_0: centre.lon_0 }),
  method("Mollweide", undefined, "moll", meridian),
];

export const pseudoMercator = "Popular_Visualisation_Pseudo_Mercator";

const byName = new Map(methods.flatMap((each) => each.names.map((name) => [nameKey(name), each])));

export function methodNamed(name: string): Method | undefined {
  return byName.get(nameKey(name));
}

export function spellingsOf({ parameters }: Method): [Role, Spelling][] {
  return Object.entries(parameters) as [Role, Spelling][];
}

const rolePatterns: readonly [Role, RegExp][] = [
  ["x_0", /easting/],
  ["y_0", /northing/],
  ["k_0", /^scalefactor/],
  ["lat_2", /^(standardparallel2|latitudeof2ndstandardparallel)$/],
  ["lat_1", /^(standardparallel1|latitudeof(1st)?standardparallel)$/],
  ["lat_0", /^latitudeof.*(origin|center|centre)$/],
  ["lon_0", /^(centralmeridian|longitudeof.*(origin|center|centre))$/],
  ["alpha", /^azimuth/],
  ["gamma", /^(rectifiedgridangle|xyplanerotation|anglefromrectified)/],
];

export function roleNamed(name: string): Role | undefined {
  return rolePatterns.find(([, pattern]) => pattern.test(nameKey(name)))?.[0];
}

/** One projection has several spellings. This picks one, and fills in the parameters that were left out. */
export function projectionOf(given: Method, values: Partial<Record<Role, number>>): Projection {
  const { lat_0 = 0, lat_1, lat_2, k_0 = 1 } = values;
  const signed = (angle = 0): number => (angle > 180 ? angle - 360 : angle);
  const settled = { ...values, k_0, alpha: signed(values.alpha), gamma: signed(values.gamma ?? values.alpha) };
  let name = given.names[0];
  if (given.proj === "lcc") {
    const tangent = (lat_1 ?? lat_0) === lat_0 && (lat_2 ?? lat_0) === lat_0;
    name = `Lambert_Conformal_Conic_${tangent ? 1 : 2}SP`;
    settled.lat_2 ??= lat_1;
  } else if (given.geoTiff === 7) name = lat_1 ? "Mercator_2SP" : "Mercator_1SP";
  else if (given.proj === "stere" && (given.geoTiff === 15 || Math.abs(lat_0) === 90)) {
    name = "Polar_Stereographic";
    settled.lat_0 = lat_1 ?? lat_0;
  }
  const method = methodNamed(name) ?? given;
  const parameters = Object.fromEntries(spellingsOf(method).map(([role]) => [role, settled[role] ?? 0]));
  if (k_0 === 1 || method.parameters.k_0) return { method: name, parameters };
  // Dropping a scale that the method has no place for would move every point.
  const named = spellingsOf(method).map(([role, [wkt]]) => [wkt, parameters[role]]);
  return { method: `${name}_Scaled`, parameters: { ...Object.fromEntries(named), scale_factor: k_0 } };
}

export function utmProjection(zone: number, south: boolean, metresInUnit: number): Projection {
  const [x_0, y_0] = [5e5 / metresInUnit, south ? 1e7 / metresInUnit : 0];
  return projectionOf(methods[0], { lon_0: zone * 6 - 183, k_0: 0.9996, x_0, y_0 });
}

import { is } from "../common/options";
import {
  type Method,
  methodNamed,
  methods,
  projectionOf,
  pseudoMercator,
  type Role,
  spellingsOf,
  utmProjection,
} from "./methods";
import { loadProj4 } from "./proj4";
import { type Datum, degree, ellipsoidOfAxes, lengthUnit, lengthUnits, type Projection, type System } from "./system";

type Settings = Map<string, string>;

const datumKeys = ["datum", "ellps", "a", "b", "rf", "R", "pm", "towgs84", "nadgrids"];
const idleKeys = ["no_defs", "type", "wktext", "units", "to_meter", "vunits", "geoidgrids"];
const roles = new Map<string, Role>([
  ...(["lat_0", "lon_0", "lat_1", "lat_2", "k_0", "alpha", "gamma", "x_0", "y_0"] as const).map(
    (role) => [role, role] as const,
  ),
  ["k", "k_0"],
  ["lonc", "lon_0"],
  ["lat_ts", "lat_1"],
]);

function settingsOf(text: string): Settings {
  return new Map([...text.matchAll(/(?:^|\s)\+(\w+)(?:=(\S+))?/g)].map(([, key, value = ""]) => [key, value]));
}

function textOf(settings: Settings, wanted: (key: string) => boolean): string {
  return [...settings]
    .filter(([key]) => wanted(key))
    .map(([key, value]) => (value ? `+${key}=${value}` : `+${key}`))
    .join(" ");
}

/** What proj4 makes of a datum's settings. */
interface Shape {
  a: number;
  b: number;
  rf?: number;
  from_greenwich?: number;
  datumName?: string;
  datum_params?: string[];
}

function readDatum(settings: Settings): Datum | undefined {
  if (datumKeys.some((key) => settings.has(key) && !/^[^+]+$/.test(settings.get(key)!))) return undefined;
  const own = textOf(settings, (key) => datumKeys.includes(key) && key !== "nadgrids");
  const shape = loadProj4().Proj(`+proj=longlat ${own}`) as unknown as Shape;
  const [name, ellipsoid = "unknown"] = [settings.get("datum"), settings.get("ellps")];
  // proj4 takes any name that it does not know for WGS 84.
  const likeWgs84 = shape.rf === 298.257223563 && !settings.has("rf");
  if ((name && !shape.datumName) || (likeWgs84 && !/^(WGS84|unknown)$/i.test(ellipsoid) && !name)) return undefined;
  const shift = settings.get("towgs84")?.split(",").map(Number);
  const wgs84 = likeWgs84 && !shift?.some(Boolean);
  const known = shape.datumName && shape.datum_params?.map(Number);
  return {
    name: name ?? (wgs84 ? "WGS_1984" : "unknown"),
    systemName: name ?? "unknown",
    ellipsoid: shape.rf
      ? { name: ellipsoid, radius: shape.a, inverseFlattening: shape.rf }
      : ellipsoidOfAxes(ellipsoid, shape.a, shape.b),
    primeMeridian: Number((((shape.from_greenwich ?? 0) * 180) / Math.PI).toPrecision(14)),
    shift: shift ?? (known || undefined),
  };
}

function readProjection(settings: Settings, metres: number, proj: string): Projection {
  const keys = [...settings.keys()].filter((key) => !datumKeys.includes(key) && !idleKeys.includes(key));
  const flags = textOf(settings, (key) => keys.includes(key) && !roles.has(key)).replace(" +axis=enu", "");
  const [, zone, south] = /^\+proj=utm \+zone=(\d+)( \+south)?$/.exec(flags.replace(/( \+south)(.+)/, "$2$1")) ?? [];
  if (zone) return utmProjection(Number(zone), Boolean(south), metres);
  const values: Partial<Record<Role, number>> = {};
  for (const [key, value] of settings) {
    const role = roles.get(key);
    if (role) values[role] = Number(value) / (role === "x_0" || role === "y_0" ? metres : 1);
  }
  const swiss = flags === "+proj=somerc";
  const method = isPseudoMercator(settings)
    ? methodNamed(pseudoMercator)
    : methods.find((each) => `+proj=${each.proj}` === (swiss ? "+proj=omerc" : flags));
  return method
    ? projectionOf(method, swiss ? { ...values, alpha: 90 } : values)
    : { method: "custom_proj4", parameters: {}, proj };
}

function isPseudoMercator(settings: Settings): boolean {
  const radius = settings.get("R") ?? settings.get("b");
  return (
    settings.get("proj") === "webmerc" ||
    (settings.get("proj") === "merc" && radius === "6378137" && settings.get("nadgrids") === "@null")
  );
}

/** The system in a PROJ string, or `undefined` if there is none. */
export function readProjString(text: string): System | undefined {
  const settings = settingsOf(text);
  const name = settings.get("proj");
  const datum = name && readDatum(isPseudoMercator(settings) ? settingsOf("+datum=WGS84") : settings);
  if (!datum || name === "geocent" || (name === "utm" && !is.integer(1, 60).test(Number(settings.get("zone")))))
    return undefined;
  if (/^(longlat|latlong|lonlat|latlon)$/.test(name)) return { name: datum.systemName, datum, unit: degree };
  const named = lengthUnits.find((unit) => unit.proj === (settings.get("units") ?? "m"));
  const unit = lengthUnit("unknown", Number(settings.get("to_meter") ?? named?.size));
  return { name: "unknown", datum, projection: readProjection(settings, unit.size, text.trim()), unit };
}

function methodString(method: Method, { parameters }: Projection, metres: number): string {
  const swiss = method.geoTiff === 9815 && parameters.alpha === 90 && parameters.gamma === 90;
  const settings = spellingsOf(method).map(([role]) => {
    const value = parameters[role] * (role === "x_0" || role === "y_0" ? metres : 1);
    return `+${(!swiss && method.renamed?.[role]) || role}=${value}`;
  });
  if (method.geoTiff === 15) settings.push(`+lat_0=${Math.sign(parameters.lat_0) * 90}`);
  if (method.geoTiff === 9) settings.push(`+lat_1=${parameters.lat_0}`);
  return `+proj=${swiss ? "somerc" : method.proj} ${settings.join(" ")}`;
}

/** A system as a PROJ string with no datum shift, or `undefined` if PROJ's name for its method is not known. */
export function projString({ datum, projection, unit }: System): string | undefined {
  if (!datum) return undefined;
  const { radius, inverseFlattening } = datum.ellipsoid;
  const web = projection?.method === pseudoMercator;
  const shape = `+a=${radius} ${inverseFlattening && !web ? `+rf=${inverseFlattening}` : `+b=${radius}`}`;
  const earth = shape + (datum.primeMeridian ? ` +pm=${datum.primeMeridian}` : "") + (web ? " +nadgrids=@null" : "");
  if (!projection) return `+proj=longlat ${earth}`;
  const method = methodNamed(projection.method);
  const own = method
    ? methodString(method, projection, unit.size)
    : textOf(settingsOf(projection.proj ?? ""), (key) => !datumKeys.includes(key) && !idleKeys.includes(key));
  return own ? `${own} ${earth} ${unit.size === 1 ? "+units=m" : `+to_meter=${unit.size}`}` : undefined;
}

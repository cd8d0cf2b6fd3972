import { replaceFile, replaceFiles } from "../../files/replace-file";
import type { Table } from "../table";
import { geoJsonText } from "./geojson";
import { shapefileParts } from "./shapefile";
import { checkExtension, TABLE_EXTENSIONS, writeColumns } from "./write-columns";

/** Writes a table that has a location, in the format that its extension names. */
export async function writePoints(table: Table, file: string): Promise<void> {
  const extension = checkExtension(file, [".shp", ".geojson", ".json", ...TABLE_EXTENSIONS]);
  if (TABLE_EXTENSIONS.includes(extension)) await writeColumns(table, file);
  else if (extension === ".shp") await replaceFiles(shapefileParts(file, table, table.location!));
  else await replaceFile(file, geoJsonText(table, table.location!));
}

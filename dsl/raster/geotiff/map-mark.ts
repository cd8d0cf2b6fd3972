// A model's map says that it is one. It was made from the plots, so as a predictor it would inflate the accuracy.
import { endsOf } from "../../files/file-ends";

const MARK = '<Item name="CONTENT" domain="STANDIN">map</Item>';

export const markedAsMap = (xml: string): string => xml.replace("</GDALMetadata>", `  ${MARK}\n$&`);

/** We write a file's metadata after its tiles, with only the tables of its tiles nearer to the end. */
export const isMarkedAsMap = (file: string): boolean => endsOf(file, 2 ** 20).includes(MARK);

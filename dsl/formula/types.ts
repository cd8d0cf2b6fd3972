export type ResponseNames<Text extends string> = Text extends never ? never : string;
export type FitsFormula<Text extends string, Table> = [Text, Table] extends never ? never : unknown;

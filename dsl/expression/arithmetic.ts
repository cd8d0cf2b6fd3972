// Each operation has a loop of its own: a shared loop that calls the operation is several times slower.

/** A value for each row, or one value for all rows. */
export type Numbers = Float64Array;

type Unary = (a: Numbers, out: Numbers) => void;

/** `i & aMask` is the row in a full column, and 0 in a column of one value. */
type Binary = (a: Numbers, aMask: number, b: Numbers, bMask: number, out: Numbers) => void;

// prettier-ignore
export const MATH: Readonly<Record<string, Unary>> = {
  log: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.log(a[i]); },
  log1p: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.log1p(a[i]); },
  log10: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.log10(a[i]); },
  exp: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.exp(a[i]); },
  sqrt: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(a[i]); },
  abs: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.abs(a[i]); },
  sin: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.sin(a[i]); },
  cos: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.cos(a[i]); },
  tan: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.tan(a[i]); },
  asin: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.asin(a[i]); },
  acos: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.acos(a[i]); },
  atan: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.atan(a[i]); },
  log2: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.log2(a[i]); },
  floor: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.floor(a[i]); },
  trunc: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.trunc(a[i]); },
  sign: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.sign(a[i]); },
  ceiling: (a, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.ceil(a[i]); },
};

/** 1 or 0, but missing if either side is: a comparison with no data is not false. */
const truth = (holds: boolean, a: number, b: number): number => (a !== a || b !== b ? NaN : +holds);
/** R's three-valued logic: `FALSE & NA` is false and `TRUE | NA` is true, as the missing side cannot change them. */
const and = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : truth(true, a, b));
const or = (a: number, b: number): number => (a || b ? 1 : truth(false, a, b));
const power = (a: number, b: number): number => (b === 2 ? a * a : a !== a ? NaN : a ** b);

/** The remainder with the sign of the divisor, as in R. */
function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder + 0;
}

// prettier-ignore
const OPERATORS: Readonly<Record<string, Binary>> = {
  "+": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = a[i & m] + b[i & n]; },
  "-": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = a[i & m] - b[i & n]; },
  "*": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = a[i & m] * b[i & n]; },
  "/": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = a[i & m] / b[i & n]; },
  "^": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = power(a[i & m], b[i & n]); },
  "%%": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = modulo(a[i & m], b[i & n]); },
  "%/%": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.floor(a[i & m] / b[i & n]); },
  "<": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = truth(a[i & m] < b[i & n], a[i & m], b[i & n]); },
  "<=": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = truth(a[i & m] <= b[i & n], a[i & m], b[i & n]); },
  ">": (a, m, b, n, out) => OPERATORS["<"](b, n, a, m, out),
  ">=": (a, m, b, n, out) => OPERATORS["<="](b, n, a, m, out),
  "==": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = truth(a[i & m] === b[i & n], a[i & m], b[i & n]); },
  "!=": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = truth(a[i & m] !== b[i & n], a[i & m], b[i & n]); },
  "&": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = and(a[i & m], b[i & n]); },
  "|": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = or(a[i & m], b[i & n]); },
  min: (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.min(a[i & m], b[i & n]); },
  max: (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = Math.max(a[i & m], b[i & n]); },
  "min of present": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = a[i & m] !== a[i & m] || b[i & n] < a[i & m] ? b[i & n] : a[i & m]; },
  "max of present": (a, m, b, n, out) => { for (let i = 0; i < out.length; i++) out[i] = a[i & m] !== a[i & m] || b[i & n] > a[i & m] ? b[i & n] : a[i & m]; },
};

export function applyMath(name: string, a: Numbers): Numbers {
  const out = new Float64Array(a.length);
  MATH[name](a, out);
  return out;
}

export function applyOperator(symbol: string, a: Numbers, b: Numbers): Numbers {
  const out = new Float64Array(a.length === 1 ? b.length : a.length);
  OPERATORS[symbol](a, a.length === 1 ? 0 : -1, b, b.length === 1 ? 0 : -1, out);
  return out;
}

/** Looks up each row's level in a list with a number for each level. */
export function recode(codes: Float64Array, numbers: ArrayLike<number>): Float64Array {
  const byCode = Float64Array.from(numbers);
  const out = new Float64Array(codes.length);
  for (let i = 0; i < out.length; i++) out[i] = codes[i] >= 0 ? byCode[codes[i]] : NaN;
  return out;
}

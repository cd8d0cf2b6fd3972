import { COLUMN, scaled } from "./memory";

/**
 * Projects `count` rows of a batch, in the order of operations that ../space.ts defines. A packed space is a list of
 * float64: the number of predictors, the number of rotated axes (0 for no rotation), centre, scale and rotation.
 */
export function project(packed: usize, source: usize, target: usize, count: u32): void {
  const inputs = u32(load<f64>(packed));
  const axes = u32(load<f64>(packed, 8));
  const center = packed + 16;
  const scale = center + inputs * 8;
  const rotation = scale + inputs * 8;
  const standardized = axes ? scaled : target;
  for (let j: u32 = 0; j < inputs; j++)
    standardize(source + j * COLUMN, standardized + j * COLUMN, count, center + j * 8, scale + j * 8);
  for (let row: u32 = 0; row < count; row += 8)
    for (let axis: u32 = 0; axis < axes; axis++)
      rotateEightRows(scaled + row * 8, target + axis * COLUMN + row * 8, inputs, rotation + axis * 8, axes * 8);
}

function standardize(source: usize, target: usize, count: u32, centerAt: usize, scaleAt: usize): void {
  const center = v128.load64_splat(centerAt);
  const scale = v128.load64_splat(scaleAt);
  for (let at: usize = 0; at < count * 8; at += 16)
    v128.store(target + at, f64x2.div(f64x2.sub(v128.load(source + at), center), scale));
}

function rotateEightRows(source: usize, target: usize, inputs: u32, weights: usize, weightStep: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = source + inputs * COLUMN; source < end; source += COLUMN, weights += weightStep) {
    const weight = v128.load64_splat(weights);
    a = f64x2.add(a, f64x2.mul(v128.load(source, 0), weight));
    b = f64x2.add(b, f64x2.mul(v128.load(source, 16), weight));
    c = f64x2.add(c, f64x2.mul(v128.load(source, 32), weight));
    d = f64x2.add(d, f64x2.mul(v128.load(source, 48), weight));
  }
  v128.store(target, a, 0);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
}

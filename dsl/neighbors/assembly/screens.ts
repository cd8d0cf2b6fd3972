// The three kinds of arithmetic that screen rows. The tree's code is generic in them, so each gets a copy with these
// methods inlined. A vector holds a 32-bit word for each of four points, and a run is four words of each point.
// Sums are never negative, so their bits sort as unsigned integers whatever their type.
/* eslint @typescript-eslint/no-unused-vars: ["error", { argsIgnorePattern: "^_" }] -- all share one signature */
import {
  boxAxes,
  boxes,
  caps,
  coarseBoxes,
  coarseCoordinates,
  coarseLeaves,
  COLUMN,
  leafAxes,
  leaves,
  screenCoordinates,
} from "./memory";

/** One float32 axis to a word. */
@unmanaged
class Fine {
  @inline lists(): bool {
    return false;
  }

  @inline counts(): bool {
    return false;
  }

  @inline leaves(): usize {
    return leaves;
  }

  @inline boxes(): usize {
    return boxes;
  }

  @inline query(i: u32): usize {
    return screenCoordinates + i * 8;
  }

  /** Bytes from one of a query's words to the next. */
  @inline step(): usize {
    return COLUMN;
  }

  @inline leafRuns(): u32 {
    return (leafAxes + 3) >> 2;
  }

  @inline boxRuns(): u32 {
    return (boxAxes + 3) >> 2;
  }

  @inline clamp(x: v128, low: v128, high: v128): v128 {
    return f32x4.pmin(f32x4.pmax(low, x), high);
  }

  @inline add(a: v128, b: v128): v128 {
    return f32x4.add(a, b);
  }
}

@unmanaged
export class FineEuclidean extends Fine {
  @inline term(a: v128, b: v128, _word: u32): v128 {
    const gaps = f32x4.sub(a, b);
    return f32x4.mul(gaps, gaps);
  }

  @inline lengthOf(sum: u32): f64 {
    return sqrt<f64>(reinterpret<f32>(sum));
  }

  @inline sumOf(length: f64): u32 {
    return reinterpret<u32>(f32(length * length));
  }
}

@unmanaged
export class FineGower extends Fine {
  /** A category's cap is 1, which turns any gap between level positions into 0 or 1. */
  @inline term(a: v128, b: v128, word: u32): v128 {
    return f32x4.pmin(f32x4.abs(f32x4.sub(a, b)), v128.load32_splat(caps + word * 4));
  }

  @inline lengthOf(sum: u32): f64 {
    return reinterpret<f32>(sum);
  }

  @inline sumOf(length: f64): u32 {
    return reinterpret<u32>(f32(length));
  }
}

/** Two 16-bit axes to a word, which halves the work. */
@unmanaged
class Coarse {
  @inline leaves(): usize {
    return coarseLeaves;
  }

  @inline boxes(): usize {
    return coarseBoxes;
  }

  @inline query(i: u32): usize {
    return coarseCoordinates + i * this.leafRuns() * 16;
  }

  @inline step(): usize {
    return 4;
  }

  @inline leafRuns(): u32 {
    return (leafAxes + 7) >> 3;
  }

  @inline boxRuns(): u32 {
    return (boxAxes + 7) >> 3;
  }

  @inline clamp(x: v128, low: v128, high: v128): v128 {
    return i16x8.min_s(i16x8.max_s(low, x), high);
  }

  @inline add(a: v128, b: v128): v128 {
    return i32x4.add(a, b);
  }

  @inline term(a: v128, b: v128, _word: u32): v128 {
    const gaps = i16x8.sub(a, b);
    return i32x4.dot_i16x8_s(gaps, gaps);
  }

  @inline lengthOf(sum: u32): f64 {
    return sqrt<f64>(sum);
  }

  @inline sumOf(length: f64): u32 {
    return u32(i64(length * length));
  }
}

@unmanaged
export class CoarseEuclidean extends Coarse {
  @inline lists(): bool {
    return false;
  }

  @inline counts(): bool {
    return false;
  }
}

/** With this the tree counts its work, which slows it. */
@unmanaged
export class CoarseCounting extends Coarse {
  @inline lists(): bool {
    return false;
  }

  @inline counts(): bool {
    return true;
  }
}

/** With this the tree lists every point within a fixed limit, instead of the nearest. */
@unmanaged
export class CoarseListing extends Coarse {
  @inline lists(): bool {
    return true;
  }

  @inline counts(): bool {
    return false;
  }
}

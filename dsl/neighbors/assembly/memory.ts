// The addresses and numbers that the host sets by name before a call. The files of ../search describe them.
/* eslint-disable prefer-const -- the host assigns them */

/** Bytes in a column of a batch of 120 float64. Not a power of two, so columns do not compete for cache lines. */
export const COLUMN: u32 = 120 * 8;

// The training rows.
export let space: usize = 0;
export let screenSpace: usize = 0;
export let points: usize = 0;
export let nextTwin: usize = 0;
export let rowCount: u32 = 0;
export let dimensions: u32 = 0;
export let isGower: bool = false;
export let ranges: usize = 0;
export let caps: usize = 0;

// The tree, whose height is 0 until it is built, and its float32 screen.
export let height: u32 = 0;
export let children: usize = 0;
export let leafCount: u32 = 0;
export let leafRows: usize = 0;
export let leaves: usize = 0;
export let boxes: usize = 0;
export let leafAxes: u32 = 0;
export let boxAxes: u32 = 0;
export let stretch: f64 = 0;
export let slackPerNorm: f64 = 0;
export let leastSlack: f64 = 0;
export let reach: f64 = 0;

// Its 16-bit screen.
export let coarseLeaves: usize = 0;
export let coarseBoxes: usize = 0;
export let coarseNorms: usize = 0;
export let coarseSpace: usize = 0;
export let coarseFactor: f64 = 0;
export let coarseSlack: f64 = 0;
export let coarseRadius: f32 = 0;
export let typicalNorm: f32 = 0;

// A batch: column by column, but for `coarseCoordinates` and what is found.
export let predictors: usize = 0;
export let scaled: usize = 0;
export let coordinates: usize = 0;
export let screenCoordinates: usize = 0;
export let coarseCoordinates: usize = 0;
export let foundRows: usize = 0;
export let foundDistances: usize = 0;

// A lot of many batches, and the points near one of its groups.
export let lotCoordinates: usize = 0;
export let lotOrder: usize = 0;
export let lotOverflow: usize = 0;
export let lotShortlists: usize = 0;
export let nearCenter: usize = 0;
export let nearBlocks: usize = 0;

// The points as a matrix product reads them, and what it finds for eight queries.
export let productPoints: usize = 0;
export let productBlocks: usize = 0;
export let productBounds: usize = 0;

// Responses, row by row, and a batch's means of them.
export let meanTable: usize = 0;
export let means: usize = 0;

// Room for one query.
export let smallestKeys: usize = 0;
export let shortlist: usize = 0;

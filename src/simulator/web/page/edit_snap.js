// Where a dragged box comes to rest: at the edges and centres of others, and on the screen.
import { clamp } from "./common.js";
import { screenBox } from "./edit_tree.js";

/** @typedef {import("./edit_tree.js").Box} Box */
/** @typedef {{box: Box, guides: Box[]}} Snapped A guide is a line: a box without width, or without height. */

/** How near a line must come to another to snap to it, in the display's pixels. */
const reach = 3;

/**
 * A line across one axis. Edges meet edges, and centres meet centres.
 * @typedef {{at: number, isCentre: boolean}} Line
 */

/**
 * @param {Box} box
 * @param {number} axis 0 for across, 1 for down.
 * @returns {Line[]}
 */
function linesOf(box, axis) {
  const [start, length] = [box[axis], box[axis + 2]];
  return [0, Math.floor(length / 2), length].map((offset, index) => ({ at: start + offset, isCentre: index === 1 }));
}

/**
 * @param {Line} line
 * @param {Line[]} others
 * @returns {number[]} How far the line has to move to meet each of the others that is of its kind, edge or centre.
 */
function offsetsTo(line, others) {
  const ofSameKind = others.filter(({ isCentre }) => isCentre === line.isCentre);
  return ofSameKind.map(({ at }) => at - line.at);
}

/**
 * @param {Line[]} own
 * @param {Line[]} others
 * @returns {number} The shortest move that makes one of the own lines meet another. 0 if none is within reach.
 */
function pull(own, others) {
  const offsets = own.flatMap((line) => offsetsTo(line, others));
  const withinReach = offsets.filter((offset) => Math.abs(offset) <= reach);
  withinReach.sort((a, b) => Math.abs(a) - Math.abs(b));
  return withinReach[0] || 0;
}

/**
 * @param {Line[]} own
 * @param {Line[]} others
 * @param {number} axis
 * @returns {Box[]}
 */
function guidesFor(own, others, axis) {
  const met = own.filter((line) => offsetsTo(line, others).includes(0));
  return met.map(({ at }) => axis === 0 ? [at, 0, 0, screenBox[3]] : [0, at, screenBox[2], 0]);
}

/**
 * A box that is on the screen stays on it. One that sticks out cannot move further out.
 * @param {Box} start
 * @param {number[]} by
 * @param {Box[]} others
 * @returns {Snapped}
 */
export function snapMove(start, by, others) {
  const box = [...start];
  const guides = [0, 1].flatMap((axis) => {
    const lines = others.flatMap((other) => linesOf(other, axis));
    box[axis] += by[axis];
    if (by[axis] !== 0) box[axis] += pull(linesOf(box, axis), lines);
    const lowest = Math.min(0, start[axis]);
    const highest = Math.max(screenBox[axis + 2] - box[axis + 2], start[axis]);
    box[axis] = clamp(box[axis], lowest, highest);
    return guidesFor(linesOf(box, axis), lines, axis);
  });
  return { box, guides };
}

/**
 * @param {Box} start
 * @param {number[]} sides For each axis, the edge that moves: -1 for the first, 1 for the last, and 0 for none.
 * @param {number[]} by
 * @param {Box[]} others
 * @returns {Snapped}
 */
export function snapResize(start, sides, by, others) {
  const box = [...start];
  const guides = [0, 1].filter((axis) => sides[axis] !== 0).flatMap((axis) => {
    const lines = others.flatMap((other) => linesOf(other, axis));
    const movesFirst = sides[axis] < 0;
    const [first, last] = [start[axis], start[axis] + start[axis + 2]];
    const edge = { at: (movesFirst ? first : last) + by[axis], isCentre: false };
    edge.at += pull([edge], lines);
    edge.at = movesFirst ? clamp(edge.at, 0, last - 1) : clamp(edge.at, first + 1, screenBox[axis + 2]);
    box[axis] = movesFirst ? edge.at : first;
    box[axis + 2] = movesFirst ? last - edge.at : edge.at - first;
    return guidesFor([edge], lines, axis);
  });
  return { box, guides };
}

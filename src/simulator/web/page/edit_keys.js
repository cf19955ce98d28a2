// The keyboard in Edit mode, and the commands that also have a button.
import { byId } from "./common.js";
import { current, edit, select } from "./edit_session.js";
import { snapMove, snapResize } from "./edit_snap.js";
import { allWithin, overlapAlong, positionOf, unite } from "./edit_tree.js";

/** @typedef {import("./edit_tree.js").Node} Node */

/** @type {Record<string, number[]>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {string} action */
function onSelection(action) {
  edit(({ selected }) => selected.length > 0 ? { action, objects: selected.map(({ address }) => address) } : undefined);
}

/** @type {Record<string, () => void>} By the id of their buttons. */
const commands = {
  undo: () => edit(() => ({ action: "undo" })),
  redo: () => edit(() => ({ action: "redo" })),
  duplicate: () => onSelection("duplicate"),
  delete: () => onSelection("remove"),
};

/**
 * @param {Node} node
 * @param {number[]} direction For each axis -1, 0 or 1.
 * @returns {Node | undefined} The nearest cell of its grid in that direction.
 */
function cellTowards({ box, parent }, direction) {
  if (!parent) return undefined;
  const axis = direction[0] !== 0 ? 0 : 1;
  const distanceTo = (/** @type {Node} */ cell) => (cell.box[axis] - box[axis]) * direction[axis];
  const isInLine = (/** @type {Node} */ cell) => overlapAlong(cell.box, box, 1 - axis);
  const ahead = parent.children.filter((cell) => distanceTo(cell) > 0 && isInLine(cell));
  ahead.sort((a, b) => distanceTo(a) - distanceTo(b));
  return ahead[0];
}

/**
 * @param {Node} node It is in a grid.
 * @returns {number[]} The width and height of one of the cells that it spans.
 */
function cellSizeOf({ keys, box }) {
  const spans = [keys.colspan, keys.rowspan].map((span) => Number(span) || 1);
  return spans.map((span, axis) => Math.round(box[axis + 2] / span));
}

/**
 * @param {Node[]} selected
 * @param {number[]} by
 * @param {boolean} resizes
 */
function changeForArrows(selected, by, resizes) {
  const [node] = selected;
  const direction = by.map(Math.sign);
  if (resizes) {
    const growth = node.inCell ? cellSizeOf(node).map((length, axis) => direction[axis] * length) : by;
    const sides = direction.map(Math.abs); // only the right and the bottom edge move
    const to = snapResize(node.box, sides, growth, []).box;
    return { action: "resize", object: node.address, from: node.box, to };
  }
  if (selected.length === 1 && node.inCell) {
    const target = cellTowards(node, direction);
    return target && { action: "reorder", object: node.address, position: positionOf(target) };
  }
  const start = unite(selected.map(({ box }) => box));
  const { box } = snapMove(start, by, []);
  return { action: "move", objects: selected.map(({ address }) => address), by: [box[0] - start[0], box[1] - start[1]] };
}

/** @type {{by: number[], resizes: boolean} | undefined} Presses that come faster than the file is saved add up here. */
let waiting;

/** @param {KeyboardEvent} event */
function pressArrow({ key, shiftKey, ctrlKey, metaKey }) {
  const by = arrows[key].map((sign) => sign * (shiftKey ? 10 : 1));
  const resizes = ctrlKey || metaKey;
  if (waiting && waiting.resizes === resizes && !current().selected[0].inCell) {
    waiting.by = waiting.by.map((sum, axis) => sum + by[axis]);
    return;
  }
  const presses = { by, resizes };
  waiting = presses;
  edit(({ selected }) => {
    if (waiting === presses) waiting = undefined;
    return selected.length > 0 ? changeForArrows(selected, presses.by, resizes) : undefined;
  });
}

/** @param {number} step 1 for the next object, and -1 for the previous one. With no selection, the first or the last. */
function selectNext(step) {
  const { screen, selected } = current();
  const objects = allWithin(screen);
  const index = selected.length > 0 ? objects.indexOf(selected[0]) + step : Math.min(step, 0);
  if (objects.length > 0) select([objects[(index + objects.length) % objects.length]]);
}

function selectParent() {
  const parent = current().selected[0]?.parent;
  select(parent && parent.type !== "screen" ? [parent] : []);
}

/**
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function commandFor(event) {
  const { key, shiftKey } = event;
  if (key in arrows && !event.altKey) return () => current().selected.length > 0 ? pressArrow(event) : selectNext(1);
  if (event.ctrlKey || event.metaKey) {
    return { z: shiftKey ? commands.redo : commands.undo, y: commands.redo, d: commands.duplicate }[key.toLowerCase()];
  }
  if (key === "PageDown" || key === "PageUp") return () => selectNext(key === "PageDown" ? 1 : -1);
  return { Delete: commands.delete, Backspace: commands.delete, Escape: selectParent }[key];
}

addEventListener("keydown", (event) => {
  const isInField = /** @type {HTMLElement} */ (event.target).matches("input:not([type=checkbox]), textarea, select");
  if (isInField || !document.body.classList.contains("editing") || !current()) return;
  const command = commandFor(event);
  if (!command) return;
  event.preventDefault();
  command();
});
for (const [id, command] of Object.entries(commands)) byId(id).addEventListener("click", command);

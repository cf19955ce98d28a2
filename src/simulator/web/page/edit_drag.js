// Selecting and dragging with a mouse or a finger.
import { byId } from "./common.js";
import { current, edit, select } from "./edit_session.js";
import { snapMove, snapResize } from "./edit_snap.js";
import { ghost, guideLines, mark, pointOf, preview, stage } from "./edit_stage.js";
import { allWithin, holds, nameOf, nodeAt, objectAt, pathTo, positionOf, screenBox, unite } from "./edit_tree.js";

/** @typedef {import("./edit_tree.js").Node} Node */
/** @typedef {import("./edit_tree.js").Box} Box */
/** @typedef {import("./edit_tree.js").Point} Point */
/**
 * Shows what a drop here would do, and returns the function that does it.
 * @typedef {(point: Point, by: number[], snaps: boolean) => () => void} Drag
 */

/** In the browser's pixels. A press that moves less is a click. */
const leastDrag = 4;

/** @param {Box} box */
const describeBox = ([left, top, width, height]) => `${width}x${height} at ${left},${top}`;

/**
 * @param {Box} box
 * @param {number[]} by
 * @returns {Box}
 */
const shifted = ([left, top, width, height], by) => [left + by[0], top + by[1], width, height];

/**
 * Makes a drag's change. The layout may have changed during the drag, so it is refused unless these nodes still have
 * their addresses, types, titles and boxes.
 * @param {{action: string, [member: string]: unknown}} change
 * @param {Node[]} nodes
 */
function drop(change, nodes) {
  const summaryOf = (/** @type {Node | undefined} */ node) => node && `${node.type} ${node.title} ${node.box}`;
  edit(({ view }) => {
    const areUnchanged = nodes.every((node) => summaryOf(nodeAt(view.layout, node.address)) === summaryOf(node));
    if (areUnchanged) return change;
    throw new Error("The layout has changed meanwhile, so this change was not made.");
  });
}

/**
 * @param {Node[]} dragged
 * @returns {Box[]} What they can snap to.
 */
function neighboursOf(dragged) {
  const movesAlong = (/** @type {Node} */ node) => pathTo(node).some((outer) => dragged.includes(outer));
  const staying = allWithin(current().screen).filter((node) => node.type !== "part" && !movesAlong(node));
  return [screenBox, ...staying.map(({ box }) => box)];
}

/**
 * @param {Node[]} nodes
 * @returns {Drag}
 */
function moving(nodes) {
  const start = unite(nodes.map(({ box }) => box));
  const neighbours = neighboursOf(nodes);
  return (_point, wanted, snaps) => {
    const { box, guides } = snapMove(start, wanted, snaps ? neighbours : []);
    const by = [box[0] - start[0], box[1] - start[1]];
    const ghosts = nodes.map((node) => ghost(node.box, shifted(node.box, by)));
    preview([...ghosts, ...guideLines(guides)], describeBox(box));
    return () => drop({ action: "move", objects: nodes.map(({ address }) => address), by }, nodes);
  };
}

/**
 * @param {Node} node
 * @returns {Drag}
 */
function reordering(node) {
  return (point, by) => {
    const target = node.parent?.children.find((cell) => holds(cell.box, point, 4)) || node;
    const caption = target === node ? "Drop it on another cell to change the grid's order." : `To the place of ${nameOf(target)}`;
    preview([mark("target", target.box), ghost(node.box, shifted(node.box, by))], caption);
    return () => drop({ action: "reorder", object: node.address, position: positionOf(target) }, [node, target]);
  };
}

/**
 * @param {Node} node
 * @param {number[]} sides
 * @returns {Drag}
 */
function resizing(node, sides) {
  const neighbours = neighboursOf([node]);
  return (_point, by, snaps) => {
    const { box, guides } = snapResize(node.box, sides, by, snaps ? neighbours : []);
    preview([mark("target", box), ...guideLines(guides)], node.inCell ? "It takes whole cells." : describeBox(box));
    return () => drop({ action: "resize", object: node.address, from: node.box, to: box }, [node]);
  };
}

/**
 * Selects the objects that lie wholly in a frame. Of a container that does, only the container is selected.
 * @param {Point} start
 * @returns {Drag}
 */
function framing(start) {
  return ({ x, y }) => {
    const frame = unite([[start.x, start.y, 0, 0], [x, y, 0, 0]]);
    const isFramed = (/** @type {Node} */ { box }) => `${unite([frame, box])}` === `${frame}`; // it adds nothing to the frame
    /** @type {(node: Node) => Node[]} */
    const framedIn = (node) => {
      if (node.type === "part") return [];
      return node.children.flatMap((child) => isFramed(child) ? [child] : framedIn(child));
    };
    preview([mark("target", frame)]);
    return () => select(framedIn(current().screen));
  };
}

/**
 * What a click here would select. A part's use counts as opened while something within it is selected.
 * @param {Point} point
 * @returns {Node | undefined}
 */
function pick(point) {
  const { screen, selected } = current();
  const opened = selected.flatMap((node) => pathTo(node).slice(0, -1));
  return objectAt(screen, point, opened);
}

/**
 * Follows a pointer until it is lifted. Escape calls a drag off, and Alt turns snapping off.
 * @param {PointerEvent} press
 * @param {() => Drag} begin Called once the pointer has moved far enough.
 * @param {() => void} click Called instead if it never does.
 */
export function track(press, begin, click) {
  const start = pointOf(press);
  /** @type {Drag | undefined} */
  let drag;
  let finish = click;
  const move = (/** @type {PointerEvent} */ event) => {
    if (event.pointerId !== press.pointerId) return;
    if (!drag && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < leastDrag) return;
    drag = drag || begin();
    const point = pointOf(event);
    finish = drag(point, [point.x - start.x, point.y - start.y], !event.altKey);
  };
  const end = (/** @type {PointerEvent | KeyboardEvent} */ event) => {
    const isEnd = "key" in event ? event.key === "Escape" : event.pointerId === press.pointerId;
    if (!isEnd) return;
    removeEventListener("pointermove", move);
    for (const name of endings) removeEventListener(name, end, true);
    if (event.type === "pointerup") return finish();
    event.stopPropagation();
    preview([]);
  };
  const endings = /** @type {const} */ (["pointerup", "pointercancel", "keydown"]);
  addEventListener("pointermove", move);
  for (const name of endings) addEventListener(name, end, true);
}

/**
 * What a press takes hold of. A selected container is dragged from anywhere in it.
 * @param {Node} pressed
 * @returns {Drag}
 */
function dragOf(pressed) {
  const isWithinSelection = pathTo(pressed).some((node) => current().selected.includes(node));
  if (!isWithinSelection) select([pressed]);
  const { selected } = current();
  return selected.length === 1 && selected[0].inCell ? reordering(selected[0]) : moving(selected);
}

stage.addEventListener("pointerdown", (event) => {
  if (event.button !== 0 || !event.isPrimary || !current()) return;
  const { sides } = /** @type {HTMLElement} */ (event.target).dataset; // which only a handle has
  stage.focus({ preventScroll: true });
  const { selected } = current();
  if (sides) return track(event, () => resizing(selected[0], sides.split(" ").map(Number)), () => undefined);
  const point = pointOf(event);
  const pressed = pick(point);
  const adds = event.shiftKey || event.ctrlKey || event.metaKey || /** @type {HTMLInputElement} */ (byId("several")).checked;
  if (!pressed) return track(event, () => framing(point), () => select([]));
  if (!adds) return track(event, () => dragOf(pressed), () => select([pressed]));
  const isSelected = selected.includes(pressed);
  const toggled = isSelected ? selected.filter((node) => node !== pressed) : [...selected, pressed];
  track(event, () => isSelected ? dragOf(pressed) : framing(point), () => select(toggled));
});

stage.addEventListener("dblclick", (event) => {
  if (!current()) return;
  const { screen, selected } = current();
  const inner = objectAt(screen, pointOf(event), selected.flatMap(pathTo));
  if (inner) select([inner]);
});

stage.addEventListener("pointermove", (event) => {
  const node = current() && event.buttons === 0 ? pick(pointOf(event)) : undefined;
  byId("hover").replaceChildren(...(node ? [mark("hovered", node.box)] : []));
  if (event.buttons === 0) byId("edit-caption").textContent = node ? `${nameOf(node)}, ${describeBox(node.box)}` : "";
});
stage.addEventListener("pointerleave", () => byId("hover").replaceChildren());

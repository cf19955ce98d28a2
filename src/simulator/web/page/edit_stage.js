// The picture in Edit mode, and what is drawn over it.
import { byId, cover, make, pixelAt } from "./common.js";
import { onChange } from "./edit_session.js";
import { allWithin, copiesOf, screenBox } from "./edit_tree.js";

/** @typedef {import("./edit_tree.js").Box} Box */

export const stage = byId("stage");
const picture = /** @type {HTMLCanvasElement} */ (byId("picture"));
const size = { width: screenBox[2], height: screenBox[3] };

/**
 * @param {string} className
 * @param {Box} box
 */
export const mark = (className, box) => cover(make("div", className), box, size);

/** @param {Box[]} guides */
export const guideLines = (guides) => guides.map((guide) => mark("guide", guide));

/** @param {MouseEvent} event */
export const pointOf = (event) => pixelAt(picture, event, size.width);

/**
 * What is in one box of the picture, shown in another.
 * @param {Box} from
 * @param {Box} to
 */
export function ghost([left, top, width, height], to) {
  const copy = Object.assign(make("canvas", "ghost"), { width, height });
  copy.getContext("2d")?.drawImage(picture, -left, -top);
  return cover(copy, to, size);
}

/**
 * Shows what a drag would do. It stays until the next call, or until the layout or the selection changes.
 * @param {HTMLElement[]} elements
 * @param {string} text
 */
export function preview(elements, text = "") {
  byId("preview").replaceChildren(...elements);
  byId("edit-caption").textContent = text;
}

/** @param {import("./edit_tree.js").Node} node */
function withHandles(node) {
  const frame = mark("selected", node.box);
  const sides = [[-1, -1], [0, -1], [1, -1], [-1, 0], [1, 0], [-1, 1], [0, 1], [1, 1]];
  // A grid's cell grows only to the right and down. On a small object, more handles would leave nothing to drag it by.
  const onlyRightAndDown = node.inCell || Math.min(node.box[2], node.box[3]) < 20;
  for (const [across, down] of sides) {
    if (onlyRightAndDown && (across < 0 || down < 0)) continue;
    const handle = make("span", "handle");
    handle.dataset.sides = `${across} ${down}`;
    handle.style.setProperty("--across", `${across}`);
    handle.style.setProperty("--down", `${down}`);
    frame.append(handle);
  }
  return frame;
}

onChange((shown) => {
  const { screen, selected } = shown;
  picture.getContext("2d")?.drawImage(shown.picture, 0, 0);
  const objects = allWithin(screen);
  const copies = selected.flatMap(copiesOf).filter((copy) => objects.includes(copy));
  byId("marks").replaceChildren(
    ...objects.filter((node) => node.type === "empty").map((node) => mark("empty-cell", node.box)),
    ...objects.filter((node) => node.warnings.length > 0).map((node) => mark("warned", node.box)),
    ...copies.map((node) => mark("copy", node.box)),
    ...selected.map((node) => selected.length === 1 && node.resizable ? withHandles(node) : mark("selected", node.box)));
  byId("hover").replaceChildren();
  preview([]);
});

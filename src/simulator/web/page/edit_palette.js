// Adding objects. A click puts one in a free place of what is selected, and a drag puts it where it is dropped.
import { byId, make } from "./common.js";
import { track } from "./edit_drag.js";
import { current, edit, onChange } from "./edit_session.js";
import { snapMove } from "./edit_snap.js";
import { guideLines, mark, preview, stage } from "./edit_stage.js";
import { allWithin, freePlace, holds, nameOf, pathTo, screenBox } from "./edit_tree.js";

/** @typedef {import("./edit_tree.js").Node} Node */
/** @typedef {import("./edit_tree.js").PaletteEntry} PaletteEntry */

/**
 * Whether an object can be added to it. Nothing in a part takes one, since all the part's uses would get the object.
 * @param {Node} node
 */
const takesObjects = (node) =>
  ["screen", "card", "grid", "empty"].includes(node.type) && pathTo(node).every(({ type }) => type !== "part");

/**
 * @param {string} type
 * @param {Node} into
 * @param {import("./edit_tree.js").Point} at
 */
function addition(type, into, { x, y }) {
  const emptyCell = into.type === "grid" && into.children.find((cell) => cell.type === "empty");
  return { action: "add", type, into: (emptyCell || into).address, at: [x, y], image: current().view.images[0] || "" };
}

/** @param {PaletteEntry} entry */
function addInFreePlace({ type, size }) {
  edit(({ screen, selected }) => {
    const into = pathTo(selected[0] || screen).reverse().find(takesObjects) || screen;
    const free = freePlace(into.box, into.children.map(({ box }) => box), size);
    // If there is no free place, it goes in the middle.
    const [x, y] = [0, 1].map((axis) => Math.max(0, into.box[axis] + Math.floor((into.box[axis + 2] - size[axis]) / 2)));
    // A screen that a grid has filled has room only in a new cell.
    const grid = !free && into === screen && screen.children.find((node) => node.type === "grid");
    return addition(type, grid || into, free || { x, y });
  });
  stage.focus({ preventScroll: true });
}

/**
 * @param {PaletteEntry} entry
 * @returns {import("./edit_drag.js").Drag}
 */
function placing({ type, size: [width, height] }) {
  return (point, _by, snaps) => {
    if (!holds(screenBox, point)) {
      preview([]);
      return () => undefined;
    }
    const { screen } = current();
    const objects = allWithin(screen);
    const into = objects.filter((node) => takesObjects(node) && holds(node.box, point)).pop() || screen;
    const corner = [point.x - Math.floor(width / 2), point.y - Math.floor(height / 2)];
    const { box, guides } = snapMove([0, 0, width, height], corner, snaps ? objects.map((node) => node.box) : []);
    const takesCell = into.type === "grid" || into.type === "empty";
    const marks = takesCell ? [mark("target", into.box)] : [mark("target", box), ...guideLines(guides)];
    preview(marks, `Into ${nameOf(into)}`);
    return () => {
      edit(() => addition(type, into, { x: box[0], y: box[1] }));
      stage.focus({ preventScroll: true });
    };
  };
}

/** @param {PaletteEntry} entry */
function buttonFor(entry) {
  const button = Object.assign(make("button", "", entry.type), { type: "button", name: entry.type });
  button.addEventListener("pointerdown", (event) => {
    if (event.button === 0) track(event, () => placing(entry), () => addInFreePlace(entry));
  });
  button.addEventListener("click", (event) => {
    if (event.detail === 0) addInFreePlace(entry); // by the keyboard
  });
  return button;
}

onChange(({ types }) => {
  if (byId("palette").childElementCount === 0) byId("palette").append(...types.palette.map(buttonFor));
});

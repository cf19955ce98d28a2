// The layout as Edit mode knows it, and questions about it. Nothing here touches the page.

/**
 * @typedef {number[]} Box Left, top, width and height, in the display's pixels.
 * @typedef {{x: number, y: number}} Point
 * @typedef {{style: string, value: unknown, written?: number}} StyleKey
 * @typedef {object} Node The layout, a screen or an object. A part's objects are there once for each use.
 * @property {string} type
 * @property {string} title
 * @property {number} written Where it stands in the file. The copies of an object in a part have this in common.
 * @property {number} line
 * @property {Box} box
 * @property {boolean} inCell
 * @property {boolean} resizable
 * @property {Record<string, unknown>} keys Those that are written in it.
 * @property {Record<string, StyleKey>} styled Those that it has from styles.
 * @property {{message: string, hint: string}[]} warnings
 * @property {Node[]} children
 * @property {number[]} address
 * @property {Node | undefined} parent
 * @typedef {object} View
 * @property {number} revision
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {Node} layout
 * @property {number[]} touchPlaces
 * @property {number} [mostTouchPlaces]
 * @property {Record<string, string>} colors
 * @property {string[]} styles
 * @property {string[]} parts
 * @property {string[]} images
 * @typedef {{name: string, control: string, help: string, choices: string[]}} Key
 * @typedef {{type: string, size: number[]}} PaletteEntry
 * @typedef {{palette: PaletteEntry[], keys: Record<string, Key[]>}} Types
 */

export const screenBox = [0, 0, 480, 320];

/**
 * Gives each node its address and its parent.
 * @param {Node} node
 * @param {number[]} address
 */
export function link(node, address = []) {
  node.address = address;
  node.children.forEach((child, position) => {
    child.parent = node;
    link(child, [...address, position]);
  });
}

/**
 * @param {Node} layout
 * @param {number[]} address
 * @returns {Node | undefined}
 */
export function nodeAt(layout, address) {
  let node = layout;
  for (const position of address) node = node && node.children[position];
  return node;
}

/**
 * @param {Node} node
 * @returns {Node[]} In the order in which they are drawn.
 */
export function allWithin(node) {
  return node.children.flatMap((child) => [child, ...allWithin(child)]);
}

/**
 * @param {Node} node
 * @returns {Node[]} From the layout down to the node itself.
 */
export function pathTo(node) {
  return node.parent ? [...pathTo(node.parent), node] : [node];
}

/** @param {Node} node */
export const positionOf = ({ address }) => address[address.length - 1];

/** @param {Node} node */
export function nameOf({ type, title, address }) {
  if (type === "screen") return `screen ${title || address[0]}`;
  if (type === "empty") return "empty cell";
  const short = title.split("\n")[0].slice(0, 28);
  return short ? `${type} ${short}` : type;
}

/**
 * "3 objects on the screens home, help".
 * @param {Node[]} nodes
 * @param {string} one
 * @param {string} many
 */
export function describeGroup(nodes, one, many) {
  const screens = new Set(nodes.map((node) => pathTo(node)[1]));
  const names = [...screens].map((screen) => screen.title || screen.address[0]);
  const where = `on the ${names.length === 1 ? "screen" : "screens"} ${names.join(", ")}`;
  return `${nodes.length} ${nodes.length === 1 ? one : many} ${where}`;
}

/**
 * @param {Node} node
 * @returns {Node[]} Its copies in the other uses of its part.
 */
export function copiesOf(node) {
  return allWithin(pathTo(node)[0]).filter((other) => other !== node && other.written === node.written);
}

/**
 * @param {Node} node
 * @param {string} key
 * @returns {Node[]} The other objects that have this key from the same place in a style.
 */
export function sharersOf(node, key) {
  const sameStyle = (/** @type {Node} */ other) => key in other.styled && other.styled[key].written === node.styled[key].written;
  return allWithin(pathTo(node)[0]).filter((other) => other !== node && sameStyle(other));
}

/**
 * @param {Box} box
 * @param {Point} point
 * @param {number} reach How far outside still counts.
 */
export function holds([left, top, width, height], { x, y }, reach = 0) {
  return x >= left - reach && x < left + width + reach && y >= top - reach && y < top + height + reach;
}

/**
 * @param {Box} one
 * @param {Box} other
 * @param {number} axis 0 for across, 1 for down.
 */
export function overlapAlong(one, other, axis) {
  return one[axis] < other[axis] + other[axis + 2] && other[axis] < one[axis] + one[axis + 2];
}

/**
 * @param {Box[]} boxes
 * @returns {Box}
 */
export function unite(boxes) {
  const [left, top] = [0, 1].map((axis) => Math.min(...boxes.map((box) => box[axis])));
  const [right, bottom] = [0, 1].map((axis) => Math.max(...boxes.map((box) => box[axis] + box[axis + 2])));
  return [left, top, right - left, bottom - top];
}

/**
 * What a click selects. That is the uppermost object, but a part's use as a whole unless it has been opened, and a grid
 * only where nothing else is.
 * @param {Node} screen
 * @param {Point} point
 * @param {Node[]} opened
 * @returns {Node | undefined}
 */
export function objectAt(screen, point, opened) {
  const reachOf = (/** @type {Box} */ box) => Math.min(box[2], box[3]) < 6 ? 3 : 0; // a thin line is hard to hit
  const under = allWithin(screen).filter(({ type, box }) => type !== "part" && holds(box, point, reachOf(box))).reverse();
  const uppermost = under.find((node) => node.type !== "grid") || under[0];
  if (!uppermost) return undefined;
  return pathTo(uppermost).find((node) => node.type === "part" && !opened.includes(node)) || uppermost;
}

/**
 * The first place in a box, in reading order, where something of this size keeps clear of the others.
 * @param {Box} room
 * @param {Box[]} others
 * @param {number[]} size
 * @returns {Point | undefined}
 */
export function freePlace([left, top, roomWidth, roomHeight], others, [width, height]) {
  const gap = 8;
  for (let y = top + gap; y + height <= top + roomHeight - gap; y += gap / 2) {
    for (let x = left + gap; x + width <= left + roomWidth - gap; x += gap / 2) {
      const withGap = [x - gap, y - gap, width + 2 * gap, height + 2 * gap];
      if (!others.some((other) => overlapAlong(other, withGap, 0) && overlapAlong(other, withGap, 1))) return { x, y };
    }
  }
  return undefined;
}

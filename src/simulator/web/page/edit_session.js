// The one owner of Edit mode's state: the layout, the screen and the selection. It also talks to the simulator.
import { showRefusal } from "./common.js";
import { allWithin, link, nodeAt } from "./edit_tree.js";

/** @typedef {import("./edit_tree.js").Node} Node */
/** @typedef {import("./edit_tree.js").View} View */
/**
 * @typedef {object} Shown
 * @property {View} view
 * @property {import("./edit_tree.js").Types} types
 * @property {Node} screen
 * @property {Node[]} selected
 * @property {ImageBitmap} picture Of that screen in that view.
 */

/** @type {Shown | undefined} */
let shown;
/** @type {((shown: Shown) => void)[]} */
const listeners = [];
let lastJob = Promise.resolve();

/** What is shown. Despite its type, it is undefined until the layout has first been loaded. */
export const current = () => /** @type {Shown} */ (shown);

/** @param {(shown: Shown) => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/** @param {Shown} next */
function show(next) {
  shown = next;
  for (const listener of listeners) listener(next);
}

/**
 * @param {string} action
 * @param {object} body
 */
async function post(action, body = {}) {
  const request = { method: "POST", headers: { "Idisp-Secret": location.hash.slice(1) }, body: JSON.stringify(body) };
  const response = await fetch(`edit/${action}`, request).catch(() => undefined);
  if (!response) throw new Error("The simulator is not running.");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @returns {Promise<import("./edit_tree.js").Types>} */
async function fetchTypes() {
  const response = await post("types");
  return response.json();
}

/** @param {Node} screen */
async function fetchPicture(screen) {
  const response = await post("picture", { screen: screen.address[0] });
  return createImageBitmap(await response.blob());
}

/**
 * Jobs run one after the other, so that each sees what the one before has done.
 * @param {() => Promise<void>} job
 */
function queue(job) {
  lastJob = lastJob.then(job).catch((error) => {
    showRefusal(error.message);
    if (shown) show(shown); // takes back the drag's preview, or the value that was entered
  });
  return lastJob;
}

/**
 * @param {View} view
 * @param {number} wantedScreen
 * @param {number[][] | null} selection Without one, what is still there stays selected.
 */
async function load(view, wantedScreen, selection) {
  link(view.layout);
  const screen = view.layout.children[Math.min(wantedScreen, view.layout.children.length - 1)];
  const types = shown ? shown.types : await fetchTypes();
  const picture = await fetchPicture(screen);
  const selectedBefore = shown ? shown.selected : [];
  const isStillThere = (/** @type {Node} */ old) => nodeAt(view.layout, old.address)?.type === old.type;
  const addresses = selection || selectedBefore.filter(isStillThere).map((node) => node.address);
  const onScreen = addresses.filter((address) => address.length > 1 && address[0] === screen.address[0]);
  const selected = onScreen.flatMap((address) => nodeAt(view.layout, address) || []);
  show({ view, types, screen, picture, selected });
}

/** @param {Node[]} nodes They may belong to the previous view, if a change has arrived during a click. */
export function select(nodes) {
  show({ ...current(), selected: nodes.flatMap(({ address }) => nodeAt(current().view.layout, address) || []) });
}

/** @param {number} number */
export function chooseScreen(number) {
  return queue(() => load(current().view, number, []));
}

/**
 * Fetches the layout, unless this revision is shown already.
 * @param {number} [revision]
 */
export function follow(revision) {
  return queue(async () => {
    if (shown && revision !== undefined && revision <= shown.view.revision) return;
    const response = await post("view");
    const { view } = await response.json();
    await load(view, shown ? shown.screen.address[0] : 0, null);
    showRefusal("");
  });
}

/**
 * The screen to show after a change. That is the same one, unless only others have changed, as by an undo or a new screen.
 * @param {Shown} before
 * @param {View} view
 * @returns {number}
 */
function screenToShow(before, view) {
  const contentOf = (/** @type {Node | undefined} */ screen) =>
    screen && JSON.stringify([screen, ...allWithin(screen)].map(({ keys, box }) => [keys, box]));
  const earlier = before.view.layout.children.map(contentOf);
  const changed = view.layout.children.map((screen, number) => contentOf(screen) !== earlier[number]);
  const own = before.screen.address[0];
  return changed[own] === false && changed.includes(true) ? changed.indexOf(true) : own;
}

/**
 * Changes the file. `describe` is called when it is the change's turn, and may return nothing to call it off.
 * @param {(shown: Shown) => {action: string, keepsSelection?: boolean, [member: string]: unknown} | undefined} describe
 */
export function edit(describe) {
  return queue(async () => {
    const before = shown;
    if (!before) return;
    const change = describe(before);
    if (!change) return;
    const response = await post(change.action, { ...change, revision: before.view.revision });
    const { view, selection } = await response.json();
    showRefusal("");
    const userHasSelectedMeanwhile = current().selected !== before.selected;
    const keepsSelection = change.keepsSelection || userHasSelectedMeanwhile;
    await load(view, screenToShow(before, view), keepsSelection ? null : selection);
  });
}

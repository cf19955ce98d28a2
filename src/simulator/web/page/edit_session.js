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

/** Only once something is shown. */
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
  if (!response || !response.ok) throw new Error(response ? await response.text() : "The simulator is not running.");
  return response;
}

/**
 * Jobs run one after the other, so that each sees what the one before has done.
 * @param {() => Promise<void>} job
 */
function queue(job) {
  lastJob = lastJob.then(job).catch((error) => {
    showRefusal(error.message);
    if (shown) show(shown); // which takes back what was shown in the hope that it would work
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
  const types = shown ? shown.types : await (await post("types")).json();
  const picture = await createImageBitmap(await (await post("picture", { screen: screen.address[0] })).blob());
  const isStillThere = (/** @type {Node} */ old) => (nodeAt(view.layout, old.address) || {}).type === old.type;
  const addresses = selection || (shown ? shown.selected : []).filter(isStillThere).map((node) => node.address);
  const onScreen = addresses.filter((address) => address.length > 1 && address[0] === screen.address[0]);
  show({ view, types, screen, picture, selected: onScreen.flatMap((address) => nodeAt(view.layout, address) || []) });
}

/** @param {Node[]} nodes They may be of the view before, if a change has arrived during a click. */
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
    const { view } = await (await post("view")).json();
    await load(view, shown ? shown.screen.address[0] : 0, null);
    showRefusal("");
  });
}

/**
 * @param {Shown} before
 * @param {View} view
 * @returns {number} The screen that was shown, unless only another has changed, as by an undo or a new screen.
 */
function screenThatShows(before, view) {
  const contentOf = (/** @type {Node | undefined} */ screen) =>
    screen && JSON.stringify([screen, ...allWithin(screen)].map(({ keys, box }) => [keys, box]));
  const earlier = before.view.layout.children.map(contentOf);
  const changed = view.layout.children.map((screen, number) => contentOf(screen) !== earlier[number]);
  const own = before.screen.address[0];
  return changed[own] === false && changed.includes(true) ? changed.indexOf(true) : own;
}

/**
 * Changes the file. `describe` is called when it is the change's turn, and may give nothing to call it off.
 * @param {(shown: Shown) => {action: string, keepsSelection?: boolean, [member: string]: unknown} | undefined} describe
 */
export function edit(describe) {
  return queue(async () => {
    const before = shown;
    const change = before && describe(before);
    if (!before || !change) return;
    const { view, selection } = await (await post(change.action, { ...change, revision: before.view.revision })).json();
    showRefusal("");
    const keeps = change.keepsSelection || current().selected !== before.selected; // which the user has changed meanwhile
    await load(view, screenThatShows(before, view), keeps ? null : selection);
  });
}

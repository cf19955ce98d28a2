// The side panel of Edit mode: what is selected, what else a change to it would change, and its keys.
import { byId, make } from "./common.js";
import { fieldFor } from "./edit_fields.js";
import { current, edit, onChange, select } from "./edit_session.js";
import { allWithin, copiesOf, describeGroup, nameOf, nodeAt, pathTo, sharersOf } from "./edit_tree.js";

/** @typedef {import("./edit_tree.js").Node} Node */
/** @typedef {import("./edit_tree.js").Key} Key */
/** @typedef {import("./edit_session.js").Shown} Shown */

/** These are listed even where they are not set. Others wait under "More keys". */
const usualKeys = ["name", "text", "color", "source", "unit", "theme", "accent"];
const placeKeys = ["x", "y", "width", "height"];

/** @type {(() => void)[]} Each brings one row up to date. */
let rowUpdaters = [];
/** What the rows were made for, as JSON. They are made again only when that changes. */
let rowsFor = "";

/**
 * @param {string} action
 * @param {number[]} object
 * @param {string} key
 * @param {unknown} value
 */
const set = (action, object, key, value) => edit(() => ({ action, object, key, value, keepsSelection: true }));

/**
 * Makes the question whether a change to a value from a style is meant for this object, or for all that have the style.
 * @param {Node} node
 * @param {string} key
 * @param {unknown} value
 */
function askWhereToSet(node, key, value) {
  const { style } = node.styled[key];
  const others = sharersOf(node, key);
  const answerButton = (/** @type {string} */ action, /** @type {string} */ text) => {
    const button = Object.assign(make("button", "", text), { type: "button", name: action });
    button.addEventListener("click", () => {
      question.remove();
      set(action, node.address, key, value);
    });
    return button;
  };
  const group = describeGroup(others, "other object", "other objects");
  const effect = others.length > 0 ? `also changes ${group}` : "changes no other object";
  const question = make("div", "shared question", `This comes from ${style}. Changing it there ${effect}.`,
    make("p", "", answerButton("set", "Only this object"), answerButton("set-in-style", "Change the style")));
  return question;
}

/**
 * @param {number[]} address
 * @param {Key} key
 */
function rowFor(address, key) {
  const nodeNow = () => /** @type {Node} */ (nodeAt(current().view.layout, address));
  const field = fieldFor(key, current().view, (value) => {
    const styled = nodeNow().styled[key.name];
    const isFromOwnStyle = styled && styled.written !== undefined; // a style of the theme cannot be changed
    if (!isFromOwnStyle) return set("set", address, key.name, value);
    question.replaceChildren(askWhereToSet(nodeNow(), key.name, value));
    question.scrollIntoView({ block: "nearest" });
    question.querySelector("button")?.focus();
  });
  const question = make("div", "");
  rowUpdaters.push(() => {
    field.show(nodeNow().keys[key.name], nodeNow().styled[key.name]?.value);
    question.replaceChildren();
  });
  const label = make("label", "", key.name, make("span", "", ...field.elements));
  label.title = key.help;
  return make("div", "", label, question);
}

/**
 * @param {Node} node
 * @returns {{usual: HTMLElement[], more: HTMLElement[]}}
 */
function rowsOf(node) {
  const keys = (current().types.keys[node.type] || []).filter(({ name }) => node.inCell || !name.endsWith("span"));
  const isUsual = (/** @type {Key} */ { name }) => {
    if (name in node.keys || name in node.styled || node.type === "screen") return true;
    return usualKeys.includes(name) || (node.inCell ? name.endsWith("span") : placeKeys.includes(name));
  };
  return {
    usual: keys.filter(isUsual).map((key) => rowFor(node.address, key)),
    more: keys.filter((key) => !isUsual(key)).map((key) => rowFor(node.address, key)),
  };
}

/**
 * The rows stay while only values change, as someone may be typing in one.
 * @param {Shown} shown
 */
function showKeys({ view, screen, selected }) {
  let subjects = selected;
  if (selected.length === 0) subjects = [screen, view.layout];
  if (selected.length > 1) subjects = [];
  const choices = [view.layout.children.map(({ title }) => title), view.colors, view.styles, view.parts, view.images];
  const wanted = JSON.stringify([subjects.map(({ address, type }) => [address, type]), choices]);
  if (rowsFor !== wanted) {
    rowsFor = wanted;
    rowUpdaters = [];
    const lists = subjects.map(rowsOf);
    byId("keys").replaceChildren(...lists.flatMap(({ usual }) => usual));
    byId("more-keys").replaceChildren(...lists.flatMap(({ more }) => more));
    byId("more").hidden = byId("more-keys").childElementCount === 0;
  }
  for (const update of rowUpdaters) update();
}

/**
 * @param {Node[]} selected
 * @returns {string} A note on the copies that change with them. Empty if there are none.
 */
function noteOnCopies(selected) {
  const copies = selected.flatMap(copiesOf);
  if (copies.length === 0) return "";
  const partOf = (/** @type {Node} */ node) => pathTo(node).slice(0, -1).filter(({ type }) => type === "part").pop();
  const parts = [...new Set(copies.map((copy) => `"${partOf(copy)?.title}"`))].join(" and ");
  return `This is written in the part ${parts}. A change also changes ${describeGroup(copies, "copy", "copies")}.`;
}

/** @param {Shown} shown */
function showList({ screen, selected }) {
  const list = /** @type {HTMLSelectElement} */ (byId("objects"));
  const objects = allWithin(screen);
  const optionFor = (/** @type {Node} */ node) => new Option("\u00A0\u00A0".repeat(node.address.length - 1) + nameOf(node));
  list.replaceChildren(...[screen, ...objects].map(optionFor));
  if (selected.length > 1) list.append(new Option(`${selected.length} objects`));
  list.selectedIndex = selected.length > 1 ? objects.length + 1 : objects.indexOf(selected[0]) + 1;
  list.onchange = () => {
    const chosen = objects[list.selectedIndex - 1]; // the first option is the screen, which selects no object
    select(chosen ? [chosen] : []);
  };
}

onChange((shown) => {
  const { view, screen, selected } = shown;
  const subjects = selected.length > 0 ? selected : [screen];
  showList(shown);
  byId("line").textContent = subjects.length === 1 ? `line ${subjects[0].line}` : "";
  byId("duplicate").hidden = selected.length === 0;
  byId("delete").hidden = selected.length === 0;
  byId("delete-screen").hidden = selected.length > 0 || view.layout.children.length === 1;
  byId("shared").textContent = noteOnCopies(selected);
  const warnings = subjects.flatMap((node) => node.warnings);
  byId("warnings").replaceChildren(...warnings.map(({ message, hint }) => make("li", "", message, make("p", "hint", hint))));
  showKeys(shown);
});

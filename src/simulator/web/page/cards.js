// The cards beside the screen: live labels, events and a layout's problems.
import { byId, make, send, textField } from "./common.js";

/** @typedef {import("./common.js").State} State */

/** @type {Map<string, (HTMLInputElement | HTMLSelectElement)[]>} */
let fields = new Map();
/** The labels that those fields were made for, as JSON. The fields are made again only when that changes. */
let fieldsFor = "";

/**
 * A list for an object with states, and otherwise a text field, with a slider if it takes a range of numbers.
 * @param {import("./common.js").Label} label
 * @returns {(HTMLInputElement | HTMLSelectElement)[]}
 */
function controlsFor({ target, choices, range }) {
  if (choices.length > 0) {
    const list = Object.assign(document.createElement("select"), { name: target });
    list.append(...["", ...choices].map((choice) => new Option(choice, choice)));
    list.addEventListener("change", () => send("text", { target, text: list.value }));
    return [list];
  }
  const field = Object.assign(textField(), { name: target });
  field.addEventListener("input", () => send("text", { target, text: field.value }));
  if (!range) return [field];
  const [min, max] = range;
  const limits = { min: `${min}`, max: `${max}`, step: `${(max - min) / 100}` };
  const slider = Object.assign(textField(), { type: "range", ariaLabel: target }, limits);
  slider.addEventListener("change", () => send("text", { target, text: slider.value }));
  return [field, slider];
}

/** @param {State} state */
export function showLabels({ labels, screen }) {
  byId("labels-card").hidden = screen === undefined;
  byId("no-labels").hidden = labels.length > 0;
  const wanted = JSON.stringify(labels.map(({ target, choices, range }) => [target, choices, range]));
  if (fieldsFor !== wanted) {
    fieldsFor = wanted;
    fields = new Map(labels.map((label) => [label.target, controlsFor(label)]));
    const rows = [...fields].map(([target, controls]) => make("label", "", target, make("span", "", ...controls)));
    byId("labels").replaceChildren(...rows);
  }
  for (const { target, text, range } of labels) {
    for (const control of fields.get(target) || []) {
      const value = control.type === "range" && range ? text || `${range[0]}` : text;
      if (control !== document.activeElement) control.value = value; // leave the one that is being used alone
    }
  }
}

/** @param {[string, string | number | boolean]} member */
function describeMember([key, value]) {
  if (key !== "address") return `${key} ${value}`;
  const digits = Number(value).toString(16).toUpperCase().padStart(6, "0");
  return `address 0x${digits}`;
}

/** @param {import("./common.js").LoggedEvent} logged */
function eventItem({ time, event: members }) {
  const { event: kind, name, ...rest } = members;
  const details = Object.entries(rest).map(describeMember);
  if (name) details.unshift(String(kind));
  const title = make("strong", "", String(name || kind));
  return make("li", "", title, make("span", "", details.join(", ")), make("time", "", time));
}

/** @param {State} state */
export function showEvents({ events, hasEvents }) {
  byId("events-card").hidden = !hasEvents;
  byId("no-events").hidden = events.length > 0;
  byId("events").replaceChildren(...events.map(eventItem).reverse());
}

/** @param {import("./common.js").Problem} problem */
function problemItem({ severity, line, message, hint, excerpt, caret }) {
  const title = line > 0 ? `Line ${line}, ${severity}: ` : `${severity}: `;
  const item = make("li", severity, make("strong", "", title), message);
  const letters = [...excerpt];
  if (letters.length > 0) {
    const before = letters.slice(0, caret).join("").trimStart();
    const after = letters.slice(caret + 1).join("");
    item.append(make("pre", "", before, make("mark", "", letters[caret] || " "), after));
  }
  item.append(make("p", "hint", hint));
  return item;
}

/** @param {State} state */
export function showProblems({ problems, layout }) {
  const failed = problems.some(({ severity }) => severity === "error");
  byId("problems-card").hidden = problems.length === 0;
  byId("problems-card").classList.toggle("failed", failed);
  byId("problems-title").textContent = failed ? `${layout} is not deployed until this is mended` : layout;
  byId("problems").replaceChildren(...problems.map(problemItem));
}

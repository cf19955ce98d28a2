// The cards beside the screen: live labels, events and a layout's problems.
import { byId, make, send, textField } from "./common.js";

/** @typedef {import("./common.js").State} State */

/** @type {Map<string, (HTMLInputElement | HTMLSelectElement)[]>} */
let fields = new Map();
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
      if (control !== document.activeElement) control.value = value; // never under someone's fingers
    }
  }
}

/** @param {State} state */
export function showEvents({ events, protocol }) {
  byId("events-card").hidden = protocol === "cells";
  byId("no-events").hidden = events.length > 0;
  byId("events").replaceChildren(...events.map(({ time, event: { event, name, ...rest } }) => {
    const details = Object.entries(rest).map(([key, value]) =>
      `${key} ${key === "address" ? `0x${Number(value).toString(16).toUpperCase().padStart(6, "0")}` : value}`);
    return make("li", "", make("strong", "", String(name || event)),
      make("span", "", (name ? [event, ...details] : details).join(", ")), make("time", "", time));
  }).reverse());
}

/** @param {State} state */
export function showProblems({ problems, layout }) {
  const failed = problems.some(({ severity }) => severity === "error");
  byId("problems-card").hidden = problems.length === 0;
  byId("problems-card").classList.toggle("failed", failed);
  byId("problems-title").textContent = failed ? `${layout} is not deployed until this is mended` : layout;
  byId("problems").replaceChildren(...problems.map(({ severity, line, message, hint, excerpt, caret }) => {
    const item = make("li", severity, make("strong", "", line > 0 ? `Line ${line}, ${severity}: ` : `${severity}: `), message);
    const letters = [...excerpt];
    if (letters.length > 0) {
      item.append(make("pre", "", letters.slice(0, caret).join("").trimStart(), make("mark", "", letters[caret] || " "),
        letters.slice(caret + 1).join("")));
    }
    item.append(make("p", "hint", hint));
    return item;
  }));
}

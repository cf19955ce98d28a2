// The cards of a display with a file of names: its variables, keys and graphs, and forms that send its events.
import { byId, make, send, textField } from "./common.js";

/** @typedef {import("./common.js").State} State */
/** @typedef {import("./common.js").Variable} Variable */

// What the rows and the forms were last made for. They are made again only when that changes.
let rowsFor = "";
let emittersFor = "";

/**
 * A line through the points, scaled so that it fills the graph's height.
 * @param {number[]} points
 * @returns {SVGSVGElement}
 */
function graphOf(points) {
  const namespace = "http://www.w3.org/2000/svg";
  const highest = Math.max(...points);
  const height = Math.max(1, highest - Math.min(...points));
  const line = document.createElementNS(namespace, "polyline");
  line.setAttribute("points", points.map((point, index) => `${index},${highest - point}`).join(" "));
  const graph = document.createElementNS(namespace, "svg");
  graph.setAttribute("viewBox", `0 0 ${Math.max(1, points.length - 1)} ${height}`);
  graph.setAttribute("preserveAspectRatio", "none");
  graph.append(line);
  return graph;
}

/**
 * What the user can do on the display: press a key, or enter a value.
 * @param {Variable} variable
 * @returns {HTMLElement[]}
 */
function controlsFor({ name, kind }) {
  if (kind === undefined || kind === "graph") return [];
  const field = Object.assign(textField(), { name, placeholder: "enter", ariaLabel: `enter ${name}` });
  const form = make("form", "", kind === "key" ? Object.assign(make("button", "", "Press"), { name }) : field);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send("enter", { target: name, text: field.value });
    field.value = "";
  });
  return [form];
}

/** @param {State} state */
export function showVariables({ variables }) {
  byId("variables-card").hidden = variables.length === 0;
  const wanted = JSON.stringify(variables.map(({ name, kind, place }) => [name, kind, place]));
  if (rowsFor !== wanted) { // the rows stay while only values change, as someone may be typing in one
    rowsFor = wanted;
    byId("variables").replaceChildren(...variables.flatMap((variable) => [
      make("dt", "", variable.name, make("small", "", variable.place || "")),
      make("dd", "", make("output", ""), ...controlsFor(variable)),
    ]));
  }
  byId("variables").querySelectorAll("output").forEach((output, index) => {
    const { value, points } = variables[index];
    output.replaceChildren(value, ...(points ? [graphOf(points)] : []));
  });
}

/** @param {State} state */
export function showEmitters({ protocol, emitted }) {
  byId("emit-card").hidden = emitted.length === 0;
  if (emittersFor === protocol) return;
  emittersFor = protocol;
  byId("emitters").replaceChildren(...emitted.map(([kind, ...words]) => {
    const inputs = words.map((word) => Object.assign(textField(), { placeholder: word, ariaLabel: `${kind}: ${word}` }));
    const form = make("form", kind, ...inputs, make("button", "", kind));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      send("emit", { event: [kind, ...inputs.map((input) => input.value)] });
    });
    return form;
  }));
}

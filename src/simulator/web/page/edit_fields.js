// One control for each kind of key, and how its text becomes a value in the file.
import { make, textField } from "./common.js";

/** @typedef {import("./edit_tree.js").Key} Key */
/** @typedef {import("./edit_tree.js").View} View */
/**
 * @typedef {object} Field
 * @property {HTMLElement[]} elements
 * @property {(own: unknown, inherited: unknown) => void} show The value that is written in the object, and the one
 *   from its style. Either may be undefined.
 */

/** @param {unknown} value */
const asText = (value) => typeof value === "string" ? value : JSON.stringify(value) || "";

/** @param {string} text */
const asNumberOrText = (text) => /^-?\d+(\.\d+)?$/.test(text.trim()) ? Number(text) : text;

/** @param {string} text */
function asJsonOrText(text) {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : text;
  } catch (error) {
    return text; // such as a {parameter}; if it is wrong, the simulator says why
  }
}

/**
 * @param {Key} key
 * @param {string} text
 * @returns {unknown} Null takes the key away.
 */
function valueOf({ name, control, choices }, text) {
  if (text === "") return null;
  if (control === "flag") return text === "true";
  if (control === "number" || control === "screen" || name === "weight") return asNumberOrText(text);
  if (control === "json" || control === "any") return asJsonOrText(text);
  if (control !== "payload") return text;
  // A payload's text is often JSON itself. It means one payload for each state only if all its keys are names of states.
  const parsed = asJsonOrText(text);
  const names = typeof parsed === "string" ? [] : Object.keys(parsed);
  return names.length > 0 && names.every((state) => choices.includes(state)) ? parsed : text;
}

/**
 * @param {Key} key
 * @param {View} view
 * @returns {string[]} The values for a list to choose from. Empty if the key is typed in.
 */
function choicesFor({ name, control, choices }, view) {
  if (control === "flag") return ["true", "false"];
  if (control === "screen") return view.layout.children.map(({ title }, number) => title || `${number}`);
  if (name === "part") return view.parts;
  return control === "payload" ? [] : choices;
}

/**
 * @param {Key} key
 * @param {View} view
 * @returns {string[]}
 */
function suggestionsFor({ name, control }, view) {
  if (control === "color") return Object.keys(view.colors);
  if (name.endsWith("image")) return view.images;
  if (name === "weight") return ["regular", "bold"];
  return name === "style" ? view.styles : [];
}

/**
 * @param {string} color As the layout has it.
 * @param {View} view
 * @returns {string} As #rrggbb. It is black for what a browser does not understand.
 */
function forPicker(color, view) {
  const names = new Map(Object.entries(view.colors));
  // A name may stand for another name. Counting the steps ends a circle of them.
  for (let steps = 0; steps < names.size && names.has(color); ++steps) color = `${names.get(color)}`;
  // A canvas gives back an opaque colour as #rrggbb, however it was written.
  const brush = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  brush.fillStyle = color;
  return /^#/.test(`${brush.fillStyle}`) ? `${brush.fillStyle}` : "#000000";
}

/**
 * @param {string[]} choices
 * @param {(text: string) => void} set
 * @returns {Field}
 */
function listField(choices, set) {
  const list = make("select", "");
  list.addEventListener("change", () => set(list.value));
  const show = (/** @type {unknown} */ own, /** @type {unknown} */ inherited) => {
    const unset = new Option(inherited === undefined ? "" : `(${asText(inherited)})`, "");
    const ownIsMissing = own !== undefined && !choices.includes(asText(own));
    const listed = ownIsMissing ? [asText(own), ...choices] : choices;
    list.replaceChildren(unset, ...listed.map((choice) => new Option(choice, choice)));
    list.value = asText(own);
  };
  return { elements: [list], show };
}

/**
 * @param {Key} key
 * @param {View} view
 * @param {(text: string) => void} set
 * @returns {Field}
 */
function typedField(key, view, set) {
  const hasLines = key.control === "json" || key.name === "text";
  const input = hasLines ? Object.assign(make("textarea", ""), { spellcheck: false }) : textField();
  const suggestions = make("datalist", "", ...suggestionsFor(key, view).map((text) => new Option(text)));
  suggestions.id = `suggested-${key.name}`;
  input.setAttribute("list", suggestions.id);
  let shownText = "";
  input.addEventListener("change", () => set(input.value));
  input.addEventListener("keydown", (event) => {
    const { key: pressed, shiftKey } = /** @type {KeyboardEvent} */ (event);
    const cancels = pressed === "Escape";
    const confirms = pressed === "Enter" && !shiftKey;
    if (!cancels && !confirms) return;
    if (cancels) input.value = shownText;
    event.preventDefault();
    input.blur();
  });
  const show = (/** @type {unknown} */ own, /** @type {unknown} */ inherited) => {
    const isBeingTypedIn = input === document.activeElement && input.value !== shownText;
    shownText = asText(own);
    if (input instanceof HTMLTextAreaElement) {
      input.rows = Math.min(4, shownText.split("\n").length + Math.floor(shownText.length / 40));
    } else if (key.control === "number") { // which may also be written as a {parameter}, or in hex
      Object.assign(input, { type: typeof own === "string" ? "text" : "number", step: "any" });
    }
    if (!isBeingTypedIn) input.value = shownText;
    input.placeholder = asText(inherited);
  };
  return { elements: [input, suggestions], show };
}

/**
 * @param {Key} key
 * @param {View} view
 * @param {(text: string) => void} set
 * @returns {Field}
 */
function colorField(key, view, set) {
  const typed = typedField(key, view, set);
  const picker = Object.assign(make("input", ""), { type: "color", ariaLabel: `pick ${key.name}` });
  picker.addEventListener("change", () => set(picker.value));
  const show = (/** @type {unknown} */ own, /** @type {unknown} */ inherited) => {
    typed.show(own, inherited);
    picker.value = forPicker(asText(own) || asText(inherited), view);
    picker.classList.toggle("unset", asText(own) === "" && inherited === undefined);
  };
  return { elements: [...typed.elements, picker], show };
}

/**
 * @param {Key} key
 * @param {View} view
 * @param {(value: unknown) => void} set
 * @returns {Field}
 */
export function fieldFor(key, view, set) {
  const choices = choicesFor(key, view);
  const setText = (/** @type {string} */ text) => set(valueOf(key, text));
  const withoutChoices = key.control === "color" ? colorField : typedField;
  const field = choices.length > 0 ? listField(choices, setText) : withoutChoices(key, view, setText);
  field.elements[0].setAttribute("name", key.name);
  return field;
}

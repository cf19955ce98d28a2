// What the page's parts share: the shape of the simulator's state, making elements, and sending actions.

/**
 * @typedef {{type: string, id: number, name: string, box: number[], touchable: boolean}} ScreenObject
 * @typedef {{target: string, text: string, choices: string[], range?: number[]}} Label
 * @typedef {{severity: string, line: number, message: string, hint: string, excerpt: string, caret: number}} Problem
 * @typedef {{number: number, time: string, event: Record<string, string | number | boolean>}} LoggedEvent
 * @typedef {{name: string, value: string, kind?: string, place?: string, points?: number[]}} Variable
 * @typedef {object} State
 * @property {string} protocol
 * @property {boolean} hasEvents
 * @property {string[][]} emitted Each event that the display can be made to send: its name, and then its words.
 * @property {boolean} plugged
 * @property {string} layout
 * @property {number} frame Counts the pictures. It is 0 for a display that has none.
 * @property {string} [screen]
 * @property {string} [firmware]
 * @property {number} [editRevision] Only with --edit. It goes up with each new version of the layout.
 * @property {ScreenObject[]} objects
 * @property {Label[]} labels
 * @property {Variable[]} variables
 * @property {LoggedEvent[]} events
 * @property {Problem[]} problems
 */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Strings become text nodes, so a name or a text is never read as HTML.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(string | Node)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @returns {HTMLInputElement} */
export function textField() {
  return Object.assign(make("input", ""), { type: "text", spellcheck: false, autocomplete: "off" });
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * Lays an element over a box of a picture, however large that is shown.
 * @param {HTMLElement} element
 * @param {number[]} box
 * @param {{width: number, height: number}} size Of the picture.
 * @returns {HTMLElement}
 */
export function cover(element, [left, top, width, height], size) {
  element.style.left = `${100 * left / size.width}%`;
  element.style.top = `${100 * top / size.height}%`;
  element.style.width = `${100 * width / size.width}%`;
  element.style.height = `${100 * height / size.height}%`;
  return element;
}

/**
 * @param {Element} picture
 * @param {{clientX: number, clientY: number}} event
 * @param {number} width The picture's own.
 * @returns {{x: number, y: number}} The pixel of the picture that the pointer is on. It may be outside.
 */
export function pixelAt(picture, { clientX, clientY }, width) {
  const shown = picture.getBoundingClientRect();
  const scale = width / shown.width;
  return { x: Math.floor((clientX - shown.left) * scale), y: Math.floor((clientY - shown.top) * scale) };
}

/** @param {string} refusal Empty if the last action has worked. */
export function showRefusal(refusal) {
  byId("refusal").textContent = refusal;
  byId("refusal").hidden = refusal === "";
}

let lastAction = Promise.resolve();

/**
 * Sends actions one after the other, so that they arrive in order, and shows why one was refused.
 * @param {string} action
 * @param {object} [body]
 * @returns {Promise<void>}
 */
export function send(action, body = {}) {
  lastAction = lastAction.then(async () => {
    let refusal = "The simulator is not running.";
    try {
      const response = await fetch(action, { method: "POST", body: JSON.stringify(body) });
      refusal = response.ok ? "" : await response.text();
    } catch (error) {
      // `refusal` already says that the simulator is not running.
    }
    showRefusal(refusal);
  });
  return lastAction;
}

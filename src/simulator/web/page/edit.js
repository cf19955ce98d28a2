// Edit mode as a whole: turning it on and off, and the bar with the screens.
import { byId, make } from "./common.js";
import "./edit_drag.js";
import "./edit_keys.js";
import "./edit_palette.js";
import "./edit_panel.js";
import { chooseScreen, edit, follow, onChange } from "./edit_session.js";
import { allWithin } from "./edit_tree.js";

/** @type {number | undefined} */
let revision;

/** @param {boolean} editing */
function setMode(editing) {
  document.body.classList.toggle("editing", editing);
  byId("mode-edit").setAttribute("aria-pressed", `${editing}`);
  byId("mode-touch").setAttribute("aria-pressed", `${!editing}`);
  if (editing) follow();
}

/**
 * Somebody who has opened the address with its secret has come to edit.
 * @param {import("./common.js").State} state
 */
export function showEditor({ editRevision }) {
  const isFirst = byId("modes").hidden;
  byId("modes").hidden = editRevision === undefined;
  if (editRevision === undefined || isFirst) setMode(editRevision !== undefined && location.hash !== "");
  else if (editRevision !== revision && document.body.classList.contains("editing")) follow(editRevision);
  revision = editRevision;
}

onChange(({ view, screen }) => {
  byId("screens").replaceChildren(...view.layout.children.map((any, number) => {
    const hasWarnings = [any, ...allWithin(any)].some(({ warnings }) => warnings.length > 0);
    const tab = Object.assign(make("button", hasWarnings ? "warned" : "", any.title || `${number}`), { type: "button" });
    tab.setAttribute("aria-pressed", `${any === screen}`);
    tab.addEventListener("click", () => chooseScreen(number));
    return tab;
  }));
  byId("undo").toggleAttribute("disabled", !view.canUndo);
  byId("redo").toggleAttribute("disabled", !view.canRedo);
  const limit = view.mostTouchPlaces === undefined ? "" : ` of ${view.mostTouchPlaces}`;
  byId("touch-places").textContent = `Touch places: ${view.touchPlaces[screen.address[0]]}${limit}`;
});

byId("mode-edit").addEventListener("click", () => setMode(true));
byId("mode-touch").addEventListener("click", () => setMode(false));
byId("add-screen").addEventListener("click", () => edit(() => ({ action: "add-screen" })));
byId("delete-screen").addEventListener("click", () => {
  edit(({ screen }) => ({ action: "remove-screen", screen: screen.address[0] }));
});

// Edit mode as a whole: turning it on and off, and the bar with the screens.
import { byId, make } from "./common.js";
import "./edit_drag.js";
import "./edit_keys.js";
import "./edit_palette.js";
import "./edit_panel.js";
import { chooseScreen, edit, follow, onChange } from "./edit_session.js";
import { allWithin } from "./edit_tree.js";

/** @type {number | undefined} The layout's revision in the simulator's previous state. */
let revision;

/** @param {boolean} editing */
function setMode(editing) {
  document.body.classList.toggle("editing", editing);
  byId("mode-edit").setAttribute("aria-pressed", `${editing}`);
  byId("mode-touch").setAttribute("aria-pressed", `${!editing}`);
  if (editing) follow();
}

/**
 * Offers Edit mode if the simulator has it. The page starts in that mode if its address has the secret.
 * @param {import("./common.js").State} state
 */
export function showEditor({ editRevision }) {
  const wasOffered = !byId("modes").hidden;
  const isOffered = editRevision !== undefined;
  const isEditing = document.body.classList.contains("editing");
  byId("modes").hidden = !isOffered;
  if (!isOffered) setMode(false);
  else if (!wasOffered) setMode(location.hash !== "");
  else if (isEditing && editRevision !== revision) follow(editRevision);
  revision = editRevision;
}

onChange(({ view, screen }) => {
  const tabs = view.layout.children.map((tabScreen, number) => {
    const hasWarnings = [tabScreen, ...allWithin(tabScreen)].some(({ warnings }) => warnings.length > 0);
    const tab = make("button", hasWarnings ? "warned" : "", tabScreen.title || `${number}`);
    tab.type = "button";
    tab.setAttribute("aria-pressed", `${tabScreen === screen}`);
    tab.addEventListener("click", () => chooseScreen(number));
    return tab;
  });
  byId("screens").replaceChildren(...tabs);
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

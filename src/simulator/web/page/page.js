// Follows the simulator's state, and hands it to the parts of the page.
import { showEvents, showLabels, showProblems } from "./cards.js";
import { byId, make, send } from "./common.js";
import { showEditor } from "./edit.js";
import { showScreen } from "./screen.js";
import { showEmitters, showVariables } from "./variables.js";

/** @typedef {import("./common.js").State} State */

let plugged = true;

/**
 * @param {string} text
 * @param {boolean} good
 */
function showStatus(text, good) {
  byId("status").textContent = text;
  byId("status").classList.toggle("good", good);
}

/** @param {State} state */
function showHeader(state) {
  plugged = state.plugged;
  const failed = state.problems.some(({ severity }) => severity === "error");
  if (!plugged) showStatus("unplugged", false);
  else if (failed) showStatus("the layout has errors", false);
  else showStatus("running", true);
  byId("plug").textContent = plugged ? "Unplug" : "Plug in";
  const device = state.screen === undefined ? state.protocol : `firmware ${state.firmware}`;
  const screen = make("span", "for-touch", state.screen === undefined ? "" : ` · screen ${state.screen}`);
  byId("subject").replaceChildren([state.layout, device].filter(Boolean).join(" · "), screen);
}

/** The simulator answers only when its state is no longer the one that we have. */
async function follow() {
  let revision = "";
  let run = Date.now();
  for (;;) {
    try {
      const response = await fetch(`state?after=${revision}`);
      if (response.status === 204) continue; // nothing has changed for a while
      /** @type {{revision: string, state: State}} */
      const answer = await response.json();
      revision = answer.revision;
      showScreen(answer.state, String(run));
      for (const show of [showHeader, showLabels, showEvents, showProblems, showVariables, showEmitters, showEditor]) {
        show(answer.state);
      }
    } catch (error) {
      showStatus("the simulator has stopped", false);
      revision = "";
      run = Date.now();
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
}

byId("reset").addEventListener("click", () => send("reset"));
byId("plug").addEventListener("click", () => send(plugged ? "unplug" : "plug"));
follow();

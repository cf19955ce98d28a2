// The display's picture: touching it, and looking at its objects.
import { byId, clamp, cover, make, pixelAt, send } from "./common.js";

/** @typedef {import("./common.js").State} State */
/** @typedef {import("./common.js").ScreenObject} ScreenObject */
/** @typedef {{x: number, y: number}} Point */

const glass = byId("glass");
const frame = /** @type {HTMLImageElement} */ (byId("frame"));
const outline = /** @type {HTMLInputElement} */ (byId("outline"));

/** @type {ScreenObject[]} */
let objects = [];
let takesTouches = false;
/** @type {Point | undefined} */
let pointer;
/** @type {ScreenObject | undefined} */
let dragged;
let draggedToX = 0;
/** @type {Point | undefined} The newest place of a drag, while an earlier one is being sent. */
let nextTouch;
let sending = false;
let wantedFrame = "";
/** The size of the last picture that has loaded. The image element says 0 while the next one is loading. */
let size = { width: 0, height: 0 };

/**
 * @param {PointerEvent} event
 * @returns {Point} In the display's pixels.
 */
function pointOf(event) {
  const { x, y } = pixelAt(frame, event, size.width);
  return { x: clamp(x, 0, size.width - 1), y: clamp(y, 0, size.height - 1) };
}

/**
 * The uppermost object there. One that can be touched is preferred to an icon or a text that lies on it.
 * @param {Point} point
 * @returns {ScreenObject | undefined}
 */
function objectAt({ x, y }) {
  const under = objects.filter(({ box: [left, top, width, height] }) =>
    x >= left && x < left + width && y >= top && y < top + height).reverse();
  return under.find((object) => object.touchable) || under[0];
}

function showOverlays() {
  const object = pointer && objectAt(pointer);
  byId("pointer").textContent = pointer ? `x ${pointer.x} y ${pointer.y}` : "";
  byId("highlight").hidden = !object;
  byId("hovered").textContent = "";
  glass.classList.toggle("touchable", Boolean(object && object.touchable));
  if (object) {
    const [left, top, width, height] = object.box;
    cover(byId("highlight"), object.box, size);
    byId("hovered").append(make("strong", "", object.name),
      ` ${object.type}, id ${object.id}, ${width}x${height} at ${left},${top}`);
  }
  byId("areas").hidden = !outline.checked;
  const touchable = objects.filter((each) => each.touchable);
  byId("areas").replaceChildren(...touchable.map(({ box }) => cover(make("div", ""), box, size)));
}

/**
 * Sends one touch of a drag at a time. Of those that come meanwhile, only the newest is sent.
 * @param {Point} point
 */
function touch(point) {
  if (sending) {
    nextTouch = point;
    return;
  }
  nextTouch = undefined;
  sending = true;
  send("touch", point).finally(() => {
    sending = false;
    if (nextTouch) touch(nextTouch);
  });
}

function chooseScaling() {
  frame.classList.toggle("shrunk", frame.clientWidth * devicePixelRatio < size.width);
}

/** Lets a picture finish loading before it asks for the next. Otherwise none would show while they change quickly. */
function loadFrame() {
  if (frame.complete && frame.getAttribute("src") !== wantedFrame) frame.src = wantedFrame;
}

glass.addEventListener("pointerdown", (event) => {
  if (!takesTouches || size.width === 0 || event.button !== 0) return;
  pointer = pointOf(event);
  const object = objectAt(pointer);
  dragged = object && object.type === "slider" ? object : undefined;
  draggedToX = pointer.x;
  send("touch", pointer);
});
// A drag is followed on the whole page, and its touch stays on the slider wherever the pointer strays.
addEventListener("pointermove", (event) => {
  if (!dragged) return;
  const [left, top, width, height] = dragged.box;
  const x = clamp(pointOf(event).x, left, left + width - 1);
  if (x !== draggedToX) touch({ x, y: top + Math.floor(height / 2) });
  draggedToX = x;
});
for (const ending of ["pointerup", "pointercancel"]) addEventListener(ending, () => { dragged = undefined; });
glass.addEventListener("pointermove", (event) => {
  pointer = pointOf(event);
  showOverlays();
});
glass.addEventListener("pointerleave", () => {
  pointer = undefined;
  showOverlays();
});
outline.addEventListener("change", showOverlays);
new ResizeObserver(chooseScaling).observe(frame);
frame.addEventListener("load", () => {
  size = { width: frame.naturalWidth, height: frame.naturalHeight };
  chooseScaling();
  showOverlays();
  loadFrame();
});

/**
 * @param {State} state
 * @param {string} run Differs from one run of the simulator to the next.
 */
export function showScreen(state, run) {
  byId("display").hidden = state.frame === 0;
  takesTouches = state.screen !== undefined;
  byId("outline-choice").hidden = !takesTouches;
  objects = state.objects;
  if (state.frame === 0) return;
  wantedFrame = `frame.png?${run}-${state.frame}`;
  loadFrame();
  showOverlays();
}

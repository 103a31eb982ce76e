// The browser's half of `Screen`: show each frame, report drags, and make the controls beside it accessible.

const REST = 600; // milliseconds without a new frame before it is announced and put into words
const PATIENCE = 150; // milliseconds for which the picture may lag behind the controls before it is marked as busy
const FRAME = ["drawn", "equation", "verdict", "jpeg"];

function add(parent, tag, className) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

// While an image that has loaded is held, another can show its address with no wait.
function load(jpeg) {
  return Object.assign(new Image(), { src: URL.createObjectURL(new Blob([jpeg], { type: "image/jpeg" })) });
}

// ipywidgets names neither a slider's handle nor its number. Its version 7 draws the handle with jQuery UI, with no role.
function nameSliders(controls) {
  for (const slider of controls.querySelectorAll(".widget-slider")) {
    const [label, handle, readout] = [".widget-label", ".noUi-handle, .ui-slider-handle", ".widget-readout"].map(
      (part) => slider.querySelector(part),
    );
    if (!label || !handle || !readout) continue;
    set(handle, { role: "slider", "aria-label": label.textContent, "aria-valuetext": readout.textContent });
    if (handle.matches(".ui-slider-handle")) set(handle, { "aria-valuenow": parseFloat(handle.style.left) || 0 });
    if (readout.isContentEditable) set(readout, { role: "textbox", "aria-label": `${label.textContent}, as a number` });
  }
}

// Calls back with the explorer's row of controls, once `el` is on the page beside it.
function whenPlaced(el, callback) {
  const watcher = new ResizeObserver(() => {
    const controls = el.closest(".stad57-explorer")?.querySelector("[class*=stad57-controls]");
    if (!controls) return;
    watcher.disconnect();
    callback(controls);
  });
  watcher.observe(el);
}

// Tells the kernel which control the pointer or the keyboard is on, so that it can draw the frames on either side.
function reportHand(model, controls) {
  let inHand;
  function report(event) {
    const index = [...controls.children].findIndex((control) => control.contains(event.target));
    const dragging = event.type === "pointerover" && event.buttons;
    if (index < 0 || index === inHand || dragging || !model.get("keeps")) return;
    model.send({ index, afresh: inHand === undefined });
    inHand = index;
  }
  for (const type of ["pointerover", "pointerdown", "focusin", "keydown"]) controls.addEventListener(type, report, true);
}

// Calls `show` with the newest frame that there is for the controls: a kept one at once, or else the kernel's.
// Calls `late` with whether the picture is behind the controls, and has been for a while with no new frame. The kernel
// is not asked, since it cannot answer while it works. Returns a function that stops both.
function followControls(model, show, late) {
  const ids = Object.keys(model.get("drawn")).filter((id) => typeof model.get("drawn")[id] === "number");
  const keyOf = (positions) => positions.map((at) => Math.round(at * 1e9)).join();
  const here = () => keyOf(controls.map((control) => control.get("index") ?? control.get("value")));
  const kept = new Map(); // frames by their keys, oldest first
  const visits = new Map(); // when the controls were last at each key, since the kernel last caught up with them
  let controls = [];
  let shown;
  let shownVisit = 0;
  let moves = 0;
  let waiting;

  function keep({ drawn, equation, verdict, jpeg }) {
    const key = keyOf(ids.map((id) => drawn[id]));
    const old = kept.get(key);
    const same = old?.equation === equation && old.verdict === verdict && (model.get("keeps") || old.jpeg === jpeg);
    const frame = same ? old : { key, equation, verdict, jpeg, image: load(jpeg) };
    if (old && !same) forget(old);
    kept.delete(key);
    kept.set(key, frame);
    if (kept.size > Math.max(model.get("keeps"), 1)) forget(kept.values().next().value);
    return frame;
  }

  function forget(frame) {
    kept.delete(frame.key);
    URL.revokeObjectURL(frame.image.src);
  }

  function offer(frame) {
    const visit = visits.get(frame.key) ?? moves;
    if (visit < shownVisit) return; // a kept frame has overtaken it
    if (frame !== shown) show(frame);
    [shown, shownVisit] = [frame, visit];
    stopWaiting(); // a drag is always a little ahead of the picture, but frames keep coming
  }

  function stopWaiting() {
    clearTimeout(waiting);
    waiting = undefined;
  }

  function catchUp() {
    if (!controls.length) return;
    if (kept.has(here())) offer(kept.get(here()));
    if (here() === shown.key) {
      stopWaiting();
      late(false);
    } else {
      waiting ??= setTimeout(() => late(true), PATIENCE);
    }
  }

  function moved() {
    visits.set(here(), ++moves);
    catchUp();
  }

  function arrived() {
    const frame = keep(Object.fromEntries(FRAME.map((part) => [part, model.get(part)])));
    offer(frame);
    if (frame.key === here()) visits.clear();
    catchUp();
  }

  for (const part of FRAME) model.on(`change:${part}`, arrived);
  model.on("msg:custom", (words, [jpeg]) => {
    keep({ ...words, jpeg });
    catchUp();
  });
  arrived();
  const found = Promise.all(ids.map(async (id) => model.widget_manager.get_model(id)));
  found.then((models) => {
    controls = models;
    for (const control of controls) control.on("change", moved);
  });
  return () => {
    stopWaiting();
    kept.forEach(forget);
    found.then(() => controls.forEach((control) => control.off("change", moved)));
  };
}

function render({ model, el }) {
  const caption = add(el, "div", "stad57-caption");
  const equation = add(caption, "div", "stad57-equation");
  const verdict = add(caption, "div", "stad57-verdict");
  const stage = add(el, "div", "stad57-stage");
  const picture = add(stage, "img", "");
  const pad = add(stage, "div", "stad57-drag-area");
  const announcer = add(stage, "div", "stad57-announcer");
  const busyMark = add(stage, "div", "stad57-busy");
  announcer.setAttribute("role", "status");
  busyMark.setAttribute("aria-hidden", "true"); // the announcer speaks for it, if the wait is long
  busyMark.textContent = "Working…";
  picture.draggable = false;
  picture.style.aspectRatio = model.get("size").join(" / ");
  let resting;
  let busy = false;

  whenPlaced(el, (controls) => {
    set(controls, { role: "group", "aria-label": "Controls of the picture below" });
    controls.dataset.lmSuppressShortcuts = "true"; // or the notebook takes the arrow keys for itself
    new MutationObserver(() => nameSliders(controls)).observe(controls, { childList: true, subtree: true });
    nameSliders(controls);
    reportHand(model, controls);
  });

  function showReading() {
    picture.alt = model.get("reading") || model.get("description");
  }

  function awaitRest() {
    clearTimeout(resting);
    resting = setTimeout(() => {
      announcer.textContent = busy ? busyMark.textContent : `${equation.textContent}. ${verdict.textContent}`;
      if (!busy) model.send("read");
    }, REST);
  }

  function showBusy(late) {
    if (late === busy) return;
    busy = late;
    picture.setAttribute("aria-busy", busy);
    awaitRest();
  }

  function showFrame(frame) {
    equation.textContent = frame.equation;
    verdict.textContent = frame.verdict;
    picture.alt = model.get("description"); // until the kernel has put this frame into words
    picture.src = frame.image.src;
  }

  function placePad() {
    const [left, bottom, width, height] = model.get("pad").map((share) => `${100 * share}%`);
    Object.assign(pad.style, { left, bottom, width, height });
  }

  function report(event) {
    if (!(event.buttons & 1)) return;
    const box = pad.getBoundingClientRect();
    model.set("pointer", [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height]);
    model.save_changes(); // while the kernel is busy, only the latest position waits
  }

  pad.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    pad.setPointerCapture(event.pointerId);
    report(event);
  });
  pad.addEventListener("pointermove", report);

  const stopWatching = followControls(model, showFrame, showBusy);
  const handlers = { reading: showReading, pad: placePad };
  for (const [name, handler] of Object.entries(handlers)) {
    model.on(`change:${name}`, handler);
    handler();
  }
  for (const part of FRAME) model.on(`change:${part}`, awaitRest);
  if (!model.get("reading")) model.send("read"); // inside another widget, it is shown without being asked for its stored picture
  return () => {
    stopWatching();
    clearTimeout(resting);
  };
}

export default { render };

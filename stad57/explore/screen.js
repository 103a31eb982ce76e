// The browser's half of `Screen`: show each frame, report drags, and make the controls beside it accessible.

const REST = 600; // milliseconds without a new frame before it is announced and put into words
const PATIENCE = 150; // milliseconds for which the picture may lag behind the controls before it is marked as busy

function add(parent, tag, className) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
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

// Calls back with whether the picture is behind the controls, and has been for a while with no new frame.
// The kernel is not asked, since it cannot answer while it works. Returns a function that stops the watch.
function watchForDelay(model, callback) {
  let controls = [];
  let waiting;
  const position = (control) => control.get("index") ?? control.get("value");
  const behind = (control) => Math.abs(position(control) - model.get("drawn")[control.model_id]) > 1e-9;

  function stopWaiting() {
    clearTimeout(waiting);
    waiting = undefined;
  }

  function compare() {
    if (controls.some(behind)) {
      waiting ??= setTimeout(() => callback(true), PATIENCE);
    } else {
      stopWaiting();
      callback(false);
    }
  }

  model.on("change:drawn", () => {
    stopWaiting(); // a drag is always a little ahead of the picture, but frames keep coming
    compare();
  });
  const found = Promise.all(Object.keys(model.get("drawn")).map(async (id) => model.widget_manager.get_model(id)));
  found.then((models) => {
    controls = models;
    for (const control of controls) control.on("change", compare);
  });
  return () => {
    stopWaiting();
    found.then(() => controls.forEach((control) => control.off("change", compare)));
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
  });

  function showWords() {
    equation.textContent = model.get("equation");
    verdict.textContent = model.get("verdict");
  }

  function showReading() {
    picture.alt = model.get("reading") || model.get("description");
  }

  function awaitRest() {
    clearTimeout(resting);
    resting = setTimeout(() => {
      announcer.textContent = busy ? busyMark.textContent : `${model.get("equation")}. ${model.get("verdict")}`;
      if (!busy) model.send("read");
    }, REST);
  }

  function showBusy(late) {
    if (late === busy) return;
    busy = late;
    picture.setAttribute("aria-busy", busy);
    awaitRest();
  }

  function showPicture() {
    const old = picture.src;
    picture.src = URL.createObjectURL(new Blob([model.get("jpeg")], { type: "image/jpeg" }));
    URL.revokeObjectURL(old);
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

  const handlers = { equation: showWords, verdict: showWords, reading: showReading, jpeg: showPicture, pad: placePad };
  for (const [name, handler] of Object.entries(handlers)) {
    model.on(`change:${name}`, handler);
    handler();
  }
  for (const name of ["verdict", "jpeg"]) model.on(`change:${name}`, awaitRest);
  if (!model.get("reading")) model.send("read"); // inside another widget, it is shown without being asked for its stored picture
  const stopWatching = watchForDelay(model, showBusy);
  return () => {
    stopWatching();
    clearTimeout(resting);
    URL.revokeObjectURL(picture.src);
  };
}

export default { render };

// The browser's half of `Screen`: show each frame, and report drags.

function add(parent, tag, className) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function render({ model, el }) {
  const caption = add(el, "div", "stad57-caption");
  const equation = add(caption, "div", "stad57-equation");
  const verdict = add(caption, "div", "stad57-verdict");
  const stage = add(el, "div", "stad57-stage");
  const picture = add(stage, "img", "");
  const pad = add(stage, "div", "stad57-drag-area");
  caption.setAttribute("aria-live", "polite");
  picture.draggable = false;
  picture.style.aspectRatio = model.get("size").join(" / ");

  function showWords() {
    equation.textContent = model.get("equation");
    picture.alt = verdict.textContent = model.get("verdict");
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

  const handlers = { equation: showWords, verdict: showWords, jpeg: showPicture, pad: placePad };
  for (const [name, handler] of Object.entries(handlers)) {
    model.on(`change:${name}`, handler);
    handler();
  }
  return () => URL.revokeObjectURL(picture.src);
}

export default { render };

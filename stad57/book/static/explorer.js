// An explorer with no kernel. Its controls rest only where a frame was drawn ahead, so the picture always matches them.

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function least(items, cost) {
  return items.reduce((best, item) => (cost(item) < cost(best) ? item : best));
}

function startExplorer(root, number) {
  const { controls, folder, drag, ...manifest } = JSON.parse(root.querySelector("script").textContent);
  // A frame is `at` a place on each control: a slider's value, or the position in a list of options.
  const frames = manifest.frames.map(([values, file, ...caption]) => {
    const at = values.map((value, i) => (controls[i].options ? controls[i].options.indexOf(value) : value));
    return { values, at, caption, url: `${folder}/${file}` };
  });
  const spans = controls.map(({ options, min, max }) => (options ? options.length - 1 : max - min));
  const [stage, caption] = [".book-stage", ".book-caption"].map((part) => root.querySelector(part));
  const footer = add(root, "div", { className: "book-footer" });
  const hint = `The sliders stop at their marks${drag ? ", and the point can be dragged" : ""}.`;
  const note = add(footer, "span", { role: "status", textContent: hint });
  add(footer, "button", { type: "button", textContent: "Reset", onclick: () => choose(frames[0]) });
  let [chosen, shown] = [frames[0], frames[0]];

  const apart = (a, b, i) => Math.abs(a.at[i] - b.at[i]) / spans[i];
  const distance = (frame) => controls.reduce((sum, _, i) => sum + apart(frame, chosen, i), 0);
  const differ = (frame) => controls.map((_, i) => i).filter((i) => frame.at[i] !== chosen.at[i]);
  const reachedBy = (moved) => frames.filter((frame) => differ(frame).every((i) => moved.includes(i)));
  const written = (value) => String(value).replace(/^-/, "−");

  // Where a control can go with the others left alone. If that is nowhere, they must give way.
  function stopsOf(i) {
    const alone = reachedBy([i]);
    return alone.length > 1 ? alone : frames;
  }

  function nearest(candidates, cost) {
    return least(candidates, (frame) => 1e6 * cost(frame) + distance(frame));
  }

  function slide(i, place, dragged) {
    const onward = stopsOf(i).filter((frame) => (frame.at[i] - chosen.at[i]) * (place - chosen.at[i]) > 0);
    const candidates = dragged || !onward.length ? stopsOf(i) : onward; // a key always takes a whole step
    choose(nearest(candidates, (frame) => Math.abs(frame.at[i] - place)), [i]);
  }

  const views = controls.map(({ label, options, min, max, step }, i) => {
    const id = `explorer-${number}-${i}`;
    const row = add(root.querySelector(".book-controls"), "div");
    add(row, "label", { htmlFor: id, textContent: label });
    if (typeof options?.[0] === "string") {
      const menu = add(row, "select", { id });
      for (const option of options) add(menu, "option", { textContent: option });
      menu.onchange = () => choose(nearest(frames, (frame) => Math.abs(frame.at[i] - menu.selectedIndex)), [i]);
      return () => (menu.selectedIndex = chosen.at[i]);
    }
    const scale = options ? { min: 0, max: spans[i], step: 1 } : { min, max, step };
    const slider = add(row, "input", { id, type: "range", ...scale });
    const readout = add(row, "span", { ariaHidden: "true" });
    const marks = add(row, "datalist", { id: `${id}-stops` });
    let dragged = false;
    slider.setAttribute("list", marks.id);
    for (const kind of ["pointerdown", "keydown", "blur"]) {
      slider.addEventListener(kind, () => (dragged = kind === "pointerdown"));
    }
    slider.oninput = () => slide(i, slider.valueAsNumber, dragged);
    return () => {
      slider.value = chosen.at[i];
      slider.ariaValueText = readout.textContent = written(chosen.values[i]);
      marks.replaceChildren(...[...new Set(stopsOf(i).map((frame) => frame.at[i]))].map((at) => new Option("", at)));
    };
  });

  function say(words) {
    if (note.textContent !== words) note.textContent = words;
  }

  async function choose(frame, moved) {
    const others = moved ? differ(frame).filter((i) => !moved.includes(i)) : [];
    const gave = others.map((i) => `${controls[i].label} to ${written(frame.values[i])}`).join(", ");
    if (frame !== chosen) say(gave ? `That also moved ${gave}, the nearest setting drawn for this page.` : hint);
    chosen = frame;
    for (const view of views) view();
    root.ariaBusy = String(frame !== shown); // which hides the old picture and caption
    if (frame === shown) return;
    const [width, height] = manifest.size;
    const next = Object.assign(new Image(width, height), { alt: manifest.description, src: frame.url });
    const arrived = await next.decode().then(() => true, () => false);
    if (frame !== chosen) return;
    if (!arrived) {
      choose(shown);
      return say("That picture could not be fetched, so the controls went back.");
    }
    shown = frame;
    stage.querySelector("img").replaceWith(next);
    frame.caption.forEach((words, i) => (caption.children[i].textContent = words));
    root.ariaBusy = "false";
  }

  if (drag) {
    const area = add(stage, "div", { className: "book-drag" });
    const [left, bottom, width, height] = drag.box.map((share) => `${100 * share}%`);
    Object.assign(area.style, { left, bottom, width, height });
    area.onpointerdown = area.onpointermove = (event) => {
      if (!(event.buttons & 1)) return;
      event.preventDefault();
      area.setPointerCapture(event.pointerId);
      const box = area.getBoundingClientRect();
      const shares = [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
      const gaps = (frame) => drag.limits.map(([low, high], k) => (frame.at[drag.controls[k]] - low) / (high - low) - shares[k]);
      choose(least(reachedBy(drag.controls), (frame) => Math.hypot(...gaps(frame))), drag.controls);
    };
  }
  choose(chosen);
}

document.querySelectorAll(".book-explorer").forEach(startExplorer);

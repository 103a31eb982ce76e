// The entry travels in the same message as the request to mark it, so a quick Enter cannot overtake the typing.

const PAGE = `
  <header><label>Topic <select></select></label><span class="stad57-tally"></span></header>
  <h4 aria-live="polite"></h4>
  <div class="stad57-statement"></div>
  <form autocomplete="off">
    <div class="stad57-entry"></div>
    <div class="stad57-echo"></div>
    <button>Check</button>
    <button type="button" name="reveal">Show solution</button>
    <button type="button" name="next">Next question</button>
  </form>
  <div class="stad57-feedback" aria-live="polite"></div>
  <div class="stad57-solution" role="region" aria-label="Worked solution" aria-live="polite"></div>`;

function input(properties) {
  return Object.assign(document.createElement("input"), { name: "entry" }, properties);
}

function choice([value, html]) {
  const label = document.createElement("label");
  label.innerHTML = `<span>${html}</span>`;
  label.prepend(input({ type: "radio", value }));
  return label;
}

function textBox({ count, terms }) {
  const numbers = count === 1 ? "a decimal or a fraction" : `${count} numbers, with spaces between`;
  const placeholder = terms ? `a formula in ${terms}` : numbers;
  return input({ type: "text", className: terms ? "stad57-wide" : "", placeholder, ariaLabel: "Your answer", spellcheck: false });
}

function render({ model, el }) {
  el.classList.add("stad57-practice", "stad57-question");
  el.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes Enter and the arrow keys for itself
  el.innerHTML = PAGE;
  const [menu, form] = [el.querySelector("select"), el.querySelector("form")];
  const part = (name) => el.querySelector(`.stad57-${name}`);
  const follow = (name, show) => {
    model.on(`change:${name}`, () => show(model.get(name)));
    show(model.get(name));
  };

  for (const topic of model.get("menu")) {
    menu.add(new Option(/^\d/.test(topic) ? `\u2003${topic}` : topic, topic));
  }
  follow("card", (card) => {
    const working = form.contains(document.activeElement);
    menu.value = card.topic;
    el.querySelector("h4").textContent = card.title;
    part("statement").innerHTML = card.statement;
    part("entry").replaceChildren(...(card.options.length ? card.options.map(choice) : [textBox(card)]));
    if (working) form.querySelector("input").focus();
  });
  for (const name of ["echo", "feedback", "solution", "tally"]) follow(name, (html) => (part(name).innerHTML = html));

  menu.onchange = () => model.send({ action: "choose", value: menu.value });
  for (const action of ["reveal", "next"]) form.elements[action].onclick = () => model.send({ action });
  let pause;
  form.oninput = () => {
    clearTimeout(pause);
    if (!model.get("card").terms) return;
    pause = setTimeout(() => model.send({ action: "preview", value: new FormData(form).get("entry") ?? "" }), 250);
  };
  form.onkeydown = (event) => {
    if (event.key !== "Enter") return; // inside a notebook, the browser's own response to Enter is cancelled
    event.preventDefault();
    event.stopPropagation();
    (event.target.closest("button") ?? form.querySelector("button")).click();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    model.send({ action: "check", value: new FormData(form).get("entry") ?? "" });
  };
}

export default { render };

const PAGE = `
  <label><span class="stad57-heading"></span>
    <span>Your derivation, one step to a line:</span>
    <textarea rows="4" spellcheck="false" autocapitalize="off" autocomplete="off"
      placeholder="Lines look like this:&#10;gamma(1) = Cov(X[t], X[t-1])&#10;= ..."></textarea>
  </label>
  <div class="stad57-tools">
    <button type="button">Copy</button>
    <span role="status">This box is not saved with the notebook. Copy your lines into a cell to keep them.</span>
  </div>
  <details><summary>How to type it</summary>
    <p><code>X[t-1]</code> <code>W[t]</code> <code>phi1</code> <code>theta</code> <code>sigma^2</code>
    <code>E(X[t] X[t-1])</code> <code>Var(X[t])</code> <code>Cov(X[t], W[t])</code> <code>gamma(h)</code>
    <code>rho(h)</code> <code>psi(j)</code> <code>phi_{22}</code> <code>(1 - phi B) X[t]</code>
    <code>sum(phi^j, j=0..inf)</code> <code>P(X[t] | X[t-1])</code> <code>P[n](X[n+2])</code> <code>W~[n]</code></p>
    <p>A space multiplies. Start a line with <code>=</code> to carry on from the one above. End one with
    <code>, for h >= 1</code> to restrict it, or <code># a remark</code>. LaTeX works too.</p>
  </details>
  <div class="stad57-marked" aria-live="polite"></div>`;

const PAUSE = 300; // milliseconds without a key before the text is marked

function render({ model, el }) {
  el.classList.add("stad57-pad");
  el.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes Enter and the arrow keys for itself
  el.innerHTML = PAGE;
  const [box, status] = [el.querySelector("textarea"), el.querySelector("[role=status]")];
  const reminder = status.textContent;
  const fit = () => (box.rows = Math.min(24, Math.max(4, box.value.split("\n").length + 1)));
  const showMarks = () => (el.querySelector(".stad57-marked").innerHTML = model.get("marked"));
  const showText = () => {
    if (document.activeElement !== box) box.value = model.get("text");
    fit();
  };
  const send = () => {
    model.set("text", box.value);
    model.save_changes();
  };
  let timer;

  el.querySelector(".stad57-heading").textContent = model.get("heading");
  model.on("change:marked", showMarks);
  model.on("change:text", showText);
  showMarks();
  showText();

  box.oninput = () => {
    fit();
    status.textContent = reminder;
    clearTimeout(timer);
    timer = setTimeout(send, PAUSE);
  };
  box.onblur = send;
  el.onkeydown = (event) => {
    if (event.key !== "Enter") return; // inside a notebook, the browser's own response to Enter is cancelled
    event.preventDefault();
    event.stopPropagation();
    if (event.target === box) document.execCommand("insertText", false, "\n");
    else event.target.click();
  };
  el.querySelector("button").onclick = async () => {
    try {
      await navigator.clipboard.writeText(box.value);
      status.textContent = "Copied. Paste it between the triple quotes of your answer.";
    } catch {
      box.select();
      status.textContent = "Selected. Press Ctrl+C or ⌘C to copy.";
    }
  };
}

export default { render };

// Fit what is wide to the page. Whatever must still scroll sideways can be reached from the keyboard.

const SMALLEST = 0.8; // of a formula's own size
const PHONE = 230; // pixels

function fit(boxes) {
  const displays = boxes.filter((box) => box.matches(".book-display") && box.clientWidth);
  for (const box of displays) box.style.removeProperty("--fit");
  const shares = displays.map((box) => box.clientWidth / box.scrollWidth);
  displays.forEach((box, i) => shares[i] < 1 && box.style.setProperty("--fit", Math.max(SMALLEST, 0.97 * shares[i])));
  const scrolls = boxes.map((box) => box.scrollWidth > box.clientWidth);
  boxes.forEach((box, i) => (scrolls[i] ? (box.tabIndex = 0) : box.removeAttribute("tabindex")));
}

function fitAll() {
  // A formula cannot break across lines, so one that is wider than a phone gets a box of its own.
  const wide = [...document.querySelectorAll(".book-inline")].filter((formula) => formula.offsetWidth > PHONE);
  for (const formula of wide) formula.classList.add("book-wide");
  fit([...document.querySelectorAll("pre, .book-display, .book-wide, .table-wrapper, .book-output, .book-output div")]);
}

let width = innerWidth; // a phone's height changes whenever it scrolls
addEventListener("resize", () => width !== (width = innerWidth) && fitAll());
document.addEventListener("toggle", fitAll, true);
document.fonts.addEventListener("loadingdone", fitAll);
fitAll();

// The marking page: which answer is shown, what the keys do, and how it is drawn.
// Text from students and markers is only ever set as text. HTML comes from the server, which has sanitised it.

import { Outbox, facts, recall, remember, request } from "./outbox.js";

const ITEM_KEYS = "1234567890UIOPDFGJK";
const PART_KEYS = "QWERTY";
const KEYS = { A: "all", Z: "zero", S: "same", X: "clear", N: "add", M: "own", C: "note", L: "list", H: "names", V: "widen", "?": "help" };
const MOVES = { Enter: "next", ArrowLeft: "back", ArrowRight: "forward", Backspace: "undo" };
const UNMARKED = { marked: false, ticks: {}, own: null, note: "" };
const AHEAD = 4; // answers fetched before they are wanted

const $ = (selector) => document.querySelector(selector);
const number = (value) => String(Math.round(value * 100) / 100).replace("-", "−");
const signed = (value) => (value > 0 ? "+" : "") + number(value);
const count = (n, thing) => `${n} ${thing}${n === 1 ? "" : "s"}`;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
const button = (text, onclick, more) => element("button", { type: "button", onclick, ...more }, ...[text].flat());
const keycap = (key) => (key ? element("kbd", {}, key) : "");

function setText(selector, text) {
  if ($(selector).textContent !== text) $(selector).textContent = text; // or a screen reader would say it again
}

function setWork(selector, html) {
  $(selector).innerHTML = html;
  for (const link of $(selector).querySelectorAll("a")) link.target = "_blank";
  for (const picture of $(selector).querySelectorAll("img")) {
    if (picture.src) picture.alt ||= "The student's picture";
    else picture.replaceWith(element("em", { className: "quiet" }, "[a picture that was not handed in]"));
  }
}

let shown = []; // the rows of the answer on the screen: several if they are identical
let ready = false; // whether that answer has been drawn, and so can be marked
let last = null; // the mark of the answer before
let found = null; // the mark that this answer had when it came on the screen
let filter = "all";
let editing = null;
let fading;
const trail = [];
const apart = new Set();
const pages = new Map();
const drawn = {};
const box = new Outbox((row) => shown.includes(row), () => draw());

// ----- The class -----

const everyone = () => [...box.rows.values()];
const mark = () => box.markOf(shown[0]);
const conflictOf = (row) => (box.pending.get(row.id)?.conflict ? box.pending.get(row.id) : null);
const having = (item) => everyone().filter((row) => item.id in box.markOf(row).ticks);
const isAdding = () => box.rubric.start === 0;
const parts = () => [...new Set(box.rubric.items.map((item) => item.part).filter(Boolean))];
const ticksOf = ({ ticks }) => box.rubric.items.flatMap((item, k) => (item.id in ticks ? [(ITEM_KEYS[k] ?? k + 1) + (ticks[item.id] < 1 ? " (half)" : "")] : [])).join(", ");
const isWaiting = (row) => (row.changed && !box.sending(row)) || (!box.markOf(row).marked && row.standing === null);

function total({ ticks, own }) {
  const sum = box.rubric.items.reduce((sum, item) => sum + item.marks * (ticks[item.id] ?? 0), box.rubric.start);
  return own ?? Math.min(Math.max(sum, 0), facts.points);
}

function scoreOf(row) {
  const change = box.sending(row);
  return (change ? (change.mark.marked ? total(change.mark) : null) : row.score) ?? row.standing;
}

function nameOf(row) {
  return recall("anonymous") ? `Answer ${everyone().indexOf(row) + 1}` : row.name;
}

function isMine(row) {
  const [share, shares] = ($("#share").value || "1/1").split("/").map(Number);
  return parseInt(row.digest.slice(0, 8), 16) % shares === share - 1;
}

function passes(row) {
  const { ticks, own, note } = box.markOf(row);
  return { all: true, waiting: isWaiting(row), blank: row.blank, own: own !== null || Boolean(note) }[filter] ?? filter in ticks;
}

/** Identical answers go together only while their marks are the same too, so that none is overwritten unseen. */
function stacks() {
  const alike = new Map();
  for (const row of box.rows.values()) {
    const { marked, ticks, own, note } = box.markOf(row);
    const state = [row.digest, marked, Object.entries(ticks).sort(), own, note, isWaiting(row), !conflictOf(row)];
    const key = apart.has(row.id) ? row.id : JSON.stringify(state);
    alike.has(key) ? alike.get(key).push(row) : alike.set(key, [row]);
  }
  return [...alike.values()];
}

/** The stacks in this marker's share and filter, in order from the one shown, round to the one before it. */
function following(wanted = () => true) {
  const places = new Map(everyone().map((row, place) => [row, place]));
  const here = places.get(shown[0]) ?? -1;
  const others = stacks().filter((stack) => !stack.includes(shown[0]) && isMine(stack[0]) && passes(stack[0]) && wanted(stack[0]));
  return [...others.filter(([row]) => places.get(row) > here), ...others.filter(([row]) => places.get(row) <= here)];
}
const upcoming = () => following(filter === "all" ? isWaiting : undefined);

// ----- Moving -----

function pageOf(row) {
  const key = `${row.id} ${row.digest} ${row.changed}`;
  if (!pages.has(key)) {
    const page = { html: null };
    page.arrival = request(`answer?id=${row.id}`).then(({ html }) => (page.html = html), () => pages.delete(key));
    pages.set(key, page);
    if (pages.size > 60) pages.delete(pages.keys().next().value);
  }
  return pages.get(key);
}

function show(row, { returning = false } = {}) {
  if (!row) return draw();
  if (shown.length && !shown.includes(row)) {
    if (!returning) trail.push(shown[0]);
    if (mark().marked) last = mark();
  }
  box.catchUp();
  shown = stacks().find((stack) => stack.includes(row));
  shown.sort((a, b) => (b === row) - (a === row));
  found = mark();
  drawn.answer = null;
  $("#reading").focus({ preventScroll: true });
  draw();
  $("#reading").scrollTop = 0;
  for (const [next] of upcoming().slice(0, AHEAD)) pageOf(next);
}

function say(text) {
  $("#said").textContent = text;
  clearTimeout(fading);
  fading = setTimeout(() => ($("#said").textContent = ""), 4000 + 40 * text.length);
}

// ----- Marking -----

function give(changes) {
  if (conflictOf(shown[0])) say("First choose which mark stands.");
  else if (ready) box.save(shown, { ...mark(), ...changes });
  draw();
}

function tick(items, share = 1) {
  const ticks = { ...mark().ticks };
  const off = items.every((item) => ticks[item.id] === share);
  for (const item of items) off ? delete ticks[item.id] : (ticks[item.id] = share);
  give({ marked: true, ticks });
}

/** Full marks or none: by ticks if the rubric's own items come to that, so that the student reads why. */
function giveExactly(score) {
  const given = Object.fromEntries(box.rubric.items.filter((item) => item.given).map((item) => [item.id, 1]));
  const ticks = [{}, ...(shown[0].blank && !score ? [] : [given])].find((ticks) => Math.abs(total({ ticks }) - score) < 1e-6);
  give({ marked: true, ticks: ticks ?? {}, own: ticks ? null : score });
}

function typedMark() {
  const text = $("#own").value.trim().replace(",", ".");
  const value = text ? Number(text) : null;
  return value === mark().own || (value >= 0 && value <= facts.points) ? value : undefined;
}

function openItem(item) {
  editing = item;
  const { comment, marks, label } = $("#item form").elements;
  comment.value = item?.comment ?? mark().note;
  marks.value = item?.marks ?? (isAdding() ? 0.5 : -0.5);
  label.value = item?.label ?? "";
  setText("#item-reach", item ? `A change applies to the ${count(having(item).length, "answer")} with this item.` : "It will be ticked for this answer.");
  setText("#item-error", "");
  setText("#remove", "Remove");
  $("#remove").hidden = !item;
  $("#item").showModal();
}

async function changeItem(form) {
  try {
    const { followed, typed, rubric } = await box.ask("item", { old: editing, new: form });
    $("#item").close();
    $("#reading").focus();
    const kept = typed.map((id) => nameOf(box.rows.get(id))).join(", ");
    if (editing) return say(`${count(followed, "mark")} followed the change.` + (kept && ` Marks that were typed stay as they are: ${kept}.`));
    give({ marked: true, ticks: { ...mark().ticks, [rubric.items.at(-1).id]: 1 }, note: mark().note === form.comment ? "" : mark().note });
  } catch (error) {
    setText("#item-error", error.message);
  }
}

const startFrom = (adding) => box.ask("start", { adding }).then(() => $("#reading").focus(), (error) => say(error.message));
const nextQuestion = () => $("nav [aria-current] + a");

const actions = {
  next() {
    const [row] = shown;
    if (!ready) return;
    if (conflictOf(row)) return say("First choose which mark stands.");
    if (typedMark() === undefined) return say(`A mark must be a number from 0 to ${facts.points}.`);
    if (isWaiting(row) && !mark().marked && (row.blank || row.doubtful)) return say("The cell is blank. Press Z for zero or A for full marks, or tick items.");
    if (isWaiting(row)) give({ marked: true });
    const [next] = upcoming();
    show(next?.[0]);
    if (!next && !$("#finished").hidden) $(nextQuestion() ? "#onward" : "#feedback").focus();
  },
  forward: () => show(following()[0]?.[0]),
  back: () => show(trail.pop() ?? following().at(-1)?.[0], { returning: true }),
  all: () => giveExactly(facts.points),
  zero: () => giveExactly(0),
  same: () => (last ? give({ ...last, note: last.note || mark().note }) : say("No answer has been marked before this one.")),
  clear: () => give({ ...UNMARKED, note: mark().note }),
  undo: () => JSON.stringify(mark()) !== JSON.stringify(found) && give(found),
  add: () => openItem(null),
  remove() {
    const affected = having(editing).length;
    if (!affected || $("#remove").textContent !== "Remove") return changeItem(null);
    setText("#remove", `Really remove it from ${count(affected, "answer")}`);
  },
  own: () => $("#own").select(),
  note: () => $("#note").focus(),
  names() {
    remember("anonymous", !recall("anonymous"));
    draw();
  },
  widen: () => $("main").classList.toggle("wide"),
  list() {
    const named = { all: "Every answer", waiting: "Still to mark", blank: "Blank", own: "With a typed mark or comment" };
    const items = box.rubric.items.map((item, k) => [item.id, `Item ${ITEM_KEYS[k] ?? k + 1}: ${item.label || item.comment}`]);
    $("#filter").replaceChildren(...[...Object.entries(named), ...items].map(([value, text]) => new Option(text, value, false, value === filter)));
    $("#search").value = "";
    drawList();
    $("#list").showModal();
  },
  settings: () => $("#settings").showModal(),
  help: () => $("#help").showModal(),
  close: () => $("dialog[open]")?.close(),
  settle: () => show(box.conflicts[0]),
  onward: () => box.flush().then(() => nextQuestion().click()),
  async feedback() {
    actions.close();
    say("Writing the feedback…");
    await box.flush();
    say((await request("feedback", {}).catch((error) => error)).message);
  },
};

// ----- Drawing -----

/** Whether a part of the page has something new to show. Drawing it needlessly would take away the focus. */
function isNew(part, ...state) {
  return drawn[part] !== (drawn[part] = JSON.stringify(state));
}

function draw() {
  const mine = everyone().filter(isMine);
  const [left, all] = [mine, everyone()].map((rows) => rows.filter(isWaiting).length);
  const conflicts = box.conflicts.length;
  const unsent = box.pending.size - conflicts;
  Object.assign($("#progress"), { max: mine.length || 1, value: mine.length - left });
  setText("#count", `${mine.length - left} of ${mine.length} marked`);
  setText("#saving", box.pending.size ? (box.trouble || conflicts ? "Not saved" : "Saving…") : "Saved");
  setText("#sharing", mine.length < box.rows.size ? `Share ${$("#share").value.replace("/", " of ")}` : "Share out");
  setText("#trouble", box.trouble && `${box.trouble} ${unsent ? `This browser is keeping ${count(unsent, "mark")}, and will go on trying.` : "Every mark is saved."}`);
  setText("#conflicts span", `${count(conflicts, "mark")} of yours could not be saved, because something changed first.`);
  setText("#finished span", all ? `Your share is marked. Others have ${all} to go.` : "Every answer to this question is marked.");
  $("#trouble").hidden = !box.trouble;
  $("#conflicts").hidden = !conflicts;
  $("#finished").hidden = Boolean(left || conflicts || box.trouble);
  $("#onward").hidden = !nextQuestion();
  $("#names").ariaPressed = document.body.classList.toggle("anonymous", Boolean(recall("anonymous")));
  if (!shown.length) return;
  if (shown.some(conflictOf)) shown = shown.filter(conflictOf);
  drawAnswer();
  drawNotices();
  drawItems();
  drawMark();
}

function drawAnswer() {
  const [row] = shown;
  setText("#who", nameOf(row) + (shown[1] ? ` and ${count(shown.length - 1, "other")}` : ""));
  if (!isNew("answer", row.id, row.digest) && ready) return;
  const page = pageOf(row);
  ready = page.html !== null;
  setWork("#answer", page.html ?? '<p class="quiet">Waiting for the server…</p>');
  $("#answer").dataset.id = ready ? row.id : "";
  $("#notebook").open = false;
  if (!ready) page.arrival.then(() => page.html !== null && draw());
}

function drawNotices() {
  const [row] = shown;
  const [mine, newer, { start, outdated, items }] = [conflictOf(row), shown.map(({ id }) => box.newer.get(id)).find(Boolean), box.rubric];
  const by = ({ marker }) => (marker === null ? "in the formgrader" : `by ${marker || "another marker"}`);
  const brief = (mark, score) => [mark.marked ? `${number(score)} / ${facts.points}` : "no mark", ticksOf(mark) && `items ${ticksOf(mark)}`, mark.note && `“${mark.note}”`].filter(Boolean).join("; ");
  const notices = [];
  const note = (when, kind, text, choices = {}) => when && notices.push([kind, text, choices]);
  if (mine) {
    const ticks = Object.fromEntries(Object.entries(mine.mark.ticks).filter(([id]) => items.some((item) => item.id === id)));
    const now = brief(row.mark, row.score) + (row.mark.marked ? `, given ${by(row)}` : "");
    note(true, "bad", `${mine.conflict}\nIn the gradebook: ${now}.\nYours: ${brief(mine.mark, total(mine.mark))}.\n`, {
      "Keep the gradebook's": () => box.drop(shown),
      "Use mine": () => box.save(shown, { ...mine.mark, ticks }),
    });
  }
  note(newer, "bad", newer?.digest === row.digest ? `This has just been marked ${by(newer)}.` : "This answer has just changed.", { "Show it": () => {} });
  note(row.changed && isWaiting(row), "bad", "This was handed in again after it was marked. Enter keeps the mark.");
  note(row.doubtful, "bad", "The answer's own cell is blank, but the answer may be below, in a file, or elsewhere in the notebook.");
  note(!mine && row.marker === null && row.mark.marked && !box.sending(row), "", "This was marked in the formgrader. Ticks add comments, but the typed mark stands until you empty its box.");
  note(row.extra, "", `It also has ${number(row.extra)} of extra credit from the formgrader.`);
  const names = recall("anonymous") ? "" : `: ${shown.slice(0, 8).map(nameOf).join(", ")}${shown[8] ? " …" : ""}`;
  note(shown[1], "", `${shown.length} ${row.blank ? "blank" : "identical"} answers get this mark${names}`, { "Mark this one apart": () => apart.add(row.id) });
  note(filter !== "all", "", `Going through: ${$("#filter").selectedOptions[0]?.text}`, { "Every answer": () => (filter = "all") });
  note(start && start !== facts.points, "bad", `The question is now worth ${facts.points}, but answers start from ${start}.`, { [`Start everyone from ${facts.points}`]: () => startFrom(false) });
  note(outdated, "", "The rubric in the source has changed since marking began. Edit the items to follow it.");
  if (!isNew("notices", row.id, notices)) return;
  const choice = ([text, act]) => button(text, () => (act(), show(row)));
  $("#notices").replaceChildren(...notices.map(([kind, text, choices]) => element("p", { className: `notice ${kind}` }, text, ...Object.entries(choices).map(choice))));
}

function drawItems() {
  const { items, labels } = box.rubric;
  if (isNew("items", box.rubric)) {
    const turn = button(isAdding() ? "Count down instead" : "Count up instead", () => startFrom(!isAdding()), { className: "plain" });
    $("#legend").replaceChildren(isAdding() ? "Tick what is right" : "Tick what is missing", turn);
    $("#items").replaceChildren(...items.flatMap((item, k) => {
      const key = ITEM_KEYS[k];
      const input = element("input", { type: "checkbox", onclick: (event) => tick([item], event.shiftKey ? 0.5 : 1), ariaKeyShortcuts: key });
      const label = element("label", { title: item.comment }, input, keycap(key), element("b", {}, signed(item.marks)), element("span", { innerHTML: labels[item.id] }));
      const uses = button("", () => ((filter = item.id), actions.list()), { className: "plain uses", title: "List the answers with this item" });
      const edit = button("✎", () => openItem(item), { className: "plain", ariaLabel: `Edit item ${key ?? k + 1}`, title: "Edit" });
      const line = element("li", { className: item.marks < 0 ? "item" : "item gain" }, label, uses, edit);
      if (item.part === (items[k - 1]?.part ?? "")) return [line];
      const whole = () => tick(items.filter(({ part }) => part === item.part));
      const heading = item.part ? button([`Part ${item.part} `, keycap(PART_KEYS[parts().indexOf(item.part)])], whole, { className: "plain" }) : element("span", { className: "quiet" }, "Added");
      return [element("li", { className: "part" }, heading), line];
    }));
  }
  document.querySelectorAll("#items .item").forEach((line, k) => {
    const [share, uses] = [mark().ticks[items[k].id], having(items[k]).length];
    Object.assign(line.querySelector("input"), { checked: share === 1, indeterminate: share === 0.5 });
    Object.assign(line.querySelector(".uses"), { textContent: uses || "", hidden: !uses, ariaLabel: `${count(uses, "answer")} with this item` });
  });
}

function drawMark() {
  const [row] = shown;
  const [score, { own, note, marked }] = [scoreOf(row), mark()];
  $("#score").className = score === null ? "proposed" : "";
  setText("#score strong", score === null && (row.blank || row.doubtful) ? "–" : number(score ?? total(mark())));
  setText("#score span", score === null ? "not marked yet" : !marked ? "as it is blank" : own === null ? "" : "typed");
  setText("#spoken", `${$("#score").textContent}. ${ticksOf(mark()) && `Ticked: ${ticksOf(mark())}`}`);
  if (document.activeElement !== $("#own")) $("#own").value = own ?? "";
  if (document.activeElement !== $("#note") || $("#note").value !== note) $("#note").value = note;
  $("#own").ariaInvalid = typedMark() === undefined;
  drawEarlier();
  if ($("#preview").open && isNew("preview", mark(), box.rubric)) {
    const asked = drawn.preview;
    const fill = ({ html }) => asked === drawn.preview && ($("#preview div").innerHTML = html || "<p>The mark alone.</p>");
    request("preview", { mark: mark() }).then(fill, () => (drawn.preview = null));
  }
}

/** Comments on other answers that have every word typed so far, the commonest first. */
function drawEarlier() {
  const [uses, typed] = [new Map(), mark().note];
  const words = typed.toLowerCase().split(/\s+/);
  for (const { note } of everyone().map((row) => box.markOf(row))) {
    if (note && note !== typed && words.every((word) => note.toLowerCase().includes(word))) uses.set(note, (uses.get(note) ?? 0) + 1);
  }
  const notes = [...uses].sort((a, b) => b[1] - a[1]).slice(0, 5).map(([note]) => note);
  const use = (note) => ($("#note").focus(), give({ note }));
  if (isNew("earlier", notes)) $("#earlier").replaceChildren(...notes.map((note) => button(note, () => use(note), { className: "plain", title: note })));
}

function drawList() {
  const sought = $("#search").value.trim().toLowerCase();
  const rows = everyone().filter((row) => passes(row) && `${nameOf(row)} ${row.name} ${row.student}`.toLowerCase().includes(sought));
  if (!recall("anonymous")) rows.sort((a, b) => a.name.localeCompare(b.name));
  $("#list tbody").replaceChildren(...rows.map((row) => {
    const open = button(nameOf(row), () => (actions.close(), show(row)), { className: "plain" });
    const score = scoreOf(row) === null ? "to mark" : number(scoreOf(row)) + (isWaiting(row) ? ", changed since" : row.blank ? ", blank" : "");
    const cells = [open, score, ticksOf(box.markOf(row)), row.mark.marked ? (row.marker ?? "the formgrader") : ""];
    return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
  }));
}

// ----- Keys and clicks -----

/** What a key does, if anything. Digits go by their place on the keyboard, since Shift and layouts change them. */
function meaning({ key, code, shiftKey, target }) {
  if (target.matches("#note, #own")) {
    if (key === "Enter" && !shiftKey) return actions.next;
    if (key === "Escape") return () => ($("#reading").focus(), draw());
    const atEnd = target.id === "note" && target.selectionStart === target.value.length;
    return key === "ArrowDown" && atEnd && $("#earlier button") && (() => $("#earlier button").focus());
  }
  if (target.matches("#earlier button") && ["ArrowDown", "ArrowUp", "Escape"].includes(key)) {
    return () => ({ ArrowDown: target.nextSibling ?? target, ArrowUp: target.previousSibling }[key] ?? $("#note")).focus();
  }
  if (key === "Enter" && target.matches("a, button, summary")) return null;
  if (key in MOVES || !$("#keys").checked) return actions[MOVES[key]];
  const letter = /^[a-z?]$/i.test(key) ? key.toUpperCase() : code.match(/^(?:Digit|Numpad)(\d)$/)?.[1];
  if (!letter || key.length > 1) return null;
  const [item, part] = [box.rubric.items[ITEM_KEYS.indexOf(letter)], parts()[PART_KEYS.indexOf(letter)]];
  const items = item ? [item] : box.rubric.items.filter((item) => item.part === part);
  return items.length ? () => tick(items, shiftKey ? 0.5 : 1) : actions[KEYS[letter]];
}

document.addEventListener("keydown", (event) => {
  if (!shown.length || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.defaultPrevented || $("dialog[open]")) return;
  const act = meaning(event);
  if (!act) return;
  event.preventDefault();
  if (!event.repeat || event.key.startsWith("Arrow")) act(); // a key held down must not mark the whole class
});
document.addEventListener("click", ({ target, detail }) => {
  const pressed = target.closest("button, summary");
  if (detail && pressed === document.activeElement && !pressed.closest("dialog")) $("#reading").focus(); // so Enter goes on
  if (target.matches("#reading img")) actions.widen();
  if (shown.length) actions[pressed?.dataset.do]?.();
});
window.addEventListener("beforeunload", (event) => box.pending.size && event.preventDefault());
$("#own").oninput = () => (typedMark() === undefined ? draw() : give({ own: typedMark(), marked: typedMark() !== null || Boolean(ticksOf(mark())) }));
$("#note").oninput = () => give({ note: $("#note").value });
$("#preview").ontoggle = draw;
$("#notebook").ontoggle = async () => {
  const [{ id }] = shown;
  $("#notebook div").replaceChildren();
  const { html } = $("#notebook").open ? await request(`notebook?id=${id}`).catch((error) => (say(error.message), {})) : {};
  if (html && id === shown[0].id) setWork("#notebook div", html);
};
$("#item form").onsubmit = (event) => (event.preventDefault(), changeItem(Object.fromEntries(new FormData(event.target))));
$("#search").oninput = drawList;
$("#search").onkeydown = (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  $("#list tbody button")?.click();
};
$("#filter").onchange = () => ((filter = $("#filter").value), drawList());
$("#list").onclose = $("#item").onclose = $("#help").onclose = () => ($("#reading").focus(), draw());
$("#settings").onclose = () => show(isMine(shown[0]) ? shown[0] : (upcoming()[0]?.[0] ?? shown[0]));
$("#marker").oninput = () => remember("marker", $("#marker").value);
$("#keys").onchange = () => remember("no-keys", !$("#keys").checked);
$("#share").onchange = () => sessionStorage.setItem("stad57-share", $("#share").value); // a tab's own, unlike the rest

for (let shares = 1; shares <= 8; shares++) {
  for (let share = 1; share <= shares; share++) $("#share").add(new Option(shares > 1 ? `${share} of ${shares}` : "The whole class", `${share}/${shares}`));
}
$("#share").value = sessionStorage.getItem("stad57-share") ?? "1/1";
$("#marker").value = recall("marker") || facts.marker;
$("#keys").checked = !recall("no-keys");
box.open().then(
  () => show((upcoming()[0] ?? following()[0] ?? everyone())[0]),
  (error) => setText("#who", error.message),
);

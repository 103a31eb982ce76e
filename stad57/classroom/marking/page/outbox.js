// The class's marks as the server last gave them, and this marker's changes on their way there.
// A change stays in the browser's storage until the gradebook has it, so a stopped server loses nothing.

export const facts = JSON.parse(document.body.dataset.facts);

export async function request(action, body) {
  const sending = body && { method: "POST", body: JSON.stringify(body) };
  const response = await fetch(action, { ...sending, headers: { "X-XSRFToken": facts.xsrf } }).catch(() => {
    throw new Error("The server cannot be reached. Run stad57 mark again.");
  });
  const reply = await response.json().catch(() => ({}));
  if (response.ok) return reply;
  const message = response.status === 403 ? "You are logged out. Open the address that stad57 mark gave." : reply.message;
  throw Object.assign(new Error(message || response.statusText), { status: response.status, reply });
}

export function remember(key, value) {
  try {
    if (value === undefined) localStorage.removeItem(`stad57-mark/${key}`);
    else localStorage.setItem(`stad57-mark/${key}`, JSON.stringify(value));
  } catch {} // storage may be full or forbidden, and then the page alone holds the change
}

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`stad57-mark/${key}`));
  } catch {
    return null;
  }
}

export class Outbox {
  rows = new Map();
  rubric = null;
  pending = new Map(); // for a row's ID: the mark, the version that it replaces, and any conflict
  newer = new Map(); // rows that someone else changed while they were on the screen
  trouble = "";
  #last = Promise.resolve();

  constructor(isShown, changed) {
    Object.assign(this, { isShown, changed });
  }

  async open() {
    this.#adopt(await request("class"));
    for (const id of this.rows.keys()) if (recall(id)) this.pending.set(id, recall(id));
    const again = () => setTimeout(() => (document.hidden ? this.flush() : this.refresh()).then(again), this.trouble ? 1000 : 4000);
    this.flush().then(again);
  }

  /** The change that is on its way for this row, if any. */
  sending(row) {
    const change = this.pending.get(row.id);
    return change?.conflict ? undefined : change;
  }

  markOf(row) {
    return (this.sending(row) ?? row).mark;
  }

  get conflicts() {
    return [...this.rows.values()].filter((row) => this.pending.get(row.id)?.conflict);
  }

  save(rows, mark) {
    for (const row of rows) this.#hold(row.id, { mark, version: (this.sending(row) ?? row).version, start: this.rubric.start });
    this.flush();
  }

  drop(rows) {
    for (const row of rows) this.#hold(row.id);
  }

  /** Take in what was held back while it was on the screen. */
  catchUp() {
    for (const [id, row] of this.newer) if (!this.pending.has(id)) Object.assign(this.rows.get(id), row);
    this.newer.clear();
  }

  flush() {
    return this.#inTurn(() => this.#send());
  }

  refresh() {
    return this.#inTurn(async () => {
      await this.#send();
      this.#adopt(await request("class"));
      this.trouble = "";
    });
  }

  /** A request that must come after every mark made so far, and whose failure is the caller's to show. */
  async ask(action, body) {
    const outcome = await this.#inTurn(async () => {
      await this.#send();
      const outcome = await request(action, body).then((reply) => ({ reply }), (error) => ({ error, reply: error.reply }));
      if (outcome.reply?.rows) this.#adopt(outcome.reply);
      return outcome;
    });
    if (!outcome || outcome.error) throw outcome?.error ?? new Error(this.trouble);
    return outcome.reply;
  }

  /** One request at a time, so that no reply is older than the one before it. */
  #inTurn(work) {
    this.#last = this.#last.then(work).catch((error) => void (this.trouble = error.message));
    return this.#last.finally(this.changed);
  }

  async #send() {
    for (let first; (first = [...this.pending.values()].find((change) => !change.conflict)); ) {
      const batch = [...this.pending].filter(([, change]) => change.mark === first.mark && !change.conflict);
      const seen = Object.fromEntries(batch.map(([id, change]) => [id, change.version]));
      try {
        const reply = await request("mark", { seen, mark: first.mark, start: first.start, marker: recall("marker") || facts.marker });
        for (const [id, sent] of batch) {
          const [now, { version }] = [this.pending.get(id), reply.rows.find((row) => row.id === id)];
          this.#hold(id, now && now !== sent ? { ...now, version } : undefined);
        }
        this.#adopt(reply, seen);
      } catch (error) {
        if (![400, 409].includes(error.status)) throw error;
        if (error.reply.rows) this.#adopt(error.reply, seen);
        const moved = batch.filter(([id]) => this.rows.get(id).version !== seen[id]);
        for (const [id] of moved.length ? moved : batch) this.#hold(id, { ...this.pending.get(id), conflict: error.message });
      }
      this.trouble = "";
    }
  }

  #hold(id, change) {
    if (change) this.pending.set(id, change);
    else this.pending.delete(id);
    remember(id, change);
  }

  #adopt({ rubric, rows }, asked = {}) {
    if (JSON.stringify(rubric) !== JSON.stringify(this.rubric)) this.rubric = rubric;
    for (const row of rows) {
      const known = this.rows.get(row.id);
      this.newer.delete(row.id);
      if (!known) this.rows.set(row.id, row);
      else if (known.version !== row.version && !(row.id in asked) && this.isShown(known)) this.newer.set(row.id, row);
      else Object.assign(known, row);
    }
  }
}

// Chromium now and then shows a reloaded file an empty localStorage, so the tab keeps a copy too.
const STORES = ["localStorage", "sessionStorage"];
const MOST_UNDONE = 30; // changes of one input; a browser keeps about 5 MB for all

/** The simple events of each input as the person has left them, kept in the browser and saved as
 *  labels. A state is { events, checked }, and has no events if the input is as the page gives it. */
class Corrections extends EventTarget {
  constructor(data, verbs) {
    super();
    Object.assign(this, { data, verbs });
    // A key for each input, so that a change costs little and two tabs do not undo each other.
    this.prefix = `leonard-review/1 ${location.pathname} `;
    this.given = new Map(data.rows.map((row) => [row, verbs.simplified(row, row.events ?? [])]));
    this.records = new Map();
    /** What the browser held before the page was made again with a file of corrections. */
    this.superseded = new Map();
    for (const row of data.rows) this.read(row);
    addEventListener("storage", ({ key }) => {
      const row = data.rows.find((one) => this.prefix + one.name === key);
      if (row && this.read(row)) this.announce(row);
    });
    // While a page from a file is still loading, Chromium now and then shows it an empty store.
    addEventListener("load", () => [0, 200, 1000].forEach((wait) => setTimeout(() => this.catchUp(), wait)));
  }

  catchUp() {
    const unread = this.data.rows.filter((row) => !this.records.has(row) && !this.superseded.has(row));
    for (const row of unread) if (this.read(row)) this.announce(row);
  }

  /** What the stores hold for an input, newest first. */
  copies(row) {
    const read = (store) => {
      try {
        return JSON.parse(window[store].getItem(this.prefix + row.name));
      } catch {
        return null;
      }
    };
    return STORES.map(read).filter(Boolean).sort((a, b) => b.revision - a.revision);
  }

  /** Tells which file of corrections the page was made with. */
  base(row) {
    return row.corrected ? JSON.stringify([row.checked, this.outline(this.given.get(row))]) : null;
  }

  outline(events) {
    return events.map(({ verb, args, start, end, sentence, step }) => [verb, args, start, end, sentence, step]);
  }

  /** Whether the stores have something new for the input. */
  read(row) {
    const [newest] = this.copies(row);
    if (!newest || newest.frames !== row.frames) return false; // or it is another movie of this name
    // Earlier versions stored the compounds too, and took any change for a check.
    const record = newest.past
      ? newest
      : { events: newest.events && this.verbs.simplified(row, newest.events), checked: true, past: [] };
    if (!row.corrected || record.base === this.base(row)) return Boolean(this.records.set(row, record));
    const differs = record.events && JSON.stringify(this.outline(record.events)) !== JSON.stringify(this.outline(this.given.get(row)));
    if (differs) this.superseded.set(row, record);
    return differs;
  }

  events(row) {
    return this.records.get(row)?.events ?? this.given.get(row);
  }

  /** As they were found, with any gaps for what was not seen, until a person changes the events. */
  steps(row) {
    return this.isEdited(row) ? this.verbs.steps(row, this.events(row)) : (row.foundSteps ?? []);
  }

  isEdited(row) {
    return Boolean(this.records.get(row)?.events ?? row.corrected);
  }

  isChecked(row) {
    const record = this.records.get(row);
    return Boolean(record?.events ? record.checked : row.checked);
  }

  /** With no events given, the input goes back to what the page was made with. */
  set(row, events, checked = this.isChecked(row)) {
    const { past = [], ...before } = this.records.get(row) ?? {};
    this.latest = Math.max(Date.now(), (this.latest ?? 0) + 1);
    const undone = { events: before.events, checked: before.checked, at: this.latest };
    this.keep(row, { events: events && this.verbs.sorted(events), checked }, [...past, undone].slice(-MOST_UNDONE));
  }

  /** The row that it changed, if any. */
  undo() {
    const at = ([, { past }]) => past.at(-1).at;
    const [row, record] = [...this.records].filter(([, { past }]) => past.length).sort((a, b) => at(b) - at(a))[0] ?? [];
    if (row) this.keep(row, record.past.at(-1), record.past.slice(0, -1));
    return row;
  }

  keep(row, { events, checked }, past) {
    // Going back to what was found is stored too, or another tab's copy would bring the events back.
    const revision = Math.max(Date.now(), ...this.copies(row).map((copy) => copy.revision + 1));
    const record = { frames: row.frames, base: this.base(row), events, checked, past, revision };
    for (const store of STORES) {
      if (this.write(store, row, record) || this.write(store, row, { ...record, past: [] })) continue;
      byId("warnings").replaceChildren();
      warn("this browser cannot keep the corrections, so save them before you leave the page");
    }
    this.records.set(row, record);
    this.superseded.delete(row);
    this.announce(row);
  }

  write(store, row, record) {
    try {
      window[store].setItem(this.prefix + row.name, JSON.stringify(record));
      return true;
    } catch {
      return false;
    }
  }

  announce(row) {
    this.dispatchEvent(new CustomEvent("change", { detail: row }));
  }

  accept(row, event) {
    this.set(row, this.events(row).map((one) => (one === event ? accepted(one) : one)));
  }

  /** The person vouches that nothing else happens in the input. */
  check(row) {
    this.set(row, this.events(row).map(accepted), true);
  }

  remove(row, event) {
    this.set(row, this.events(row).filter((one) => one !== event));
  }

  rivals(row, event) {
    return this.events(row).filter((one) => one.id !== event.id && this.verbs.areRivals(one, event));
  }

  /** Adds an event, or changes the one with its id, and removes the `replaced`. Returns the id. */
  put(row, event, replaced = []) {
    const id = event.id ?? 1 + Math.max(-1, ...this.events(row).map((one) => one.id));
    const others = this.events(row).filter((one) => one.id !== id && !replaced.includes(one));
    this.set(row, [...others, accepted({ ...event, id })]);
    return id;
  }
}

const accepted = (event) => ({ ...event, confidence: 1, checked: true });

const unknownObjects = (row, { args }) => args.filter((name) => !row.objects.some((one) => one.name === name));

// Chromium now and then shows a reloaded file an empty localStorage, so the tab keeps a copy too.
const STORES = ["localStorage", "sessionStorage"];

/** The events of each input as the person has left them, kept in the browser and saved as labels. */
class Corrections extends EventTarget {
  constructor(data) {
    super();
    this.data = data;
    this.history = [];
    // A key for each input, so that a change costs little and two tabs do not undo each other.
    this.prefix = `leonard-review/1 ${location.pathname} `;
    this.edited = new Map(data.rows.map((row) => [row, this.stored(row)]));
    addEventListener("storage", ({ key }) => {
      const row = data.rows.find((one) => this.prefix + one.name === key);
      if (row) this.show(row, this.stored(row));
    });
    // While a page from a file is still loading, Chromium now and then shows it an empty store.
    addEventListener("load", () => [0, 200, 1000].forEach((wait) => setTimeout(() => this.catchUp(), wait)));
  }

  catchUp() {
    for (const row of this.data.rows) {
      const events = this.edited.get(row) ? undefined : this.stored(row);
      if (events) this.show(row, events);
    }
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

  stored(row) {
    const [newest] = this.copies(row);
    return newest?.frames === row.frames ? newest?.events : undefined; // else another movie of this name
  }

  events(row) {
    return this.edited.get(row) ?? row.events ?? [];
  }

  isChecked(row) {
    return Boolean(this.edited.get(row) ?? row.corrected);
  }

  /** With no events given, the input goes back to what was found. */
  set(row, events) {
    this.history.push([row, this.edited.get(row)]);
    this.keep(row, events?.toSorted((a, b) => a.start - b.start || a.end - b.end));
  }

  /** The row that it changed, if any. */
  undo() {
    const last = this.history.pop();
    if (last) this.keep(...last);
    return last?.[0];
  }

  keep(row, events) {
    // Going back to what was found is stored too, or another tab's copy would bring the events back.
    const revision = Math.max(Date.now(), ...this.copies(row).map((copy) => copy.revision + 1));
    const text = JSON.stringify({ frames: row.frames, events, revision });
    for (const store of STORES) this.write(store, row, text);
    this.show(row, events);
  }

  write(store, row, text) {
    try {
      window[store].setItem(this.prefix + row.name, text);
    } catch {
      byId("warnings").replaceChildren();
      warn("this browser cannot keep the corrections, so save them before you leave the page");
    }
  }

  show(row, events) {
    this.edited.set(row, events);
    this.dispatchEvent(new CustomEvent("change", { detail: row }));
  }

  accept(row, chosen = this.events(row)) {
    const accepted = (event) => ({ ...event, confidence: 1, checked: true });
    this.set(row, this.events(row).map((event) => (chosen.includes(event) ? accepted(event) : event)));
  }

  /** The compounds that an event is part of, at any remove. */
  wholes(row, part) {
    const direct = this.events(row).filter((event) => event.parts.includes(part.id));
    return direct.flatMap((whole) => [whole, ...this.wholes(row, whole)]);
  }

  /** A compound cannot outlive its part. */
  remove(row, event) {
    const gone = [event, ...this.wholes(row, event)];
    this.set(row, this.events(row).filter((one) => !gone.includes(one)));
  }

  /** The event, its parts that take all of its time, and the compounds of any of these. A put_down
   *  and the put_into that entails it are one happening, and must not be corrected apart. */
  tied(row, event) {
    const alike = (one) => event.parts.includes(one.id) && one.start === event.start && one.end === event.end;
    const parts = event.usualStep ? this.events(row).filter(alike) : [];
    return [event, ...parts].flatMap((one) => [one, ...this.wholes(row, one)]);
  }

  /** What is tied to an event follows if it is retimed, and goes if it becomes another event. */
  change(row, event, changes) {
    const changed = { ...event, ...changes, confidence: 1, checked: true };
    const same = atomText(changed.verb, changed.args) === atomText(event.verb, event.args);
    if (!same) Object.assign(changed, { parts: [], usualStep: null });
    const tied = this.tied(row, event);
    const follow = (one) => {
      const start = one.start === event.start ? changed.start : Math.min(one.start, changed.start);
      const end = one.end === event.end ? changed.end : Math.max(one.end, changed.end);
      return { ...one, start, end };
    };
    const revised = (one) => {
      if (one === event) return [changed];
      if (!tied.includes(one)) return [one];
      return same ? [follow(one)] : [];
    };
    this.set(row, this.events(row).flatMap(revised));
  }

  /** The new event's id. */
  add(row, event) {
    const id = 1 + Math.max(-1, ...this.events(row).flatMap((one) => [one.id, ...one.parts]));
    this.set(row, [...this.events(row), { ...event, id, parts: [], confidence: 1, checked: true }]);
    return id;
  }

  usualSentence({ verb, args }) {
    const { parameters, sentence } = this.data.verbs[verb] ?? {};
    const filled = sentence?.replace(/\{([^{}]*)\}/g, (_, name) => args[parameters.indexOf(name)]);
    return filled ?? atomText(verb, args);
  }

  /** Only the inputs that were checked: the rest are no one's word. */
  labels() {
    const label = (event) => ({
      verb: event.verb,
      args: event.args,
      start: event.start,
      end: event.end,
      frame: Math.round((event.start + event.end) / 2),
      confidence: event.confidence < 1 ? event.confidence : undefined,
      sentence: event.sentence === this.usualSentence(event) ? undefined : event.sentence,
      step: event.step ?? undefined,
    });
    const verbs = Object.keys(this.data.verbs);
    return this.data.rows
      .filter((row) => this.isChecked(row))
      .map((row) => {
        const { file, source, episode, camera, fps, frames } = row;
        return { file, source, episode, camera, fps, frames, verbs, events: this.events(row).map(label) };
      });
  }

  save() {
    const file = new Blob([JSON.stringify(this.labels(), null, 1)], { type: "application/json" });
    html("a", { href: URL.createObjectURL(file), download: "labels.json" }).click();
  }
}

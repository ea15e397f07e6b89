const LOADING_DELAY = 120; // ms; a held arrow key must not load every movie that it passes

/** The chosen input: its movie, which is its report in a frame, and its events. */
class Editor {
  constructor(data, verbs, corrections) {
    Object.assign(this, { data, verbs, corrections, turn: 0 });
    this.form = new EventForm(verbs, corrections, () => this.frame);
    byId("track").onclick = ({ clientX, target }) => {
      const { left, width } = byId("track").getBoundingClientRect();
      const event = this.events[[...byId("track").children].indexOf(target)];
      if (event && !this.form.isOpen) this.id = event.id;
      this.seek(((clientX - left) / width) * this.row.frames);
      this.list();
    };
    corrections.addEventListener("change", ({ detail }) => detail === this.row && this.list());
  }

  get events() {
    return this.corrections.events(this.row);
  }

  get event() {
    return this.events.find(({ id }) => id === this.id);
  }

  open(row) {
    if (row === this.row) return;
    this.form.close();
    this.row = row;
    this.movie = null;
    clearTimeout(this.loading);
    byId("viewer").replaceChildren();
    byId("editor").style.visibility = row ? "" : "hidden";
    if (!row) return;
    byId("name").textContent = row.name;
    byId("report").href = row.report ?? "";
    for (const id of ["report", "viewer", "track", "found", "actions"]) byId(id).hidden = !row.report;
    this.note();
    if (!row.report) return;
    byId("viewer").classList.toggle("facts-only", !row.thumbnail);
    this.loading = setTimeout(() => {
      byId("viewer").append(html("iframe", { src: `${row.report}#movie-only`, title: "Movie" }));
    }, LOADING_DELAY);
    this.frame = 0;
    this.choose(this.events[0]);
  }

  note() {
    const { row, corrections } = this;
    const texts = [row.error, row.outcome !== "done" && "episode" in row && row.reason && `Found to be ${row.outcome}: ${row.reason}.`, row.usual && unlikeText(row), ...(row.warnings ?? [])].filter(Boolean);
    const notes = texts.map((text) => html("p", { class: "warning" }, text));
    const older = corrections.superseded.get(row);
    if (older) {
      const restore = html("button", { type: "button", click: () => corrections.set(row, older.events, older.checked) }, "Use the browser's");
      notes.unshift(html("p", { class: "warning" }, "These events are from --corrections. This browser holds different ones. ", restore));
    }
    byId("notes").replaceChildren(...notes);
  }

  /** A message from the report in the frame. Its answer to a seek is stale once there is a newer. */
  hear({ ready, frame, turn, object }) {
    if (object !== undefined) {
      if (this.form.isOpen) this.form.pick(object);
    } else if (ready) {
      this.movie = byId("viewer").firstChild.contentWindow;
      this.seek(this.frame);
    } else if (turn === this.turn && Number.isFinite(frame)) this.showFrame(frame);
  }

  seek(frame) {
    this.showFrame(clamp(Math.floor(frame), 0, Math.max(this.row.frames - 1, 0)));
    this.movie?.postMessage({ seek: this.frame, turn: ++this.turn }, "*");
  }

  toggle() {
    this.movie?.postMessage({ toggle: true }, "*");
  }

  showFrame(frame) {
    this.frame = frame;
    byId("playhead").style.left = `${share(frame, this.row)}%`;
  }

  choose(event) {
    this.id = event?.id;
    this.list();
    if (event) this.seek(event.start);
  }

  move(by) {
    const next = this.events[this.events.indexOf(this.event) + by];
    if (next) this.choose(next);
  }

  list() {
    this.id = (this.event ?? this.events[0])?.id;
    const marked = (make) =>
      this.events.map((event) => filled(make(event), { "aria-current": event.id === this.id }, []));
    const bars = marked((event) => bar(this.data, this.row, event));
    byId("track").replaceChildren(...bars, html("div", { id: "playhead" }));
    this.showFrame(this.frame);
    const { row, events } = this;
    const words = this.verbs.wording(row, events);
    byId("events").replaceChildren(...marked((event) => this.line(event, words.get(event))));
    if (!events.length) byId("events").append(noEvents(row.whyNoEvents));
    const reach = row.fps / 2;
    const isListed = ({ thing, frame }) => events.some(({ args, start, end }) => args.includes(thing) && start - reach <= frame && frame <= end + reach);
    fillList("near-misses", row.nearMisses.filter((miss) => !isListed(miss)).map((miss) => this.nearMiss(miss)));
    const step = ({ start, stop, sentence }) =>
      html("li", {}, html("span", { class: "words" }, sentence), html("span", { class: "when" }, framesText([start, stop])));
    fillList("steps", this.corrections.steps(row).map(step));
    this.note();
    byId("events").querySelector('[aria-current="true"]')?.scrollIntoView({ block: "nearest" });
  }

  line(event, step) {
    const { row } = this;
    const unknown = unknownObjects(row, event);
    return html(
      "div",
      { class: "event", click: () => this.choose(event), title: step ? `Step: ${step}` : "" },
      html("i", { style: colourStyle(this.data, event.verb) }),
      html("span", { class: "words" }, event.sentence),
      unknown.length && badge(`not seen: ${unknown.join(", ")}`),
      (event.start < row.first || event.end > row.frames) && badge("outside the input", "bad"),
      event.checked && badge("accepted", "good"),
      event.confidence < this.data.doubtfulBelow && badge(`doubtful, ${percent(event.confidence)}`),
      html("span", { class: "when" }, framesText([event.start, event.end])),
    );
  }

  nearMiss({ text, verb, thing, frame }) {
    const accept = () => {
      this.seek(frame);
      this.add(verb, thing);
    };
    return html(
      "li",
      {},
      html("button", { type: "button", class: "link words", click: () => this.seek(frame) }, text),
      this.verbs.simple.includes(verb) && html("button", { type: "button", click: accept }, `Add as ${verb}`),
    );
  }

  accept() {
    if (!this.event) return;
    this.corrections.accept(this.row, this.event);
    this.move(1);
  }

  remove() {
    if (!this.event) return;
    const later = this.events.slice(this.events.indexOf(this.event) + 1);
    this.corrections.remove(this.row, this.event);
    this.choose(later.find((event) => this.events.includes(event)) ?? this.events.at(-1));
  }

  /** The other bound gives way if this one passes it. */
  retime(bound) {
    const { event, frame } = this;
    if (!event) return;
    const bounds = { start: Math.min(event.start, frame), end: Math.max(event.end, frame) };
    this.corrections.put(this.row, { ...event, ...bounds, [bound]: frame });
  }

  edit(event = this.event) {
    if (event) this.form.open(this.row, event, (id) => this.choose(this.events.find((one) => one.id === id)));
  }

  /** The form starts with the chosen event's objects, unless a thing is given. */
  add(verb = this.verbs.simple[0], thing) {
    const { row, frame } = this;
    const agent = row.objects.find(({ agent }) => agent)?.name;
    const args = thing ? [agent, thing, "table"] : (this.event?.args ?? [agent]);
    this.edit({ verb, args, start: frame, end: frame });
  }
}

/** A list with a heading, which is hidden while the list is empty. */
function fillList(id, items) {
  byId(id).replaceChildren(...items);
  byId(id).parentElement.hidden = !items.length;
}

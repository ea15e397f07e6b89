const LOADING_DELAY = 120; // ms; a held arrow key must not load every movie that it passes

/** The chosen input: its movie, which is its report in a frame, and its events. */
class Editor {
  constructor(data, corrections) {
    Object.assign(this, { data, corrections, turn: 0 });
    byId("form-verb").append(...Object.keys(data.verbs).map((verb) => html("option", {}, verb)));
    byId("cancel").onclick = () => byId("dialog").close();
    byId("track").onclick = ({ clientX }) => {
      const { left, width } = byId("track").getBoundingClientRect();
      this.seek(((clientX - left) / width) * this.row.frames);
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
    this.row = row;
    this.movie = null;
    clearTimeout(this.loading);
    byId("viewer").replaceChildren();
    byId("editor").style.visibility = row ? "" : "hidden";
    if (!row) return;
    byId("name").textContent = row.name;
    byId("report").href = row.report ?? "";
    for (const id of ["report", "viewer", "track", "events", "actions"]) byId(id).hidden = !row.report;
    const notes = [row.error, row.usual && unlikeText(row), ...(row.warnings ?? [])];
    byId("notes").replaceChildren(...notes.filter(Boolean).map((text) => html("p", { class: "warning" }, text)));
    if (!row.report) return;
    byId("viewer").classList.toggle("facts-only", !row.thumbnail);
    byId("objects").replaceChildren(...row.objects.map(({ name }) => html("option", { value: name })));
    this.loading = setTimeout(() => {
      byId("viewer").append(html("iframe", { src: `${row.report}#movie-only`, title: "Movie", tabindex: -1 }));
    }, LOADING_DELAY);
    this.frame = 0;
    this.choose(this.events[0]);
  }

  /** A message from the report in the frame. Its answer to a seek is stale once there is a newer. */
  hear({ ready, frame, turn }) {
    if (ready) {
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
    byId("events").replaceChildren(...marked((event) => this.line(event)));
    if (!this.events.length) byId("events").append(html("p", { class: "note" }, "No events."));
    byId("events").querySelector('[aria-current="true"]')?.scrollIntoView({ block: "nearest" });
  }

  line(event) {
    const step = event.step ?? event.usualStep;
    return html(
      "div",
      { class: "event", click: () => this.choose(event) },
      html("i", { style: colourStyle(this.data, event.verb) }),
      html("span", { class: "words" }, event.sentence, step && html("small", {}, `Step: ${step}`)),
      event.checked && badge("accepted", "good"),
      event.confidence < this.data.doubtfulBelow && badge(`doubtful, ${percent(event.confidence)}`),
      html("span", { class: "when" }, framesText([event.start, event.end])),
    );
  }

  accept() {
    if (!this.event) return;
    this.corrections.accept(this.row, [this.event]);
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
    this.corrections.change(this.row, event, { ...bounds, [bound]: frame });
  }

  reword() {
    const { row, event } = this;
    if (event) askForEvent(this.corrections, event, (changes) => this.corrections.change(row, event, changes));
  }

  add() {
    const { row, frame } = this;
    const agent = row.objects.find(({ agent }) => agent)?.name;
    const [verb, args] = [Object.keys(this.data.verbs)[0], this.event?.args ?? [agent]];
    askForEvent(this.corrections, { verb, args, start: frame, end: frame }, (event) => {
      const id = this.corrections.add(row, event);
      this.choose(this.events.find((one) => one.id === id));
    });
  }
}

/** The form for an event. `keep` gets its values, unless the person cancels. */
function askForEvent(corrections, event, keep) {
  const [verb, start, end, sentence, step] = ["verb", "start", "end", "sentence", "step"].map((name) => byId(`form-${name}`));
  const args = () => [...byId("form-args").querySelectorAll("input")].map(({ value }) => value.trim());
  const usual = () => corrections.usualSentence({ verb: verb.value, args: args() });
  const listArguments = (values) => {
    const name = { list: "objects", required: "", pattern: ".*\\S.*" };
    const field = (parameter, place) =>
      html("label", {}, parameter, html("input", { ...name, value: values[place] ?? "" }));
    byId("form-args").replaceChildren(...corrections.data.verbs[verb.value].parameters.map(field));
  };
  const refresh = ({ target }) => {
    if (target === verb) listArguments(args());
    const same = atomText(verb.value, args()) === atomText(event.verb, event.args);
    sentence.placeholder = usual();
    step.placeholder = (same && event.usualStep) || corrections.data.verbs[verb.value].step || "";
    end.setCustomValidity(end.valueAsNumber < start.valueAsNumber ? "It cannot end before it starts." : "");
  };
  [verb.value, start.value, end.value, step.value] = [event.verb, event.start, event.end, event.step ?? ""];
  verb.value ||= verb.options[0].value; // a correction may be older than the lexicon
  listArguments(event.args);
  sentence.value = event.sentence === usual() ? "" : (event.sentence ?? "");
  refresh({});
  byId("form").oninput = refresh;
  byId("form").onsubmit = () =>
    keep({
      verb: verb.value,
      args: args(),
      start: start.valueAsNumber,
      end: end.valueAsNumber,
      sentence: sentence.value.trim() || usual(),
      step: step.value.trim() || null,
    });
  byId("dialog").showModal();
  (event.id === undefined ? verb : step).focus();
}

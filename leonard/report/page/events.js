const PAGE_ROWS = 400; // of the list at a time; a browser crawls with a hundred thousand
const OPEN_DEPTH = 2; // the levels of an explanation that are unfolded at first

/** The list of events, parts under their compounds, and the explanation of the chosen one. */
class Events extends EventTarget {
  constructor(data, clock, player) {
    super();
    Object.assign(this, { clock, player });
    this.rows = data.outline.map(([number, depth]) => ({ event: data.events[number], depth }));
    this.chosen = null;
    this.position = -1;
    if (this.rows.length) this.list(0);
    else byId("event-list").append(noEvents(data.whyNoEvents));
    this.listNearMisses(data.nearMisses);
    byId("why").hidden = byId("spans").hidden = !this.rows.length;
  }

  listNearMisses(misses) {
    const link = ({ text, frame }) =>
      html("button", { type: "button", class: "link", click: () => this.player.step(frame - this.player.frame) }, text);
    byId("near-misses").hidden = !misses.length;
    byId("near-misses").append(...misses.map(link));
  }

  list(page) {
    this.page = page;
    const first = page * PAGE_ROWS;
    this.buttons = this.rows.slice(first, first + PAGE_ROWS).map(({ event, depth }, index) =>
      html(
        "button",
        {
          type: "button",
          class: depth ? "event part" : "event",
          style: `--depth: ${depth}`,
          title: `${atomText(event.verb, event.args)}, ${framesText(event.core)}`,
          click: () => this.open(event, first + index),
        },
        html("span", { class: "sentence" }, event.sentence),
        event.doubt && html("span", { class: "doubt" }, event.doubt),
        html("span", { class: "when" }, this.clock.text(event.core)),
      ),
    );
    const turn = (text, position) =>
      html("button", { type: "button", class: "turn", click: () => this.go(position) }, text);
    const rows = [...this.buttons];
    if (first) rows.unshift(turn("Earlier events", first - 1));
    if (first + PAGE_ROWS < this.rows.length) rows.push(turn("Later events", first + PAGE_ROWS));
    byId("event-list").replaceChildren(...rows);
  }

  go(position) {
    if (this.rows[position]) this.open(this.rows[position].event, position);
  }

  open(event, position = this.rows.findIndex((row) => row.event === event)) {
    this.choose(position);
    this.player.pause();
    this.player.seek(event.core[0]);
  }

  choose(position) {
    const { event } = this.rows[position];
    [this.chosen, this.position] = [event, position];
    const page = Math.floor(position / PAGE_ROWS);
    if (page !== this.page) this.list(page);
    const button = this.buttons[position % PAGE_ROWS];
    for (const other of this.buttons) other.setAttribute("aria-current", other === button);
    // Scroll the list alone: in a narrow window, the page must stay on the movie.
    const list = byId("event-list");
    const lowest = button.offsetTop + button.offsetHeight - list.clientHeight;
    list.scrollTop = clamp(list.scrollTop, lowest, button.offsetTop);

    byId("why-title").textContent = atomText(event.verb, event.args);
    const reasons = event.why?.children.length ? event.why.children : [event.why];
    byId("explanation").replaceChildren(
      ...(event.why
        ? reasons.map((reason) => this.reason(reason, null, 0))
        : [html("p", { class: "note" }, "There are too many events to explain here. Use --explain.")]),
    );
    if (event.model) byId("explanation").prepend(whyThisModel(event.model));
    byId("explanation").scrollTop = 0;
    this.dispatchEvent(new Event("choice"));
  }

  /** Frames are given where they differ from those of the condition above. */
  reason({ text, holds, frames, note, verb, children }, outer, depth) {
    const seek = (click) => {
      click.preventDefault();
      this.player.pause();
      this.player.seek(frames[0]);
    };
    const line = [
      html("span", { class: holds ? "holds" : "fails", role: "img", "aria-label": holds ? "holds" : "fails" }, holds ? "✓" : "✗"),
      html("span", { class: "condition" }, html("code", {}, text), note && html("small", {}, note)),
      frames &&
        String(frames) !== String(outer) &&
        html("button", { type: "button", class: "link", click: seek }, framesText(frames)),
    ];
    if (!children.length) return html("div", { class: "reason leaf" }, ...line);
    const details = html(
      "details",
      {},
      html("summary", { class: "reason" }, ...line),
      ...children.map((child) => this.reason(child, frames ?? outer, depth + 1)),
    );
    details.open = depth < OPEN_DEPTH && !verb; // a part would push the next one out of sight
    return details;
  }
}

function whyThisModel({ confidence, lines }) {
  return html(
    "details",
    { id: "appraisal", open: "" },
    html("summary", { class: "reason" }, html("b", {}, "Why this model"), `confidence ${confidence.toFixed(2)}`),
    ...lines.map((line) => html("p", {}, line)),
  );
}

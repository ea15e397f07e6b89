// Only what is in view is drawn, and what falls on the same pixels is drawn once.
const MOST_ROWS = 80;
const MOST_LANES = 4; // of one verb, for its events that overlap
const LEAST_BAR_PIXELS = 7;
const LETTER_PIXELS = 6.5;
const TICK_PIXELS = 80;
const FEWEST_FRAMES_IN_VIEW = 10;
const ZOOM_STEP = 2;
const OPENING_EVENTS = 30; // with more, it opens zoomed in on so many, or they would be slivers

/** A row for each verb and each primitive, over a window of frames that follows the playhead. */
class Timeline {
  constructor(data, clock, player, events) {
    Object.assign(this, { clock, player, events });
    this.primitives = data.primitives.map((primitive) => ({
      ...primitive,
      text: atomText(primitive.predicate, primitive.args),
    }));
    this.byVerb = new Map(data.verbs.map((verb) => [verb, []]));
    for (const event of data.events) this.byVerb.get(event.verb).push(event);
    this.whole = player.last + 1 - player.first;
    this.from = player.first;
    this.length = this.fitted((data.events[OPENING_EVENTS]?.core[1] ?? Infinity) - this.from);

    byId("zoom-in").onclick = () => this.zoom(1 / ZOOM_STEP);
    byId("zoom-out").onclick = () => this.zoom(ZOOM_STEP);
    byId("zoom-all").onclick = () => this.zoom(Infinity);
    byId("filter").oninput = () => this.draw();
    this.listenToPointer(byId("chart"));
    player.addEventListener("frame", () => this.follow());
    events.addEventListener("choice", () => this.markChoice());
    new ResizeObserver(() => this.draw()).observe(byId("axis"));
  }

  frameUnder({ clientX }) {
    const { left, width } = byId("axis").getBoundingClientRect();
    return this.from + clamp((clientX - left) / width, 0, 0.9999) * this.length;
  }

  listenToPointer(chart) {
    chart.onpointerdown = (pointer) => {
      if (pointer.button || !pointer.target.closest(".track") || pointer.target.closest("button")) return;
      chart.setPointerCapture(pointer.pointerId);
      this.player.seek(this.frameUnder(pointer));
    };
    chart.onpointermove = (pointer) => {
      if (chart.hasPointerCapture(pointer.pointerId)) this.player.seek(this.frameUnder(pointer));
    };
    chart.onwheel = (wheel) => {
      const sideways = wheel.shiftKey ? wheel.deltaX || wheel.deltaY : wheel.deltaX;
      if (wheel.ctrlKey || wheel.metaKey) {
        this.zoom(ZOOM_STEP ** clamp(wheel.deltaY / 100, -1, 1), this.frameUnder(wheel));
      } else if (wheel.shiftKey || Math.abs(sideways) > Math.abs(wheel.deltaY)) {
        this.view(this.from + (sideways / this.pixels) * this.length, this.length);
      } else return;
      wheel.preventDefault();
    };
  }

  fitted(length) {
    return Math.min(Math.max(length, FEWEST_FRAMES_IN_VIEW), this.whole);
  }

  zoom(factor, about = this.player.frame) {
    const length = this.fitted(this.length * factor);
    this.view(about - clamp(this.share(about), 0, 1) * length, length);
  }

  view(from, length) {
    this.length = length;
    this.from = clamp(from, this.player.first, this.player.first + this.whole - length);
    this.draw();
  }

  share(frame) {
    return (frame - this.from) / this.length;
  }

  follow() {
    const { frame } = this.player;
    if (this.share(frame + 1) <= 0 || this.share(frame) >= 1) {
      this.view(frame - this.length / 5, this.length);
    } else this.placePlayhead();
  }

  placePlayhead() {
    byId("playhead").style.left = `${100 * this.share(this.player.frame)}%`;
  }

  markChoice() {
    const { chosen } = this.events;
    for (const [bar, events] of this.bars ?? []) {
      bar.setAttribute("aria-current", events.includes(chosen));
    }
    byId("chosen-stretch").hidden = !chosen;
    if (!chosen) return;
    const [left, right] = chosen.core.map((frame) => 100 * clamp(this.share(frame), -1, 2));
    byId("chosen-stretch").style.cssText = `left: ${left}%; width: ${right - left}%`;
  }

  draw() {
    this.pixels = byId("axis").clientWidth || 1;
    this.bars = new Map();
    const words = byId("filter").value.toLowerCase().split(/\s+/);
    const wanted = (text) => words.every((word) => text.toLowerCase().includes(word));
    const to = this.from + this.length;
    const verbRows = [...this.byVerb]
      .map(([verb, all]) => [verb, all.filter(({ args }) => wanted(atomText(verb, args)))])
      .filter(([, events]) => events.length)
      .map(([verb, events]) => this.verbRow(verb, events));
    const inView = this.primitives.filter(({ text, stretches }) => {
      const latest = stretches[lastUpTo(stretches, to, ([start]) => start)];
      return latest?.[1] > this.from && wanted(text);
    });
    const more = inView.length - MOST_ROWS;
    const rows = [
      ...verbRows,
      ...inView.slice(0, MOST_ROWS).map((primitive) => this.primitiveRow(primitive)),
    ];
    if (more > 0) rows.push(html("p", { class: "note" }, `${counted(more, "more row")}: filter, or zoom in.`));
    if (!rows.length) rows.push(html("p", { class: "note" }, "Nothing to show here."));
    byId("rows").replaceChildren(...rows);
    this.drawAxis(to);
    this.placePlayhead();
    this.markChoice();
    byId("zoom-out").disabled = byId("zoom-all").disabled = this.length >= this.whole;
  }

  drawAxis(to) {
    const [low, high] = [this.from, to].map((frame) => this.clock.seconds(frame));
    const marks = ticks(low, high, Math.max(3, this.pixels / TICK_PIXELS)).map((seconds) => {
      const style = `left: ${100 * this.share(this.clock.frame(seconds))}%`;
      return html("span", { style }, String(seconds));
    });
    byId("axis").replaceChildren(...marks);
  }

  row(kind, name, track) {
    return html("div", { class: `row ${kind}` }, html("span", { class: "name", title: name }, name), track);
  }

  /** The pixels that a stretch of frames covers, cut off at the edges. */
  extent(stretch) {
    return stretch.map((frame) => clamp(this.share(frame), 0, 1) * this.pixels);
  }

  /** Events that overlap take separate lanes. Those that only lack the room share a bar. */
  verbRow(verb, events) {
    const lanes = [[]];
    for (const event of events) {
      const [first, last] = event.core;
      if (this.share(last) < 0 || this.share(first) > 1) continue;
      const [start, end] = this.extent(event.core);
      const left = Math.min(start, this.pixels - LEAST_BAR_PIXELS);
      const right = Math.max(end, left + LEAST_BAR_PIXELS);
      let lane = lanes.find((bars) => !(bars.at(-1)?.last >= first));
      if (!lane && lanes.length < MOST_LANES) lanes.push([]);
      lane ??= lanes.at(-1);
      if (!(lane.at(-1)?.right > left)) lane.push({ events: [], left, right, last });
      const bar = lane.at(-1);
      bar.events.push(event);
      [bar.right, bar.last] = [Math.max(bar.right, right), Math.max(bar.last, last)];
    }
    const bars = lanes.flatMap((lane, level) =>
      lane.map((bar, index) => this.bar(bar, level, lane[index + 1]?.left ?? this.pixels)),
    );
    return this.row("verb", verb, html("div", { class: "track", style: `--lanes: ${lanes.length}` }, ...bars));
  }

  /** The arguments go in the bar if they fit, or else after it, before `limit`. */
  bar({ events, left, right }, level, limit) {
    const [event, many] = [events[0], events.length > 1];
    const text = many ? counted(events.length, "event") : event.args.join(", ");
    const needed = (text.length + 2) * LETTER_PIXELS;
    const place = !many && needed < right - left ? "inside" : needed < limit - right ? "after" : "";
    const title = many ? text : `${event.sentence}, ${this.clock.text(event.core)}`;
    const style = `left: ${left}px; width: ${right - left}px; --lane: ${level}`;
    // The list of events is the way in for the keyboard.
    const attributes = { type: "button", tabindex: -1, title, "aria-label": title, style };
    const bar = html("button", attributes, place && html("span", { class: place }, text));
    bar.className = many ? "bar many" : "bar";
    bar.onclick = (click) => {
      const nearest = lastUpTo(events, this.frameUnder(click), ({ core }) => core[0]);
      this.events.open(events[Math.max(nearest, 0)]);
    };
    this.bars.set(bar, events);
    return bar;
  }

  primitiveRow({ text, stretches }) {
    const runs = [];
    const first = Math.max(0, lastUpTo(stretches, this.from, ([start]) => start));
    for (let index = first; this.share(stretches[index]?.[0]) < 1; index++) {
      const [left, right] = this.extent(stretches[index]);
      if (right === 0) continue;
      if (left - runs.at(-1)?.[1] < 0.5) runs.at(-1)[1] = right;
      else runs.push([left, right]);
    }
    const d = runs.map(([left, right]) => `M${left} 5H${Math.max(right, left + 1)}v8H${left}z`).join("");
    return this.row("primitive", text, svg("svg", { class: "track" }, svg("path", { d })));
  }
}

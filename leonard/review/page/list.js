// In the order of the lexicon. In the default one, the warm colours fall to drop, push and miss_grasp.
const COLOURS = ["#0072b2", "#009e73", "#56b4e9", "#8c6bb1", "#cc79a7", "#b09a30", "#7f8c99", "#8c564b", "#17becf", "#d55e00", "#e69f00", "#b2182b"];

const colourStyle = (data, verb) =>
  `--colour: ${COLOURS[Object.keys(data.verbs).indexOf(verb) % COLOURS.length]}`;

const badge = (text, kind = "", title = "") => html("span", { class: `badge ${kind}`, title }, text);

const percent = (confidence) => `${Math.floor(confidence * 100 + 1e-9)}%`;

const share = (frame, row) => (100 * frame) / Math.max(row.frames, 1);

// Worst first.
const OUTCOMES = ["dropped", "incomplete", "retried", "unseen", "done"];

const unlikeText = (row) => `Others of this task usually have: ${row.usual.join(", ")}.`;

/** An event's stretch on a timeline. */
function bar(data, row, event) {
  const [left, right] = [event.start, event.end].map((frame) => share(frame, row));
  return html("i", {
    class: event.confidence < data.doubtfulBelow ? "doubtful" : "",
    style: `${colourStyle(data, event.verb)}; left: ${left}%; width: ${right - left}%`,
    title: event.sentence,
  });
}

/** A row for each input. Order and filters are applied when they are changed, and not after each
 *  correction, so that the row being worked on stays where it is. */
class List extends EventTarget {
  constructor(data, verbs, corrections) {
    super();
    Object.assign(this, { data, verbs, corrections });
    this.elements = new Map(data.rows.map((row) => [row, this.element(row)]));
    const used = new Set(data.rows.flatMap((row) => corrections.events(row).map(({ verb }) => verb)));
    byId("verb").append(...verbs.names.filter((verb) => used.has(verb)).map((verb) => html("option", {}, verb)));
    for (const outcome of OUTCOMES) {
      const { length } = data.rows.filter((row) => row.outcome === outcome);
      if (length) byId("outcome").append(html("option", { value: outcome }, `${outcome} (${length})`));
    }
    byId("filters").oninput = () => this.arrange();
    byId("filters").onsubmit = (submit) => submit.preventDefault();
    corrections.addEventListener("change", ({ detail: row }) => {
      this.elements.get(row).replaceChildren(...this.content(row));
      this.summarise();
    });
  }

  element(row) {
    return html("div", { class: "input", click: () => this.choose(row) }, ...this.content(row));
  }

  content(row) {
    const events = this.corrections.events(row);
    const least = this.confidence(row);
    const steps = this.corrections.steps(row);
    const words = (steps.length ? steps : events).map(({ sentence }) => sentence);
    const heading = html(
      "div",
      { class: "heading" },
      html("a", row.report ? { href: row.report, target: "_blank", tabindex: -1, title: row.name } : {}, row.title),
      html("span", { class: "task line" }, row.task),
      row.error && badge("failed", "bad"),
      row.outcome && html("span", { class: `outcome ${row.outcome}`, title: row.reason }, row.outcome),
      row.usual && badge("unlike the others", "bad", unlikeText(row)),
      row.warnings?.length && badge(counted(row.warnings.length, "warning"), "", row.warnings.join("\n")),
      events.length && least < this.data.doubtfulBelow && badge(`doubtful, ${percent(least)}`),
      this.corrections.superseded.has(row) && badge("browser differs", "bad"),
      this.corrections.isChecked(row) ? badge("checked", "good") : this.corrections.isEdited(row) && badge("begun"),
    );
    return [
      row.thumbnail
        ? html("img", { src: `data:image/jpeg;base64,${row.thumbnail}`, alt: "", loading: "lazy" })
        : html("span", { class: "blank" }),
      html(
        "div",
        {},
        heading,
        html("div", { class: "track" }, ...events.map((event) => bar(this.data, row, event))),
        html("div", { class: "line" }, row.error ?? (words.join(" → ") || "No events")),
      ),
    ];
  }

  /** That of its least sure event. An input in which nothing was found deserves a look. */
  confidence(row) {
    const events = this.corrections.events(row);
    return events.length ? events.reduce((least, event) => Math.min(least, event.confidence), 1) : 0;
  }

  /** Lowest first: what failed, what went wrong or is unlike its task, the rest, and what has been checked. */
  rank(row) {
    const odd = row.usual || ("episode" in row && OUTCOMES.slice(0, 3).includes(row.outcome));
    const tier = row.error ? 0 : this.corrections.isChecked(row) ? 3 : odd ? 1 : 2;
    return 2 * tier + this.confidence(row);
  }

  filters(row) {
    const { length } = this.corrections.events(row);
    return {
      all: true,
      doubtful: length && this.confidence(row) < this.data.doubtfulBelow,
      empty: !length && !row.error,
      warned: row.error || row.warnings.length,
      unlike: row.usual,
    };
  }

  passes(row) {
    const verb = byId("verb").value;
    const text = [row.name, row.task, row.error, row.reason, ...(row.warnings ?? [])].join("\n").toLowerCase();
    return (
      (!verb || this.corrections.events(row).some((event) => event.verb === verb)) &&
      ["", row.outcome].includes(byId("outcome").value) &&
      this.filters(row)[byId("only").value] &&
      (!byId("unchecked").checked || !this.corrections.isChecked(row)) &&
      text.includes(byId("search").value.toLowerCase())
    );
  }

  arrange() {
    this.shown = this.data.rows.filter((row) => this.passes(row));
    const order = byId("order").value;
    if (order !== "given") this.shown.sort((a, b) => this.rank(a) - this.rank(b));
    if (order === "outcome") this.shown.sort((a, b) => OUTCOMES.indexOf(a.outcome) - OUTCOMES.indexOf(b.outcome));
    byId("list").replaceChildren(...this.shown.map((row) => this.elements.get(row)));
    if (!this.shown.length) byId("list").append(html("p", { class: "note" }, "No input matches."));
    this.summarise();
    this.choose(this.shown[0]);
  }

  summarise() {
    const { rows } = this.data;
    const checked = rows.filter((row) => this.corrections.isChecked(row)).length;
    const shown = this.shown.length < rows.length ? `${this.shown.length.toLocaleString("en")} of ` : "";
    byId("summary").textContent = `${shown}${counted(rows.length, "input")} · ${checked} checked`;
  }

  choose(row) {
    this.elements.get(this.chosen)?.removeAttribute("aria-current");
    this.chosen = row;
    this.elements.get(row)?.setAttribute("aria-current", true);
    this.elements.get(row)?.scrollIntoView({ block: "nearest" });
    this.dispatchEvent(new Event("choice"));
  }

  move(by) {
    const next = this.shown[this.shown.indexOf(this.chosen) + by];
    if (next) this.choose(next);
  }
}

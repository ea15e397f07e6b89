/** Corrections as a labels file, in either direction. */
class LabelsFile {
  constructor(data, verbs, corrections) {
    Object.assign(this, { data, verbs, corrections });
  }

  /** Only the inputs that a person has touched: the rest are no one's word. */
  save() {
    const entries = this.data.rows.filter((row) => this.corrections.isEdited(row)).map((row) => this.entry(row));
    const file = new Blob([JSON.stringify(entries, null, 1)], { type: "application/json" });
    html("a", { href: URL.createObjectURL(file), download: "labels.json" }).click();
  }

  entry(row) {
    const { file, source, episode, camera, fps, frames } = row;
    const listed = this.corrections.events(row);
    const words = this.verbs.wording(row, listed);
    const label = (event) => ({
      verb: event.verb,
      args: event.args,
      start: event.start,
      end: event.end,
      frame: Math.round((event.start + event.end) / 2),
      confidence: event.confidence < 1 ? event.confidence : undefined,
      sentence: event.sentence === this.verbs.sentence(row, event) ? undefined : event.sentence,
      step: words.get(event) ?? false,
    });
    const added = [...new Set(listed.flatMap((event) => unknownObjects(row, event)))];
    return {
      ...{ file, source, episode, camera, fps, frames },
      checked: this.corrections.isChecked(row),
      derive: true,
      verbs: this.verbs.simple,
      objects: added.length ? added : undefined,
      events: listed.flatMap((event) => [event, ...this.implied(row, event, listed)]).map(label),
    };
  }

  /** Scoring expects these too. They keep the times that were found, unless their whole has moved. */
  implied(row, whole, listed) {
    const unmoved = row.events.some((one) => sameEvent(one, whole));
    const among = (events, part) => events.find((one) => sameAtom(one, part) && overlap(one, whole));
    const missing = this.verbs.implied(whole).filter((part) => !among(listed, part));
    return missing.map((part) => {
      const { start, end } = (unmoved && among(row.events, part)) || whole;
      return { ...part, start, end, confidence: whole.confidence };
    });
  }

  /** Nothing is changed unless the whole file can be used. Returns what to tell the person. */
  load(text) {
    const entries = JSON.parse(text);
    if (!Array.isArray(entries)) throw new Error("it is not a list of inputs");
    const matched = entries.flatMap((entry, index) => {
      if (typeof entry?.file !== "string" || !Array.isArray(entry.events)) throw new Error(`[${index}] needs a file and events`);
      const row = this.rowOf(entry);
      if (!row) return [];
      if ((entry.frames ?? row.frames) !== row.frames) {
        throw new Error(`[${index}] is for ${entry.frames} frames, but ${row.title} has ${row.frames}`);
      }
      const stated = entry.events.map((label, place) => this.event(label, `[${index}].events[${place}]`));
      const replaced = Array.isArray(entry.verbs) ? [...entry.verbs, ...stated.map(({ verb }) => verb)] : this.verbs.names;
      const kept = row.events.filter(({ verb }) => !replaced.includes(verb));
      return [[row, this.verbs.simplified(row, [...kept, ...stated]), entry.checked !== false]];
    });
    for (const state of matched) this.corrections.set(...state);
    const unused = entries.length - matched.length;
    return `Loaded the labels of ${counted(matched.length, "input")}.${unused ? ` ${unused} more match no input here.` : ""}`;
  }

  /** By its path; or, if folders have moved, by its name and its folder's, if only one input has them. */
  rowOf({ file, source, episode }) {
    const rows = this.data.rows.filter((row) => row.report && row.episode === (episode ?? undefined));
    const tail = (path) => path.split("/").filter((part) => part !== "..").slice(-2).join("/");
    const ends = (path, end) => `/${path}`.endsWith(`/${tail(end)}`);
    const alike = rows.filter((row) => ends(row.file, file) || ends(file, row.file));
    const exact = rows.find((row) => row.file === file) ?? rows.find((row) => row.source === source);
    return exact ?? (alike.length === 1 ? alike[0] : undefined);
  }

  event(label, place) {
    const { verb, args, frame, start = frame, end = frame, confidence = 1, sentence, step, optional } = label ?? {};
    const count = this.verbs.table.get(verb)?.parameters.length;
    const faults = [
      [count === undefined, `${JSON.stringify(verb)} is not a verb of the lexicon`],
      [!Array.isArray(args) || args.length !== count || args.some((arg) => typeof arg !== "string"), `it needs ${count} names`],
      [!(Number.isFinite(start) && Number.isFinite(end) && start <= end), "it needs a start and then an end, or a frame"],
      [!(confidence >= 0 && confidence <= 1), "its confidence must be from 0 to 1"],
      [[sentence ?? "", step || ""].some((words) => typeof words !== "string"), "its sentence and step must be text"],
      [optional || /^\*$|\|/m.test([args].flat().join("\n")), "optional labels and patterns are read only by --corrections"],
    ];
    const [, cause] = faults.find(([found]) => found) ?? [];
    if (cause) throw new Error(`${place}: ${cause}`);
    return { verb, args, start, end, confidence, sentence, step };
  }
}

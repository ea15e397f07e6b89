const PLACEHOLDER = /\{([^{}|]*)(?:\|([^{}]*))?\}/g;

/** Without a place that is not known: "put {y} on {z}" becomes "put {y} down". */
const withoutUnknown = (template, nameOf) =>
  template.replace(/ (on|onto|off|from|to|in|into|out of) \{([^{}|]*)[^{}]*\}/g, (slot, lead, parameter) => {
    if (nameOf(parameter) !== "somewhere") return slot;
    return lead === "on" && !template.includes(" down") ? " down" : "";
  });

const overlap = (one, other) => one.start <= other.end && other.start <= one.end;

const sameAtom = (one, other) => JSON.stringify([one.verb, one.args]) === JSON.stringify([other.verb, other.args]);

const sameEvent = (one, other) => sameAtom(one, other) && one.start === other.start && one.end === other.end;

/** What follows from a list of simple events by the lexicon: their words, and the steps. The steps
 *  are saved in the words that are shown. Compounds are derived when the corrections are applied. */
class Verbs {
  constructor(table) {
    this.table = new Map(Object.entries(table));
    this.names = [...this.table.keys()];
    this.simple = this.names.filter((verb) => this.table.get(verb).simple);
    this.someAreWorded = [...this.table.values()].some(({ step }) => step);
  }

  sorted(events) {
    const place = ({ verb }) => this.names.indexOf(verb);
    return events.toSorted((a, b) => a.start - b.start || a.end - b.end || place(a) - place(b));
  }

  sentence(row, { verb, args }) {
    const { parameters, sentence } = this.table.get(verb) ?? {};
    if (typeof sentence !== "string") return atomText(verb, args);
    const nameOf = (parameter) => args[parameters.indexOf(parameter)];
    const called = (name) => row.objects.find((one) => one.name === name)?.called ?? name;
    return withoutUnknown(sentence, nameOf).replace(PLACEHOLDER, (_, parameter) => called(nameOf(parameter)));
  }

  /** The events that one is made of, at any remove. An argument that may be any object is null. */
  parts(whole, onlyImplied = false) {
    return (this.table.get(whole.verb)?.parts ?? [])
      .filter(({ implied }) => implied || !onlyImplied)
      .map(({ verb, args }) => ({ verb, args: args.map((arg) => (typeof arg === "number" ? whole.args[arg] : arg)) }))
      .flatMap((part) => [part, ...this.parts(part, onlyImplied)]);
  }

  /** A put_into implies a put_down at the same time. */
  implied(event) {
    return this.parts(event, true).filter(({ verb }) => this.simple.includes(verb));
  }

  isPart(event, whole) {
    const fits = ({ verb, args }) => verb === event.verb && args.every((arg, place) => arg === null || arg === event.args[place]);
    return overlap(event, whole) && this.parts(whole).some(fits);
  }

  /** Whether two events are accounts of one happening, so that the newer replaces the older. */
  areRivals(one, other) {
    const kinds = (event) => [event, ...this.implied(event)].map(({ verb, args }) => JSON.stringify([verb, args.slice(0, 2)]));
    return overlap(one, other) && kinds(one).some((kind) => kinds(other).includes(kind));
  }

  /** Events from any source as the page lists them: without those that follow from others, and
   *  with a step only where it is not in the lexicon's words. */
  simplified(row, given) {
    const all = given.map((event) => ({ ...event, sentence: event.sentence ?? this.sentence(row, event), step: event.step || null }));
    const listed = all.filter((event) => {
      if (!this.simple.includes(event.verb)) return event.step || !all.some((part) => this.isPart(part, event));
      const implies = (one) => this.simple.includes(one.verb) && overlap(one, event) && this.implied(one).some((part) => sameAtom(part, event));
      const whole = all.find(implies);
      if (whole) whole.step ??= event.step;
      return !whole;
    });
    const events = this.sorted(listed);
    const usual = this.wording(row, events, true);
    const own = (event) => (this.simple.includes(event.verb) && event.step === usual.get(event) ? null : event.step);
    return events.map((event, id) => ({ ...event, id, step: own(event) }));
  }

  /** The events that are steps, grouped by the frame at which their step ends. */
  ending(row, events) {
    const worded = events.filter((one) => one.step || this.table.get(one.verb)?.step || !this.someAreWorded);
    const wholes = worded.filter(({ verb }) => this.table.get(verb)?.parts.length);
    const steps = worded.filter((event) => !wholes.some((whole) => this.isPart(event, whole)));
    return [...Map.groupBy(steps, ({ end }) => clamp(Math.ceil(end), 1, row.frames))].sort(([a], [b]) => a - b);
  }

  /** The sentence of each event that is a step. An object is "it" if the step before was about it. */
  wording(row, events, usual = false) {
    const object = (name) => row.objects.find((one) => one.name === name);
    const words = new Map();
    let topic;
    for (const event of this.ending(row, events).flatMap(([, together]) => together)) {
      const { parameters = [], step } = this.table.get(event.verb) ?? {};
      const thing = parameters.find((_, place) => !object(event.args[place])?.agent);
      const template = step ?? event.verb.replaceAll("_", " ") + (thing ? ` {${thing}}` : "");
      const named = [];
      const nameOf = (parameter) => event.args[parameters.indexOf(parameter)];
      const text = withoutUnknown(template, nameOf).replace(PLACEHOLDER, (_, parameter, pronoun) => {
        const name = nameOf(parameter);
        named.push(name);
        return pronoun && name === topic ? pronoun : (object(name)?.phrase ?? `the ${name.replaceAll("_", " ")}`);
      });
      [topic] = named;
      words.set(event, (!usual && event.step) || text);
    }
    return words;
  }

  /** Each step ends with its events, but the last runs on to the end of the input. */
  steps(row, events) {
    const [words, groups] = [this.wording(row, events), this.ending(row, events)];
    return groups.map(([end, together], index) => ({
      start: groups[index - 1]?.[0] ?? 0,
      stop: index === groups.length - 1 ? row.frames : end,
      sentence: together.map((event) => words.get(event)).join(" and "),
    }));
  }
}

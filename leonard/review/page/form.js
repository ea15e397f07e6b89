const OTHER_OBJECT = " other"; // no name starts with a space

/** The form for one event. It takes the place of the list of events, so the movie stays in view. */
class EventForm {
  constructor(verbs, corrections, currentFrame) {
    Object.assign(this, { verbs, corrections });
    for (const name of ["verb", "start", "end", "sentence", "step"]) this[name] = byId(`form-${name}`);
    byId("cancel").onclick = () => this.close();
    for (const bound of ["start", "end"]) {
      byId(`${bound}-now`).onclick = () => {
        this[bound].value = currentFrame();
        this.refresh();
      };
    }
    byId("form").oninput = ({ target }) => {
      if (target === this.verb) this.listArguments(this.args());
      this.refresh();
    };
    byId("form").onsubmit = (submit) => {
      submit.preventDefault();
      const event = this.value();
      this.close();
      this.kept(corrections.put(this.row, event, corrections.rivals(this.row, event)));
    };
  }

  get isOpen() {
    return !byId("form").hidden;
  }

  /** An event with no id is new. `kept` gets its id, unless the person cancels. */
  open(row, event, kept) {
    Object.assign(this, { row, event, kept });
    const offered = this.verbs.names.filter((verb) => this.verbs.simple.includes(verb) || verb === event.verb);
    this.verb.replaceChildren(...offered.map((verb) => html("option", {}, verb)));
    this.verb.value = offered.includes(event.verb) ? event.verb : offered[0];
    [this.start.value, this.end.value, this.step.value] = [event.start, event.end, event.step ?? ""];
    this.sentence.value = event.sentence === this.verbs.sentence(row, event) ? "" : (event.sentence ?? "");
    this.listArguments(event.args);
    this.refresh();
    this.show(true);
    (event.id === undefined ? this.verb : this.step).focus();
  }

  close() {
    if (this.isOpen) document.activeElement.blur();
    this.show(false);
  }

  show(open) {
    byId("form").hidden = !open;
    document.body.classList.toggle("editing", open);
  }

  listArguments(values) {
    const added = this.corrections.events(this.row).flatMap((event) => unknownObjects(this.row, event));
    const names = [...new Set([...this.row.objects.map(({ name }) => name), ...added, ...values.filter(Boolean)])];
    this.fields = this.verbs.table.get(this.verb.value).roles.map((role, place) => {
      const select = html(
        "select",
        { required: "", "aria-label": role, focus: () => this.aim(place) },
        html("option", { value: "" }, "choose…"),
        ...names.map((name) => html("option", { value: name }, name)),
        html("option", { value: OTHER_OBJECT }, "one that was not seen…"),
      );
      select.value = values[place] ?? "";
      const other = html("input", { "aria-label": `Name of the unseen ${role}`, placeholder: "its name", maxlength: 80 });
      return { select, other, label: html("label", {}, html("span", {}, role), select, other) };
    });
    byId("form-args").replaceChildren(...this.fields.map(({ label }) => label));
    this.aim(Math.min(1, this.fields.length - 1));
  }

  /** The argument that a click on the picture fills. */
  aim(place) {
    this.aimed = place;
    this.fields.forEach(({ label }, other) => label.classList.toggle("aimed", other === place));
  }

  pick(name) {
    const field = this.fields[this.aimed];
    if (!field || !this.row.objects.some((one) => one.name === name)) return;
    field.select.value = name;
    (this.fields[this.aimed + 1] ?? field).select.focus();
    this.refresh();
  }

  args() {
    return this.fields.map(({ select, other }) => (select.value === OTHER_OBJECT ? other.value.trim().normalize() : select.value));
  }

  value() {
    const event = { id: this.event.id, verb: this.verb.value, args: this.args() };
    const [start, end] = [this.start.valueAsNumber, this.end.valueAsNumber];
    const sentence = this.sentence.value.trim() || this.verbs.sentence(this.row, event);
    return { ...event, start, end, sentence, step: this.step.value.trim() || null };
  }

  refresh() {
    const { row, verbs, corrections } = this;
    const event = this.value();
    this.fields.forEach(({ select, other }, place) => {
      const name = event.args[place];
      other.hidden = select.value !== OTHER_OBJECT;
      other.setCustomValidity(other.hidden || /^[^|*\p{Cc}\p{Cs}\ufffe\uffff]+$/u.test(name) ? "" : "Give a name, without | or *.");
    });
    for (const bound of ["start", "end"]) {
      // Facts may change between frames, and such a bound can stay as it was found.
      const whole = Number.isInteger(event[bound]) || event[bound] === this.event[bound];
      const inside = event[bound] >= row.first && event[bound] <= row.frames;
      this[bound].setCustomValidity(whole && inside ? "" : `Give a whole frame from ${row.first} to ${row.frames}.`);
    }
    if (event.end < event.start) this.end.setCustomValidity("It cannot end before it starts.");

    const replaced = corrections.rivals(row, event);
    const others = corrections.events(row).filter((one) => one.id !== event.id && !replaced.includes(one));
    const shown = { ...event, args: event.args.map((name) => name || "…") };
    this.sentence.placeholder = verbs.sentence(row, shown);
    this.step.placeholder = verbs.wording(row, verbs.sorted([...others, shown]), true).get(shown) ?? "";
    const picture = row.thumbnail ? "A click on the picture fills the marked field." : "";
    byId("form-note").textContent = replaced.length ? `This replaces: ${replaced.map((one) => one.sentence).join("; ")}.` : picture;
  }
}

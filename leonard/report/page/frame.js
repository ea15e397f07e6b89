const MOST_PRIMITIVES_LISTED = 200;

/** The model of the current frame, its ASP facts, and the primitives that hold in it. */
class FramePanel {
  constructor(data, player) {
    this.data = data;
    byId("asp").hidden = !data.models.length;
    player.addEventListener("frame", () => this.show(player.frame));
  }

  show(frame) {
    const { models, primitives, atoms } = this.data;
    const latest = models[lastUpTo(models, frame, ({ start }) => start)];
    const model = frame < latest?.stop ? latest : null;
    const holding = primitives
      .filter(({ stretches }) => frame < stretches[lastUpTo(stretches, frame, ([at]) => at)]?.[1])
      .map(({ predicate, args }) => atomText(predicate, args));
    byId("frame-title").textContent = model
      ? `Model of ${framesText([model.start, model.stop - 1])}`
      : `Frame ${frame}`;
    // Leave the text alone while it is right, so that it can be selected during play.
    const state = JSON.stringify([model?.start, holding]);
    if (state === this.state) return;
    this.state = state;

    const more = holding.splice(MOST_PRIMITIVES_LISTED).length;
    byId("holding").textContent = [...holding, ...(more ? [`and ${more} more`] : [])].join("\n");
    byId("model").replaceChildren(
      ...(model ? describeModel(model) : []).flatMap(([title, lines]) => [
        html("dt", {}, title),
        ...(lines.length
          ? lines.map((line) => html("dd", {}, line))
          : [html("dd", { class: "none" }, "none")]),
      ]),
    );
    for (const part of ["given", "chosen"]) {
      byId(part).textContent = (model?.[part] ?? []).map((number) => atoms[number]).join("\n");
    }
  }
}

function describeModel({ grounded, joints, layers, supports }) {
  return [
    ["Grounded", grounded.length ? [grounded.join(", ")] : []],
    ["Joints", joints.map(([one, other, rigid]) => `${one} to ${other}, ${rigid ? "rigid" : "revolute"}`)],
    ["Layers", layers.map(([number, names]) => `${number}: ${names.join(", ")}`)],
    ["Support", supports.map(([supporter, supported]) => `${supporter} holds up ${supported}`)],
  ];
}

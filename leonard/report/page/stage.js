/** The marks over the movie. Python has placed them; painter.py draws the same in the overlay. */
class Stage {
  constructor(stage, player) {
    Object.assign(this, stage);
    const [width, height] = stage.size;
    const box = byId("stage");
    box.style.setProperty("--shape", width / height);
    box.style.setProperty("--em", stage.em);
    box.style.setProperty("--paper", `rgb(${stage.paper})`);
    byId("caption").classList.toggle("on-top", stage.captionsOnTop);
    for (const id of ["drawing", "overlay"]) byId(id).setAttribute("viewBox", `0 0 ${width} ${height}`);
    const wanted = byId("show-overlay");
    wanted.onchange = () => box.classList.toggle("bare", !wanted.checked);
    byId("enlarge").hidden = !document.fullscreenEnabled;
    byId("enlarge").onclick = () =>
      document.fullscreenElement ? document.exitFullscreen() : byId("viewer").requestFullscreen();
    player.addEventListener("frame", () => this.draw(player.frame, player.video !== null));
  }

  draw(frame, filmed) {
    const present = this.actors
      .map((actor) => [actor, valueAt(actor.figures, frame)])
      .filter(([, figure]) => figure);
    byId("stage").classList.toggle("filmed", filmed);
    const shapes = (filmed ? [] : present)
      .toSorted(([one], [other]) => other.agent - one.agent)
      .map(([{ fill }, [points]]) => svg("polygon", { points, fill: `rgb(${fill})` }));
    byId("drawing").replaceChildren(...shapes);
    byId("overlay").replaceChildren(
      ...present.map(([actor, figure]) => this.outline(actor, figure)),
      ...present.map(([actor, figure]) => this.tag(actor, figure)),
      ...(valueAt(this.joints, frame) ?? []).map(([cx, cy, rigid]) =>
        this.cased(`joint ${rigid ? "rigid" : "revolute"}`, "circle", {
          cx,
          cy,
          r: this.jointRadius * this.em,
        }),
      ),
    );
    const lines = valueAt(this.captions, frame) ?? [];
    byId("caption").replaceChildren(...lines.map((line) => html("p", {}, line)));
  }

  /** The name on the tag at a point, or else of the smallest outline there: a hand's covers what it holds. */
  objectAt({ clientX, clientY, target }, frame) {
    const tagged = target.closest(".tag")?.querySelector("title").textContent;
    const point = new DOMPoint(clientX, clientY).matrixTransform(byId("drawing").getScreenCTM().inverse());
    const around = this.actors.flatMap(({ name, figures }) => {
      const [points] = valueAt(figures, frame) ?? [];
      if (!points) return [];
      const shape = byId("drawing").appendChild(svg("polygon", { points }));
      const [inside, { width, height }] = [shape.isPointInFill(point), shape.getBBox()];
      shape.remove();
      return inside ? [{ name, area: width * height }] : [];
    });
    return tagged ?? around.sort((a, b) => a.area - b.area)[0]?.name;
  }

  /** A light line on a dark casing shows on any background. */
  cased(kind, shape, attributes) {
    const layers = ["casing", "line"].map((part) => svg(shape, { ...attributes, class: part }));
    return svg("g", { class: kind }, ...layers);
  }

  outline({ agent }, [points, hidden]) {
    const kind = `outline ${agent ? "agent" : ""} ${hidden ? "hidden" : ""}`;
    return this.cased(kind, "polygon", { points });
  }

  tag({ name, text, agent }, [, , [x, y, width], layer, ground]) {
    const height = this.tagHeight * this.em;
    const room = layer === null ? width : width - height;
    const middle = y + height / 2;
    const label = svg("text", { class: "label", x: x + room / 2, y: middle }, text);
    const parts = [svg("title", {}, name), svg("rect", { x, y, width, height, rx: 2 }), label];
    if (layer !== null) {
      const inset = { x: x + room, y: y + 1, width: height - 1, height: height - 2, rx: 1 };
      parts.push(
        svg("rect", { ...inset, class: "layer" }),
        svg("text", { class: "layer", x: x + room + height / 2, y: middle }, String(layer)),
      );
    }
    if (ground) {
      const [atX, atY, way] = ground;
      const place = ([dx, dy]) => `${atX + dx * way * this.em} ${atY + dy * this.em}`;
      const d = this.groundStrokes.map(([from, to]) => `M${place(from)}L${place(to)}`).join("");
      parts.unshift(this.cased("ground", "path", { d }));
    }
    return svg("g", { class: `tag ${agent ? "agent" : ""}` }, ...parts);
  }
}

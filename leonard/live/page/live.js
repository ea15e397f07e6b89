// Ask the program what it sees, again and again, and draw that.

const PAUSE_MILLISECONDS = 80;
const EMS_ACROSS = 40;

const clock = (seconds) => `${Math.floor(seconds / 60)}:${(seconds % 60).toFixed(1).padStart(4, "0")}`;

const shown = new Map();

/** Only if they have changed, so that a reader keeps a selection and a place in the list. */
function list(id, items, element) {
  const text = JSON.stringify(items);
  if (shown.get(id) !== text) byId(id).replaceChildren(...items.map(element));
  shown.set(id, text);
}

function drawOutlines({ size = [1, 1], outlines = [] }) {
  const em = Math.max(...size) / EMS_ACROSS;
  const polygons = outlines.map(({ colour, points }) =>
    svg("polygon", { points: points.join(" "), fill: `rgb(${colour})`, stroke: `rgb(${colour})` }),
  );
  const names = outlines.map(({ name, points }) => {
    const [x, y] = [0, 1].map((axis) => {
      const places = points.map((point) => point[axis]);
      return clamp((Math.min(...places) + Math.max(...places)) / 2, em, size[axis] - em);
    });
    return svg("text", { x, y: y + em / 3, "font-size": em }, name);
  });
  byId("outlines").setAttribute("viewBox", `0 0 ${size.join(" ")}`);
  byId("outlines").replaceChildren(...polygons, ...names);
}

function draw(state) {
  byId("source").textContent = state.source;
  list("warnings", state.warnings, (text) => html("p", { class: "warning" }, html("b", {}, "Warning: "), text));
  list("relations", state.relations ?? [], (text) => html("li", {}, text));
  list("events", state.events.reverse(), ({ text, at, doubt }) =>
    html("li", {}, html("time", {}, clock(at)), html("span", {}, text), doubt && html("small", {}, doubt)),
  );
  if (!state.picture) return;
  byId("stage").hidden = false;
  byId("picture").src = state.picture;
  byId("now").src = state.now;
  byId("summary").textContent = state.outlines
    ? `The large picture is ${Math.ceil(state.behind)} s old, so that its outlines are ready.`
    : "Looking at the first seconds.";
  drawOutlines(state);
}

async function follow() {
  let pause = PAUSE_MILLISECONDS;
  try {
    if (!document.hidden) draw(await (await fetch("state")).json());
  } catch {
    byId("summary").textContent = "The program has stopped.";
    pause *= 20;
  }
  setTimeout(follow, pause);
}

follow();

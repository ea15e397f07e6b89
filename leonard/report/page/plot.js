const PLOT = { left: 46, right: 232, top: 6, bottom: 186 }; // in the picture's own units
const PLOT_MARGIN = 0.1; // of the range, on each side: where an unbounded region runs out

/** The chosen event's spanning intervals as regions of the plane of starts and ends. */
function plotSpans({ spans, spanCount, core }) {
  byId("spans").hidden = !spans;
  if (!spans) return;
  const bounds = spans.flatMap(({ start, end }) => [start.low, start.high, end.low, end.high]);
  const finite = [...core, ...bounds.filter((bound) => bound !== null)];
  const [least, most] = [Math.min(...finite), Math.max(...finite)];
  const margin = Math.max(1, (most - least) * PLOT_MARGIN);
  const [low, high] = [least - margin, most + margin];
  const { left, right, top, bottom } = PLOT;
  const x = (frame) => left + ((frame - low) / (high - low)) * (right - left);
  const y = (frame) => bottom - ((frame - low) / (high - low)) * (bottom - top);
  const points = (corners) => corners.map(([start, end]) => `${x(start)},${y(end)}`).join(" ");
  const line = (kind, ...ends) => svg("polyline", { class: kind, points: points(ends) });

  const grid = ticks(low, high, high > 9999 ? 3 : 5, 1).flatMap((frame) => [
    line("grid", [frame, low], [frame, high]),
    line("grid", [low, frame], [high, frame]),
    svg("text", { x: x(frame), y: bottom + 13 }, String(frame)),
    svg("text", { x: left - 4, y: y(frame) + 3, class: "beside" }, String(frame)),
  ]);
  const regions = spans.map((span) => {
    const { corners, edges } = region(span, low, high);
    return svg(
      "g",
      { class: "span" },
      svg("polygon", { points: points(corners) }),
      ...edges.map(([closed, from, to]) => line(closed ? "closed" : "open", from, to)),
    );
  });
  const hatching = { id: "hatching", width: 5, height: 5, patternUnits: "userSpaceOnUse" };
  byId("plot").replaceChildren(
    svg("pattern", { ...hatching, patternTransform: "rotate(-45)" }, svg("path", { d: "M2 0v5" })),
    svg("polygon", { class: "impossible", points: points([[low, low], [high, low], [high, high]]) }),
    ...grid,
    ...regions,
    svg("circle", { class: "core", cx: x(core[0]), cy: y(core[1]), r: 3 }),
    svg("text", { x: (left + right) / 2, y: bottom + 29 }, "start frame"),
    svg("text", { transform: `translate(9 ${(top + bottom) / 2}) rotate(-90)` }, "end frame"),
  );
  tabulateSpans(spans, spanCount);
}

/** A span's rectangle less what lies under the diagonal, where the end would precede the start. */
function region({ start, end, kinds }, low, high) {
  const [q0, q1, r0, r1] = [start.low ?? low, start.high ?? high, end.low ?? low, end.high ?? high];
  const instants = kinds.includes("instant");
  const [from, to] = [Math.max(q0, r0), Math.min(q1, r1)];
  const diagonal = from <= to ? [[instants, [from, from], [to, to]]] : [];
  if (instants && kinds.length === 1) return { corners: [], edges: diagonal };
  const [lowerLeft, upperRight] = [[q0, from], [to, r1]];
  const [lowerRight, rightLower] = [[Math.min(q1, from), from], [to, Math.max(r0, to)]];
  const sides = [
    [start.low, start.closed[0], lowerLeft, [q0, r1]],
    [end.high, end.closed[1], [q0, r1], upperRight],
    [start.high, start.closed[1], upperRight, rightLower],
    [end.low, end.closed[0], lowerRight, lowerLeft],
  ];
  return {
    corners: [lowerLeft, [q0, r1], upperRight, rightLower, lowerRight],
    edges: [...sides.filter(([bound]) => bound !== null).map((side) => side.slice(1)), ...diagonal],
  };
}

function tabulateSpans(spans, count) {
  const range = ({ low, high, closed }) =>
    `${closed[0] ? "[" : "("}${low ?? "−∞"}, ${high ?? "∞"}${closed[1] ? "]" : ")"}`;
  const row = (tag, ...cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  const rows = spans.map(({ start, end, kinds }) => row("td", range(start), range(end), kinds.join(" ")));
  if (count > spans.length) rows.push(row("td", `${count - spans.length} more`));
  byId("span-table").replaceChildren(row("th", "start", "end", "kinds"), ...rows);
}

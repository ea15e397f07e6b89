// Small tools. Users' text only ever enters the page as text nodes and attribute values.

const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const atomText = (name, args) => (args.length ? `${name}(${args.join(", ")})` : name);

const rangeText = (from, to) => (from === to ? `${from}` : `${from}${from < 0 ? " to " : "–"}${to}`);

const framesText = ([first, last]) => `frame${first === last ? "" : "s"} ${rangeText(first, last)}`;

/** The index of the last item of a sorted list whose key is at most `value`, or -1. */
function lastUpTo(items, value, key = (item) => item) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The value at a frame, from a list of [frame, value] changes. */
const valueAt = (changes, frame) => changes[lastUpTo(changes, frame, ([at]) => at)]?.[1];

/** At most `most` + 1 round numbers from `low` to `high`. */
function ticks(low, high, most, leastStep = 0) {
  const rough = Math.max((high - low) / most, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((size) => size >= rough);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(15)));
}

function warn(text) {
  byId("warnings").append(html("p", { class: "warning" }, html("b", {}, "Warning: "), text));
}

/** `why` has a sentence under each heading. It is null if a person has deleted the events. */
const noEvents = (why) =>
  html(
    "div",
    { class: "note no-events" },
    html("p", {}, "No events."),
    ...Object.entries(why ?? {}).map(([heading, text]) => html("p", {}, html("b", {}, `${heading}. `), text)),
  );

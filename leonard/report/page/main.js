function start(data) {
  const clock = new Clock(data.fps, data.times);
  const player = new Player(data, clock);
  const events = new Events(data, clock, player);
  new Timeline(data, clock, player, events);
  new FramePanel(data, player);
  const stage = data.stage && new Stage(data.stage, player);
  document.body.classList.toggle("facts-only", !data.stage);
  events.addEventListener("choice", () => plotSpans(events.chosen));

  byId("summary").textContent = [
    counted(data.events.length, "event"),
    counted(data.objects.length, "object"),
    counted(data.frames, "frame"),
    clock.text([data.frames, data.frames]),
  ].join(" · ");
  data.warnings.forEach(warn);
  byId("theme").onclick = switchTheme;

  if (data.events.length) events.choose(0);
  player.seek(player.first);
  if (location.hash === "#movie-only" && parent !== window) embed(player, stage);
  else listenToKeys(data, player, events);
}

function switchTheme() {
  const { style } = document.documentElement;
  const dark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

function listenToKeys(data, player, events) {
  const stride = ({ shiftKey }) => (shiftKey ? Math.max(1, Math.round(data.fps)) : 1);
  const actions = new Map([
    ["arrowleft", (press) => player.step(-stride(press))],
    ["arrowright", (press) => player.step(stride(press))],
    ["home", () => player.step(-Infinity)],
    ["end", () => player.step(Infinity)],
    [" ", () => player.toggle()],
    ["p", () => events.go(events.position - 1)],
    ["n", () => events.go(events.position + 1)],
    ["-", () => byId("zoom-out").click()],
    ["+", () => byId("zoom-in").click()],
    ["=", () => byId("zoom-in").click()],
    ["f", () => byId("enlarge").click()],
    ["o", () => byId("show-overlay").click()],
  ]);
  // Space belongs to a control that the keyboard has reached, but not to one that was clicked.
  let tabbing = false;
  addEventListener("pointerdown", () => (tabbing = false));
  addEventListener("keydown", (press) => {
    tabbing ||= press.key === "Tab";
    const action = actions.get(press.key.toLowerCase());
    if (!action || press.ctrlKey || press.metaKey || press.altKey) return;
    if (press.target.matches("#filter")) return;
    if (press.key === " " && tabbing && press.target.matches("button, input, select, summary")) return;
    press.preventDefault();
    action(press);
  });
}

start(JSON.parse(byId("data").textContent));

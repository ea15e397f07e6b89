/** Inside a review page, a report shows only its movie, and obeys that page's keys. */
function embed(player, stage) {
  document.body.classList.add("embedded");
  // Files have no origin to address a message to. Only frames, keys and names are sent.
  const tell = (message) => parent.postMessage(message, "*");
  let turn = null;
  player.addEventListener("frame", () => tell({ frame: player.frame, turn }));
  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    turn = data.turn ?? turn;
    if (data.toggle) player.toggle();
    else if (Number.isFinite(data.seek)) player.step(data.seek - player.frame);
  });
  byId("stage").onclick = (click) => {
    const object = stage?.objectAt(click, player.frame);
    if (object !== undefined) tell({ object });
  };
  // A control that the keyboard has reached keeps its own keys; one that was clicked does not.
  let clicked = false;
  addEventListener("pointerdown", () => (clicked = true));
  addEventListener("keyup", ({ key }) => key === "Tab" && (clicked = false));
  addEventListener("keydown", (press) => {
    if (press.key === "Tab" || press.ctrlKey || press.metaKey || press.altKey) return;
    const own = press.target.matches("select") || [" ", "Enter"].includes(press.key);
    if (!clicked && own && press.target.matches("button, select, [type=checkbox]")) return;
    press.preventDefault();
    tell({ key: press.key, shiftKey: press.shiftKey, repeat: press.repeat });
  });
  tell({ ready: true });
}

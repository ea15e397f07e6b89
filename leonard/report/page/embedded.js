/** Inside a review page, a report shows only its movie, and obeys that page's keys. */
function embed(player) {
  document.body.classList.add("embedded");
  // Files have no origin to address a message to. Only frame numbers and keys are sent.
  const tell = (message) => parent.postMessage(message, "*");
  let turn = null;
  player.addEventListener("frame", () => tell({ frame: player.frame, turn }));
  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    turn = data.turn ?? turn;
    if (data.toggle) player.toggle();
    else if (Number.isFinite(data.seek)) player.step(data.seek - player.frame);
  });
  addEventListener("keydown", (press) => {
    if (press.key === "Tab" || press.ctrlKey || press.metaKey || press.altKey) return;
    press.preventDefault();
    tell({ key: press.key, shiftKey: press.shiftKey });
  });
  tell({ ready: true });
}

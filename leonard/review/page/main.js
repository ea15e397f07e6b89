function start(data) {
  const corrections = new Corrections(data);
  const editor = new Editor(data, corrections);
  const list = new List(data, corrections);
  list.addEventListener("choice", () => editor.open(list.chosen));
  list.arrange();

  const acceptAll = () => {
    corrections.accept(editor.row);
    list.move(1);
  };
  const undo = () => {
    const row = corrections.undo();
    if (row) list.choose(row);
  };
  const buttons = [
    ["Enter", "Accept all, and go on", acceptAll],
    ["A", "Accept", () => editor.accept()],
    ["D", "Delete", () => editor.remove()],
    ["[", "Start here", () => editor.retime("start")],
    ["]", "End here", () => editor.retime("end")],
    ["E", "Edit", () => editor.reword()],
    ["I", "Add", () => editor.add()],
    ["U", "Undo", undo],
    ["R", "Reset", () => corrections.set(editor.row)],
  ];
  for (const [key, text, click] of buttons) {
    byId("actions").append(html("button", { type: "button", click }, html("kbd", {}, key), ` ${text}`));
  }
  byId("save").onclick = () => corrections.save();

  const stride = ({ shiftKey }) => (shiftKey ? Math.max(1, Math.round(editor.row.fps)) : 1);
  const anywhere = new Map([
    ["arrowup", () => list.move(-1)],
    ["arrowdown", () => list.move(1)],
    ["/", () => byId("search").focus()],
    ["s", () => corrections.save()],
    ["u", undo],
  ]);
  const onAnInput = new Map([
    ...buttons.map(([key, , action]) => [key.toLowerCase(), action]),
    ["delete", () => editor.remove()],
    ["p", () => editor.move(-1)],
    ["n", () => editor.move(1)],
    ["arrowleft", (press) => editor.seek(editor.frame - stride(press))],
    ["arrowright", (press) => editor.seek(editor.frame + stride(press))],
    [" ", () => editor.toggle()],
    ["o", () => byId("report").click()],
  ]);
  const actionOf = (key) => anywhere.get(key) ?? (editor.row?.report && onAnInput.get(key));
  listenToKeys(actionOf);
  addEventListener("message", ({ source, data: message }) => {
    if (!source || source !== byId("viewer").firstChild?.contentWindow) return;
    if (message.key) actionOf(message.key.toLowerCase())?.(message);
    else editor.hear(message);
  });
}

function listenToKeys(actionOf) {
  // Keys belong to a control that the keyboard has reached, but not to one that was clicked.
  let tabbing = false;
  addEventListener("pointerdown", () => (tabbing = false));
  addEventListener("keydown", (press) => {
    const { key, target } = press;
    if (byId("dialog").open) return;
    tabbing ||= key === "Tab";
    if (key === "Escape" || (key === "Enter" && target.id === "search")) return target.blur();
    // Some keyboards type a bracket with Alt, or with AltGr, which Windows reports as Ctrl and Alt.
    const typed = "[]".includes(key) && press.altKey;
    if (target.id === "search" || (!typed && (press.ctrlKey || press.metaKey || press.altKey))) return;
    if (tabbing && (target.matches("select") || ([" ", "Enter"].includes(key) && target.matches("a, button, input")))) return;
    const action = actionOf(key.toLowerCase());
    if (!action) return;
    press.preventDefault();
    action(press);
  });
}

start(JSON.parse(byId("data").textContent));

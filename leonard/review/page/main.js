function start(data) {
  const verbs = new Verbs(data.verbs);
  const corrections = new Corrections(data, verbs);
  const labels = new LabelsFile(data, verbs, corrections);
  const editor = new Editor(data, verbs, corrections);
  const list = new List(data, verbs, corrections);
  list.addEventListener("choice", () => editor.open(list.chosen));
  list.arrange();

  const acceptAll = () => {
    corrections.check(editor.row);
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
    ["E", "Edit", () => editor.edit()],
    ["I", "Add", () => editor.add()],
    ["U", "Undo", undo],
    ["R", "Reset", () => corrections.set(editor.row)],
  ];
  for (const [key, text, action] of buttons) {
    // The second click of a double click would act on the next event, or the next input.
    const click = ({ detail }) => (detail < 2 || action === undo) && action();
    byId("actions").append(html("button", { type: "button", click }, html("kbd", {}, key), ` ${text}`));
  }
  byId("save").onclick = () => labels.save();
  byId("load").onclick = () => byId("load-file").click();
  byId("load-file").onchange = async ({ target }) => {
    const [file] = target.files;
    byId("warnings").replaceChildren();
    try {
      byId("warnings").append(html("p", { class: "note" }, labels.load(await file.text())));
    } catch ({ message }) {
      warn(`${file.name} was not loaded: ${message}`);
    }
    target.value = "";
  };

  const stride = ({ shiftKey }) => (shiftKey ? Math.max(1, Math.round(editor.row.fps)) : 1);
  const anywhere = new Map([
    ["arrowup", () => list.move(-1)],
    ["arrowdown", () => list.move(1)],
    ["/", () => byId("search").focus()],
    ["s", () => labels.save()],
    ["u", undo],
  ]);
  const playing = [
    ["arrowleft", (press) => editor.seek(editor.frame - stride(press))],
    ["arrowright", (press) => editor.seek(editor.frame + stride(press))],
    [" ", () => editor.toggle()],
  ];
  const inTheForm = new Map([...playing, ["escape", () => editor.form.close()]]);
  const onAnInput = new Map([
    ...buttons.map(([key, , action]) => [key.toLowerCase(), action]),
    ["delete", () => editor.remove()],
    ["p", () => editor.move(-1)],
    ["n", () => editor.move(1)],
    ...playing,
    ["o", () => byId("report").click()],
  ]);
  const actionOf = ({ key, repeat }) => {
    const name = key.toLowerCase();
    if (editor.form.isOpen) return inTheForm.get(name);
    if (repeat && ["enter", "a", "d", "delete"].includes(name)) return () => {};
    return anywhere.get(name) ?? (editor.row?.report ? onAnInput.get(name) : undefined);
  };
  listenToKeys(actionOf);
  addEventListener("message", ({ source, data: message }) => {
    if (!source || source !== byId("viewer").firstChild?.contentWindow) return;
    if (message.key) actionOf(message)?.(message);
    else editor.hear(message);
  });
}

function listenToKeys(actionOf) {
  // Keys belong to a control that the keyboard has reached, but not to one that was clicked.
  let tabbing = false;
  addEventListener("pointerdown", () => (tabbing = false));
  addEventListener("keydown", (press) => {
    const { key, target } = press;
    if (target.closest("#form") && key !== "Escape") return;
    tabbing ||= key === "Tab";
    if (key === "Enter" && target.id === "search") return target.blur();
    if (key === "Escape") target.blur();
    // Some keyboards type a bracket with Alt, or with AltGr, which Windows reports as Ctrl and Alt.
    const typed = "[]".includes(key) && press.altKey;
    if (target.id === "search" || (!typed && (press.ctrlKey || press.metaKey || press.altKey))) return;
    if (tabbing && (target.matches("select") || ([" ", "Enter"].includes(key) && target.matches("a, button, input")))) return;
    const action = actionOf(press);
    if (!action) return;
    press.preventDefault();
    action(press);
  });
}

start(JSON.parse(byId("data").textContent));

// Correcting a sentence with the pointer or the keyboard. This comes after work.js.

/** The words selected, from `anchor` to `cursor` in either order, in one sentence. */
let selection = null;
/** Whether a press on a word has not been released yet. */
let isDragging = false;

const articleOf = (sentence) => byId(`sentence-${sentence.index}`);
const sentenceAt = (node) => sentences[node.closest?.(".sentence")?.dataset.index];
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

function button(action, ...children) {
  const made = element("button", "", ...children);
  made.type = "button";
  made.dataset.action = action;
  return made;
}

// ---- Drawing

/** The mode's chunks, and all that are or were on the path. A choice moves none of them. */
function choicesOf(sentence) {
  const { path } = workOf(sentence);
  const first = firstPath(sentence);
  const isIn = (chunks, chunk) => chunks.some((one) => same(one, chunk));
  const isOffered = (chunk) => chunk.modes.includes(view.mode) || isPlausible(chunk) || isIn(first, chunk);
  const offered = sentence.chunks.filter(isOffered).sort(
    (a, b) => isIn(first, b) - isIn(first, a) || b.probability - a.probability || a.start - b.start,
  );
  const added = path.filter((chunk) => !isIn(offered, chunk)).map(
    (chunk) => sentence.chunks.find((one) => same(one, chunk)) ?? markedChunk(sentence, chunk),
  );
  return [...offered, ...added].map((chunk) => ({
    ...chunk,
    isBest: isIn(path, chunk),
    isChosen: path.some((one) => one.isChosen && same(one, chunk)),
    isDropped: !isIn(path, chunk) && (
      stateOf(sentence) === "accepted" || path.some((one) => one.isChosen && overlap(one, chunk))
    ),
  }));
}

function markedChunk(sentence, chunk) {
  const start = sentence.ends.findIndex((end) => end > chunk.from);
  const end = sentence.starts.findLastIndex((first) => first < chunk.to) + 1;
  return { ...bare(chunk), start, end, label: data.labels.indexOf(chunk.name), probability: -1, percent: -1, isMarked: true };
}

function makeChoice(drawn, bar) {
  drawn.type = "button";
  drawn.chunk = bar;
  drawn.dataset.action = "choose";
  drawn.setAttribute("aria-pressed", bar.isBest);
  drawn.setAttribute("aria-label", drawn.title);
  drawn.classList.toggle("chosen", bar.isChosen);
  drawn.classList.toggle("dropped", bar.isDropped);
}

function toolsOf(sentence) {
  if (sentence.omitted) {
    return element("p", "tools", "This sentence is too long to be drawn whole, so it cannot be corrected here.");
  }
  const state = stateOf(sentence);
  const accept = state === "accepted" ? button("reopen", "Reopen") : button("accept", "Accept");
  const labels = data.labels.map((name, number) => {
    const made = button("mark", ...(number < 9 ? [element("kbd", "", number + 1), " "] : []), name);
    made.value = name;
    made.setAttribute("aria-label", `Mark as ${name}`);
    made.style.setProperty("--colour", data.colours[number]);
    return made;
  });
  const marking = element("span", "marking", ...labels, button("clear", element("kbd", "", 0), " no chunk"));
  const badge = element("span", "state", { accepted: "✓ Accepted", changed: "Changed, not accepted" }[state] ?? "");
  return element("div", "tools", accept, ...(state ? [button("reset", "Start again")] : []), badge, marking);
}

function refresh(sentence) {
  const old = articleOf(sentence);
  const focused = old?.contains(document.activeElement) && document.activeElement;
  old?.replaceWith(drawSentence(sentence));
  if (focused) {
    const bar = focused.chunk && barsIn(sentence).find((one) => same(one.chunk, focused.chunk));
    (bar || articleOf(sentence)).focus({ preventScroll: true });
  }
  drawProgress();
}

function barsIn(sentence) {
  return [...articleOf(sentence).querySelectorAll("button.bar")];
}

function drawProgress(news = "") {
  const count = (state) => sentences.filter((sentence) => stateOf(sentence) === state).length;
  const [accepted, changed] = [count("accepted"), count("changed")];
  const pending = changed ? `, ${changed} changed but not accepted` : "";
  byId("progress").textContent = `${counted(accepted, "sentence")} accepted${pending}. ${news}`.trim();
  byId("download").disabled = !accepted;
  byId("undo").disabled = !steps.length;
  byId("unsaved").hidden = !storage.hasFailed;
}

// ---- Selecting words

function selectedWords() {
  return [Math.min(selection.anchor, selection.cursor), Math.max(selection.anchor, selection.cursor)];
}

function selectedSpan(sentence) {
  if (selection?.sentence !== sentence) return null;
  const [first, last] = selectedWords();
  return { from: sentence.starts[first], to: sentence.ends[last] };
}

function select(next) {
  for (const old of list.querySelectorAll(".selected, .selecting")) old.classList.remove("selected", "selecting");
  selection = next;
  if (!selection) return;
  const article = articleOf(selection.sentence);
  const [first, last] = selectedWords();
  article.classList.add("selecting");
  for (const word of [...article.querySelectorAll(".word")].slice(first, last + 1)) word.classList.add("selected");
}

/** A second word ends the selection that a first one began, so that a finger can select too. */
function pressWord(sentence, word, isExtending) {
  const own = selection?.sentence === sentence ? selection : null;
  const isBegun = own?.isPressed && own.anchor === own.cursor;
  if (isBegun && own.anchor === word) return select(null);
  select({ sentence, anchor: own && (isBegun || isExtending) ? own.anchor : word, cursor: word, isPressed: true });
  isDragging = true;
}

function moveCursor(sentence, by, isExtending) {
  const own = selection?.sentence === sentence ? selection : null;
  const last = sentence.words.length - 1;
  const from = document.activeElement.chunk?.start ?? (by < 0 ? last : 0);
  const cursor = own ? Math.min(Math.max(own.cursor + by, 0), last) : from;
  select({ sentence, anchor: own && isExtending ? own.anchor : cursor, cursor });
  articleOf(sentence).focus({ preventScroll: true });
  articleOf(sentence).querySelectorAll(".word")[cursor].scrollIntoView({ block: "nearest" });
}

/** Go down or up the bars under the word at the cursor. */
function moveAmongBars(sentence, by) {
  const focused = document.activeElement;
  if (selection?.sentence !== sentence) moveCursor(sentence, 0, false);
  const top = (bar) => bar.getBoundingClientRect().top;
  const under = barsIn(sentence)
    .filter(({ chunk }) => chunk.start <= selection.cursor && selection.cursor < chunk.end)
    .sort((a, b) => top(a) - top(b));
  const place = under.includes(focused) ? under.indexOf(focused) + by : Math.min(by, 0);
  under.at(place % under.length)?.focus();
}

// ---- Acting

function change(sentence, work) {
  if (sentence.omitted) return;
  commit([[sentence, work]]);
  refresh(sentence);
  select(selection);
}

/** Make a sentence the one that keys act on, drawing as far as it. */
function goTo(sentence) {
  if (!matching.includes(sentence)) return;
  drawUpTo(Math.ceil((matching.indexOf(sentence) + 1) / PAGE) * PAGE);
  if (selection?.sentence !== sentence) select(null);
  articleOf(sentence).focus({ preventScroll: true });
  articleOf(sentence).scrollIntoView({ block: "nearest" });
}

/** Go to the first sentence left to do, after some sentence if any. */
function goOn(after) {
  const isLeft = (sentence) => stateOf(sentence) !== "accepted" && !sentence.omitted;
  goTo(matching.slice(matching.indexOf(after) + 1).find(isLeft));
}

function clear(sentence, span) {
  const work = span && withCleared(sentence, span);
  if (work) change(sentence, work);
}

function mark(sentence, name) {
  const span = selectedSpan(sentence);
  if (!span || !name) return;
  change(sentence, withChosen(sentence, { ...span, name }));
  select({ sentence, anchor: selection.cursor, cursor: selection.cursor });
}

function choose(sentence, chunk) {
  if (chunk.isChosen) clear(sentence, chunk);
  else change(sentence, withChosen(sentence, chunk));
}

function accept(sentence) {
  select(null);
  if (stateOf(sentence) !== "accepted") change(sentence, { ...workOf(sentence), isAccepted: true });
  goOn(sentence);
}

function takeBack() {
  const undone = undo();
  select(null);
  undone.forEach(refresh);
  if (undone.length !== 1) return;
  if (!matching.includes(undone[0])) showAny();
  goTo(undone[0]);
}

const ACTIONS = {
  choose: (sentence, pressed) => choose(sentence, pressed.chunk),
  mark: (sentence, pressed) => mark(sentence, pressed.value),
  clear: (sentence) => clear(sentence, selectedSpan(sentence)),
  accept,
  reopen: (sentence) => change(sentence, { ...workOf(sentence), isAccepted: false }),
  reset: (sentence) => change(sentence, null),
};

const KEYS = {
  arrowleft: (sentence, event) => moveCursor(sentence, -1, event.shiftKey),
  arrowright: (sentence, event) => moveCursor(sentence, 1, event.shiftKey),
  arrowdown: (sentence) => moveAmongBars(sentence, 1),
  arrowup: (sentence) => moveAmongBars(sentence, -1),
  delete: (sentence, event) => clear(sentence, event.target.chunk ?? selectedSpan(sentence)),
  backspace: (sentence, event) => KEYS.delete(sentence, event),
  escape: () => select(null),
  a: accept,
  n: (sentence) => goTo(matching[matching.indexOf(sentence) + 1]),
  p: (sentence) => goTo(matching[matching.indexOf(sentence) - 1]),
};

function onClick(event) {
  const pressed = event.target.closest("[data-action]");
  if (!pressed) return;
  const sentence = sentenceAt(pressed);
  const isByPointer = event.detail > 0;
  // The second half of a double click would remove the chunk that the first chose.
  if (event.detail > 1) return;
  if (isByPointer) articleOf(sentence).focus({ preventScroll: true });
  ACTIONS[pressed.dataset.action](sentence, pressed);
  if (isByPointer) select(null);
}

/** Digits go by their place on the keyboard, since a French one types them only with Shift. */
function onKey(event) {
  if (!view.isCorrecting || event.altKey || event.target.matches("input[type=search], select")) return;
  const key = event.key.toLowerCase();
  // A key that is held down must not accept sentences unseen.
  if (event.repeat && ["a", "enter"].includes(key)) return;
  const sentence = sentenceAt(event.target);
  const digit = event.code.match(/^Digit(\d)$/)?.[1] ?? key.match(/^\d$/)?.[0];
  if (key === "z" && !event.shiftKey) takeBack();
  else if (event.ctrlKey || event.metaKey) return;
  else if (!sentence && key === "n") goOn();
  else if (!sentence) return;
  else if (digit === "0") KEYS.delete(sentence, event);
  else if (digit) mark(sentence, data.labels[digit - 1]);
  else if (key === "enter" && !event.target.matches("button")) accept(sentence);
  else if (Object.hasOwn(KEYS, key)) KEYS[key](sentence, event);
  else return;
  event.preventDefault();
}

// ---- The file

function download() {
  const link = element("a");
  link.href = URL.createObjectURL(new Blob(acceptedLines(), { type: "application/jsonl" }));
  link.download = "corrections.jsonl";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function load(file) {
  try {
    const { changes, absent } = changesFrom(await file.text());
    if (changes.length) commit(changes);
    redrawInPlace();
    const others = absent ? ` Not on this page, and left out: ${absent}.` : "";
    drawProgress(`Loaded ${counted(changes.length, "sentence")}.${others}`);
  } catch (error) {
    drawProgress(`Nothing was loaded from ${file.name}: ${error.message}. Give a file that this page downloaded.`);
  }
}

function listenToCorrections() {
  const wordAt = ({ target }) => view.isCorrecting && target.matches(".word") && sentenceAt(target);
  list.addEventListener("click", onClick);
  list.addEventListener("pointerdown", (event) => {
    if (wordAt(event) && event.button === 0) pressWord(wordAt(event), Number(event.target.dataset.word), event.shiftKey);
  });
  list.addEventListener("pointerover", (event) => {
    if (isDragging && wordAt(event) === selection?.sentence) select({ ...selection, cursor: Number(event.target.dataset.word) });
  });
  for (const ending of ["pointerup", "pointercancel"]) addEventListener(ending, () => { isDragging = false; });
  addEventListener("keydown", onKey);
  addEventListener("storage", ({ key }) => {
    const sentence = key?.startsWith(PREFIX) && sentences[key.slice(PREFIX.length)];
    if (!sentence) return;
    recall(sentence);
    refresh(sentence);
  });
  addEventListener("beforeunload", (event) => storage.hasFailed && event.preventDefault());
  byId("undo").addEventListener("click", takeBack);
  byId("download").addEventListener("click", download);
  byId("load").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", async ({ target }) => {
    if (target.files.length) await load(target.files[0]);
    target.value = "";
  });
}

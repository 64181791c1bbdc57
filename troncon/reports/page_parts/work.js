// The user's corrections: what they are, where they are kept, and their file. This draws nothing.
//
// A sentence's work is { path, removed, isAccepted }, and is replaced, never changed. Its chunks
// are { from, to, name, isChosen }: code points and a label's name, which outlast any one lattice.

const UNDO_STEPS = 200;
const PREFIX = `troncon:1:${data.identity}:`;
const saved = new Map();
const storage = { hasFailed: false };
let steps = stored("sessionStorage", "undo") ?? [];

const overlap = (a, b) => a.from < b.to && b.from < a.to;
const same = (a, b) => a.from === b.from && a.to === b.to && a.name === b.name;
const bare = ({ from, to, name }) => ({ from, to, name });

// ---- Keeping it

/** A browser may refuse storage, even to be named. The work then lasts as long as the page. */
function stored(area, key) {
  try {
    return JSON.parse(window[area].getItem(PREFIX + key));
  } catch {
    return null;
  }
}

function store(area, key, value) {
  try {
    if (value) window[area].setItem(PREFIX + key, JSON.stringify(value));
    else window[area].removeItem(PREFIX + key);
    return true;
  } catch {
    return false;
  }
}

function recall(sentence) {
  const work = stored("localStorage", sentence.index);
  if (work) saved.set(sentence, work);
  else saved.delete(sentence);
}

/** Each sentence has its own key, so that two tabs of one page do not overwrite each other. */
function keep(sentence, work) {
  if (work) saved.set(sentence, work);
  else saved.delete(sentence);
  if (!store("localStorage", sentence.index, work)) storage.hasFailed = true;
}

/** Give some sentences their new work, or null for none, as one step to undo. */
function commit(changes) {
  const step = changes.map(([sentence]) => [sentence.index, saved.get(sentence) ?? null]);
  steps = [...steps, step].slice(-UNDO_STEPS);
  store("sessionStorage", "undo", steps);
  for (const [sentence, work] of changes) keep(sentence, work);
}

/** Take back the last step, and return its sentences. */
function undo() {
  const step = steps.pop() ?? [];
  store("sessionStorage", "undo", steps);
  for (const [index, work] of step) keep(sentences[index], work);
  return step.map(([index]) => sentences[index]);
}

// ---- Changing it

function workOf(sentence) {
  return saved.get(sentence) ?? { path: firstPath(sentence), removed: [], isAccepted: false };
}

function stateOf(sentence) {
  if (!saved.has(sentence)) return "";
  return saved.get(sentence).isAccepted ? "accepted" : "changed";
}

/** The gold, or else the best path. With no model, the longest matches. */
function firstPath(sentence) {
  const mode = data.modes.includes("best") ? "best" : "longest";
  const isIn = (chunk) => (data.hasGold ? chunk.isGold : chunk.modes.includes(mode));
  return extended([], sentence.chunks.filter(isIn));
}

/** A path with each of some chunks for which it still has room. */
function extended(path, chunks) {
  const add = (own, chunk) => (own.some((one) => overlap(one, chunk)) ? own : [...own, bare(chunk)]);
  return chunks.reduce(add, path);
}

function isPlausible(chunk) {
  return chunk.modes.includes("optimal") || chunk.probability >= 0.01;
}

/** Drop the rivals of a chunk. The words that they leave get the likeliest chunks that fit. */
function withChosen(sentence, chunk) {
  const { path, removed } = workOf(sentence);
  const dropped = path.filter((one) => overlap(one, chunk));
  const kept = [...path.filter((one) => !dropped.includes(one)), { ...bare(chunk), isChosen: true }];
  const fillers = sentence.chunks
    .filter((one) => isPlausible(one) && dropped.some((rival) => overlap(one, rival)))
    .filter((one) => !removed.some((other) => same(one, other)))
    .sort((a, b) => b.probability - a.probability || (b.to - b.from) - (a.to - a.from));
  return {
    path: extended(kept, fillers),
    removed: removed.filter((one) => !same(one, chunk)),
    isAccepted: false,
  };
}

/** Leave a span outside every chunk. Null if it is already. */
function withCleared(sentence, span) {
  const { path, removed } = workOf(sentence);
  const dropped = path.filter((one) => overlap(one, span));
  if (!dropped.length) return null;
  return {
    path: path.filter((one) => !dropped.includes(one)),
    removed: [...removed, ...dropped.map(bare)],
    isAccepted: false,
  };
}

// ---- Its file

/** The accepted sentences in the order of the text, as `jsonl`. */
function acceptedLines() {
  return sentences.filter((sentence) => stateOf(sentence) === "accepted").map((sentence) => {
    const points = [...sentence.text];
    const chunks = [...workOf(sentence).path].sort((a, b) => a.from - b.from).map(
      ({ from, to, name }) => ({ start: from, end: to, label: name, text: points.slice(from, to).join("") }),
    );
    const place = { source: sentence.source || undefined, sentence: sentence.number };
    // JSON allows these three as they are, but many readers of lines would break there.
    const escaped = (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return `${JSON.stringify({ text: sentence.text, ...place, chunks }).replace(/[\x85\u2028\u2029]/g, escaped)}\n`;
  });
}

/** The changes that accept a file's sentences here, and how many of them are not on this page. */
function changesFrom(jsonl) {
  const changes = new Map();
  let absent = 0;
  jsonl.split("\n").forEach((line, number) => {
    if (!line.trim()) return;
    const { record, path } = parsedLine(line, number + 1);
    const copies = sentences.filter((sentence) => sentence.text === record.text);
    const isThere = (one) => one.number === record.sentence && one.source === (record.source ?? "");
    const sentence = copies.find(isThere) ?? copies.find((one) => !changes.has(one)) ?? copies[0];
    if (sentence) changes.set(sentence, { path, removed: [], isAccepted: true });
    else absent++;
  });
  return { changes: [...changes], absent };
}

function parsedLine(line, number) {
  const refuse = (problem) => { throw new Error(`line ${number} ${problem}`); };
  let record, path;
  try {
    record = JSON.parse(line);
    path = record.chunks.map(({ start, end, label }) => ({ from: start, to: end, name: label }));
  } catch {
    refuse("is not a sentence in jsonl");
  }
  if (typeof record.text !== "string") refuse("has no text");
  const points = [...record.text];
  for (const { from, to, name } of path) {
    if (!data.labels.includes(name)) refuse(`has the label ${name}, which this page lacks`);
    const isInside = [from, to].every(Number.isInteger) && from >= 0 && from < to && to <= points.length;
    if (!isInside || !points.slice(from, to).join("").trim()) refuse("has a chunk outside its words");
  }
  if (extended([], path).length < path.length) refuse("has chunks that overlap");
  return { record, path };
}

// Draws the sample. Text only ever enters the page as text nodes and attribute values.

const PAGE = 20;
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const list = byId("sentences");
const ruler = document.createElement("canvas").getContext("2d");

const sentences = data.sentences.map((sentence, index) => ({
  ...sentence,
  index,
  folded: sentence.words.map(fold),
  chunks: sentence.chunks.map(([start, end, label, rule, modes, isGold, probability]) => ({
    ...{ start, end, label, rule, isGold, probability, percent: Math.round(100 * probability) },
    ...{ from: sentence.starts[start], to: sentence.ends[end - 1], name: data.labels[label] },
    modes: data.modes.filter((_, i) => modes >> i & 1),
  })),
}));
let view;
let matching = [];

function element(name, className, ...children) {
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// ---- What to show

/** A text without its case, its accents and the shape of its apostrophes. */
function fold(text) {
  const bare = text.toLowerCase().normalize("NFKD").replace(/[\p{M}\p{Cf}]/gu, "");
  return bare.replace(/[’ʼ]/g, "'").replaceAll("œ", "oe").replaceAll("æ", "ae");
}

function searchPattern(query) {
  const [, quoted] = query.match(/^["«“](.+)["»”]$/) ?? [];
  const text = fold(quoted ?? query).trim().replace(/\s+/g, " ");
  const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const edge = quoted ? String.raw`(?:(?<![\p{L}\p{N}])|(?![\p{L}\p{N}]))` : "";
  return text ? new RegExp(edge + literal + edge, "gu") : null;
}

function readControls() {
  const chosen = (id) => (byId(id).value === "" ? null : Number(byId(id).value));
  return {
    mode: document.querySelector("#modes :checked").value,
    pattern: searchPattern(byId("search").value.trim()),
    kind: chosen("kind"),
    label: chosen("label"),
    fault: byId("fault").value,
    hasRules: byId("rules").checked,
    isCorrecting: byId("correct").ariaPressed === "true",
    isByDoubt: byId("order").value === "doubt",
    state: byId("state").value,
  };
}

/** The chunks to draw, in the order in which they take the upper lanes. */
function barsOf(sentence) {
  const bars = sentence.chunks.flatMap((chunk) => {
    const isKept = chunk.modes.includes(view.mode);
    if (!(isKept || chunk.isGold) || chunk.label !== (view.label ?? chunk.label)) return [];
    const fault = !isKept ? "missed" : data.hasGold && !chunk.isGold ? "wrong" : "";
    return [{ ...chunk, fault, isBest: isKept && chunk.modes.includes("best") }];
  });
  return bars.sort(
    (a, b) => b.isBest - a.isBest || b.percent - a.percent || a.start - b.start || b.end - a.end,
  );
}

/** The numbers of the words that the search finds. */
function wordsFound(sentence) {
  const owners = sentence.folded.flatMap((word, number) => Array(word.length).fill(number));
  const matches = [...sentence.folded.join("").matchAll(view.pattern)];
  return matches.flatMap((match) => owners.slice(match.index, match.index + match[0].length));
}

function wordsOfKind(sentence) {
  return sentence.ambiguities.flatMap(([kind, start, end]) => (
    kind === view.kind ? Array.from({ length: end - start }, (_, i) => start + i) : []
  ));
}

function passes(sentence) {
  if (view.isCorrecting && view.state && !view.state.split(" ").includes(stateOf(sentence) || "untouched")) return false;
  if (view.pattern && !wordsFound(sentence).length) return false;
  if (view.kind !== null && !wordsOfKind(sentence).length) return false;
  if (view.label === null && !view.fault) return true;
  return barsOf(sentence).some((bar) => !view.fault || bar.fault === view.fault);
}

// ---- Drawing

/** Whether a sentence is drawn to be corrected. One that is not drawn whole never is. */
function isOpen(sentence) {
  return view.isCorrecting && !sentence.omitted;
}

function captionOf(bar) {
  const probability = bar.percent ? (bar.percent / 100).toFixed(2) : "<0.01";
  const remark = bar.isMarked ? "marked" : bar.fault === "missed" ? "missed" : bar.percent < 0 ? "" : probability;
  const label = (bar.fault === "wrong" ? "× " : "") + data.labels[bar.label];
  return [label, remark, view.hasRules ? data.rules[bar.rule] : ""].filter(Boolean);
}

/** The width that each word will take, or a little more. */
function widthsOf(sentence, bars) {
  const style = getComputedStyle(document.documentElement);
  const measure = (text, size, family) => {
    ruler.font = `${size * parseFloat(style.fontSize)}px ${style.getPropertyValue(family)}`;
    return ruler.measureText(text).width;
  };
  const widths = sentence.words.map((word) => measure(word, 1.15, "--serif") + 8);
  for (const bar of bars) {
    const share = (measure(captionOf(bar).join(" "), 0.75, "--sans") + 16) / (bar.end - bar.start);
    for (let i = bar.start; i < bar.end; i++) widths[i] = Math.max(widths[i], share);
  }
  return widths;
}

/** Runs of words that no bar leaves. One too wide for a line is cut where fewest bars cross. */
function* zonesOf(sentence, bars) {
  const widths = widthsOf(sentence, bars);
  const crossing = (edge) => bars.filter((bar) => bar.start < edge && edge < bar.end).length;
  const room = list.clientWidth - 40;
  for (let first = 0; first < widths.length;) {
    let [last, cut, used] = [first + 1, first + 1, widths[first]];
    while (crossing(last) && used + widths[last] <= room) {
      used += widths[last++];
      if (used < room / 2 || crossing(last) <= crossing(cut)) cut = last;
    }
    yield [first, cut];
    first = cut;
  }
}

function drawBar(sentence, bar, first, last) {
  const [label, ...remarks] = captionOf(bar);
  const drawn = element(isOpen(sentence) ? "button" : "span", "bar", element("b", "", label));
  if (bar.start >= first) drawn.append(...remarks.map((remark) => ` ${remark}`));
  if (bar.fault) drawn.classList.add(bar.fault);
  drawn.classList.toggle("best", bar.isBest);
  drawn.classList.toggle("continuation", bar.start < first);
  drawn.classList.toggle("goes-on", bar.end > last);
  const columns = [Math.max(bar.start, first), Math.min(bar.end, last)];
  drawn.style.gridColumn = columns.map((column) => column - first + 1).join(" / ");
  drawn.style.setProperty("--colour", data.colours[bar.label]);
  const text = sentence.words.slice(bar.start, bar.end).join("").trim();
  const facts = [
    `[${data.labels[bar.label]} ${text}]`,
    bar.fault,
    bar.isBest && (isOpen(sentence) ? "kept" : "on the best path"),
    bar.percent >= 0 && `probability ${bar.percent}%`,
    data.rules[bar.rule] ? `rule ${data.rules[bar.rule]}` : "no rule matches it",
  ];
  drawn.title = facts.filter(Boolean).join(", ");
  if (isOpen(sentence)) makeChoice(drawn, bar);
  else drawn.setAttribute("role", "img");
  return drawn;
}

function headingOf(sentence) {
  const paths = sentence.paths[data.modes.indexOf(view.mode)];
  const omitted = `the last ${sentence.omitted.toLocaleString("en")} characters are not drawn`;
  const place = `${sentence.source && `${sentence.source}, `}sentence ${sentence.number}`;
  const facts = [place, paths === "1" ? "1 path" : `${paths} paths`];
  if (view.isByDoubt) facts.push(`doubt ${sentence.doubt.toFixed(1)}`);
  return element("h3", "", [...facts, ...(sentence.omitted ? [omitted] : [])].join(" · "));
}

function drawSentence(sentence) {
  const bars = isOpen(sentence) ? choicesOf(sentence) : barsOf(sentence);
  const marked = new Set([...wordsOfKind(sentence), ...(view.pattern ? wordsFound(sentence) : [])]);
  const lattice = element("div", "lattice");
  lattice.lang = "fr";
  for (const [first, last] of zonesOf(sentence, bars)) {
    const words = sentence.words.slice(first, last).map(
      (word, i) => element("span", marked.has(first + i) ? "word marked" : "word", word),
    );
    words.forEach((word, i) => { word.dataset.word = first + i; });
    const inside = bars.filter((bar) => bar.start < last && first < bar.end);
    const drawn = inside.map((bar) => drawBar(sentence, bar, first, last));
    lattice.append(element("div", "zone", ...words, ...drawn));
    if (inside.some((bar) => bar.end > last)) lattice.append(element("div", "break"));
  }
  const article = element("article", "sentence", headingOf(sentence), lattice);
  Object.assign(article, { id: `sentence-${sentence.index}`, tabIndex: -1 });
  article.dataset.index = sentence.index;
  if (view.isCorrecting) {
    article.dataset.state = stateOf(sentence);
    article.append(toolsOf(sentence));
  }
  return article;
}

/** Draw the sentences that match, from the first that is not drawn yet up to `count`. */
function drawUpTo(count) {
  const drawn = matching.slice(list.children.length, count).map(drawSentence);
  list.append(...drawn);
  const [shown, found, all] = [list.children, matching, sentences].map(
    (items) => items.length.toLocaleString("en"),
  );
  const isComplete = shown === found;
  const total = `${found} of ${all} sentence${all === "1" ? "" : "s"}`;
  byId("status").textContent = isComplete ? total : `${total}, the first ${shown} drawn`;
  byId("more").hidden = isComplete;
  return drawn;
}

function redraw(count) {
  view = readControls();
  matching = sentences.filter(passes);
  if (view.isByDoubt) matching.sort((a, b) => b.doubt - a.doubt);
  select(null);
  list.replaceChildren();
  drawUpTo(count);
}

// The page of terms. This comes after listing.js.

function contextsOf({ contexts, count }) {
  const table = element("table", "concordance", element("tbody", "", ...contexts.map(line)));
  fitMatches(table, contexts);
  const cell = element("td", "", table);
  if (contexts.length < count) {
    cell.append(element("p", "", `${contexts.length} of ${number(count)} occurrences, from all over the corpus.`));
  }
  cell.colSpan = [...document.querySelectorAll(".terms > thead th")].filter((th) => th.offsetWidth).length;
  return element("tr", "opened", cell);
}

function rowOf(term) {
  const button = element("button", "", term.term);
  button.type = "button";
  button.setAttribute("aria-expanded", "false");
  const name = element("th", "term", button);
  name.scope = "row";
  const row = element(
    "tr",
    "",
    element("td", "number rank", term.rank),
    name,
    element("td", "kind", term.kind),
    element("td", "number", term.score.toFixed(2)),
    element("td", "number", number(term.count)),
    element("td", "number documents", number(term.documents)),
    element("td", "forms", term.forms.join(", ")),
  );
  button.addEventListener("click", () => {
    const isOpen = button.getAttribute("aria-expanded") === "true";
    button.setAttribute("aria-expanded", String(!isOpen));
    if (isOpen) row.nextElementSibling.remove();
    else row.after(contextsOf(term));
  });
  return row;
}

data.forEach((term, place) => (term.rank = place + 1));
offer(byId("kind"), data.map(({ kind }) => kind).sort());

list({
  names: ["term", "terms"],
  keys: Object.fromEntries(
    ["rank", "term", "kind", "score", "count", "documents"].map((key) => [key, (term) => term[key]]),
  ),
  filter() {
    const text = folded(byId("filter").value.trim());
    const kind = byId("kind").value, length = byId("length").value, least = Number(byId("least").value);
    return (term) =>
      (!kind || term.kind === kind) &&
      (!length || term.term.includes(" ") === (length === "several")) &&
      term.count >= least &&
      (!text || (term.folded ??= folded([term.term, ...term.forms].join("\n"))).includes(text));
  },
  draw: rowOf,
});

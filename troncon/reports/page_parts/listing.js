// What the pages of terms and of matches share. Text reaches the page only as text nodes.

const PAGE = 200;
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const french = new Intl.Collator("fr", { sensitivity: "base", numeric: true });
const number = (n) => n.toLocaleString("en");

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// For filters, which heed neither case nor accents.
function folded(text) {
  const bare = text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
  return bare.replaceAll("’", "'").replaceAll("œ", "oe").replaceAll("æ", "ae");
}

function offer(select, values) {
  for (const value of new Set(values)) if (value) select.append(new Option(value, value));
  select.parentElement.hidden = select.options.length < 3;
}

// A row of a concordance. A click shows its contexts whole.
function line({ place, source, left, match, right }) {
  const where = element("td", "place", place);
  where.title = source ? `${source}\n${place}` : place;
  const cells = [
    element("td", "left", element("bdi", "", left)),
    element("td", "match", element("mark", "", match)),
    element("td", "right", right),
  ];
  cells[0].firstChild.dir = "ltr";
  const row = element("tr", "", where, ...cells);
  row.addEventListener("click", () => getSelection().isCollapsed && row.classList.toggle("whole"));
  return row;
}

// The column of matches is as wide as most of them need.
function fitMatches(table, matches) {
  const lengths = matches.map(({ match }) => match.length).sort((a, b) => a - b);
  const usual = lengths[Math.floor(lengths.length * 0.9)] ?? 0;
  table.style.setProperty("--match", `${Math.min(40, Math.max(8, usual + 2))}ch`);
}

// Sorts, filters and pages the data. `keys` gives each sortable column its text or number.
function list({ names: [one, several], keys, filter, draw }) {
  let sorted = data, kept = data;

  function showMore() {
    const shown = byId("rows").querySelectorAll(":scope > :not(.opened)").length;
    byId("rows").append(...kept.slice(shown, shown + PAGE).map(draw));
    byId("more").hidden = shown + PAGE >= kept.length;
  }

  function refresh() {
    kept = sorted.filter(filter());
    const all = `${number(data.length)} ${data.length === 1 ? one : several}`;
    byId("status").textContent = kept.length < data.length ? `${number(kept.length)} of ${all}` : all;
    byId("rows").replaceChildren();
    showMore();
  }

  function sortBy(header) {
    const reversed = { ascending: "descending", descending: "ascending" };
    const order = reversed[header.getAttribute("aria-sort")] ?? header.dataset.first ?? "ascending";
    document.querySelector("[aria-sort]").removeAttribute("aria-sort");
    header.setAttribute("aria-sort", order);
    const sign = order === "ascending" ? 1 : -1;
    const compare = (a, b) => (typeof a === "string" ? french.compare(a, b) : a - b);
    const keyed = data.map((row, place) => [keys[header.dataset.sort](row, place), row]);
    sorted = keyed.sort(([a], [b]) => sign * compare(a, b)).map(([, row]) => row);
    refresh();
  }

  for (const header of document.querySelectorAll("[data-sort]")) {
    header.addEventListener("click", () => sortBy(header));
  }
  byId("controls").addEventListener("input", refresh);
  byId("controls").addEventListener("submit", (event) => event.preventDefault());
  byId("more").addEventListener("click", showMore);
  refresh();
}

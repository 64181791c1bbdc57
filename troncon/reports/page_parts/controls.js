// The controls above the lattices. This comes last, and starts the page.

function fillControls() {
  for (const mode of data.modes) {
    const radio = element("input");
    Object.assign(radio, { type: "radio", name: "mode", value: mode, checked: mode === data.mode });
    byId("modes").append(element("label", "", radio, element("span", "", mode)));
  }
  byId("kind").append(...data.kinds.map((name, number) => new Option(name, number)));
  byId("label").append(...data.labels.map((name, number) => new Option(name, number)));
  const has = { gold: data.hasGold, best: data.modes.includes("best") };
  for (const part of document.querySelectorAll("[data-needs]")) part.hidden = !has[part.dataset.needs];
}

function clearFilters() {
  for (const id of ["search", "kind", "label", "fault", "state"]) byId(id).value = "";
}

function showAny() {
  clearFilters();
  redraw(PAGE);
}

/** Correcting starts at the most doubtful sentence that is left, and goes on after a reload. */
function setCorrecting(isOn) {
  byId("correct").ariaPressed = String(isOn);
  document.body.classList.toggle("correcting", isOn);
  store("sessionStorage", "correcting", isOn);
  if (!isOn) return redrawInPlace();
  byId("order").value = "doubt";
  redraw(PAGE);
  byId("lattices").scrollIntoView();
  goOn();
}

function showKind(kind) {
  clearFilters();
  byId("kind").value = kind;
  document.querySelector("#modes [value=optimal]").checked = true;
  redraw(PAGE);
  byId("kind").focus({ preventScroll: true });
  byId("lattices").scrollIntoView();
}

/** Redraw as many sentences as there are, and keep the reader's place among them. */
function redrawInPlace() {
  const top = Math.max(byId("desk").getBoundingClientRect().bottom, 0);
  const place = [...list.children].findIndex((one) => one.getBoundingClientRect().bottom > top);
  const before = list.children[place]?.getBoundingClientRect().top;
  redraw(Math.max(list.children.length, PAGE));
  if (list.children[place]) scrollBy(0, list.children[place].getBoundingClientRect().top - before);
}

function filter() {
  const isBelow = list.getBoundingClientRect().top < 0;
  redraw(PAGE);
  if (isBelow) byId("lattices").scrollIntoView();
}

fillControls();
sentences.forEach(recall);
drawProgress();
listenToCorrections();
if (stored("sessionStorage", "correcting")) {
  history.scrollRestoration = "manual";
  setCorrecting(true);
} else redraw(PAGE);
byId("correct").addEventListener("click", () => setCorrecting(!view.isCorrecting));
byId("to-correct").addEventListener("click", (event) => {
  event.preventDefault();
  setCorrecting(true);
});
byId("state").addEventListener("input", filter);
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("controls").addEventListener("input", ({ target }) => (
  target.name === "mode" || target.id === "rules" ? redrawInPlace() : filter()
));
byId("more").addEventListener("click", () => drawUpTo(list.children.length + PAGE)[0].focus());
for (const button of document.querySelectorAll("[data-kind]")) {
  button.addEventListener("click", () => showKind(button.dataset.kind));
}
let width = list.clientWidth;
addEventListener("resize", () => {
  if (width !== list.clientWidth) redrawInPlace();
  width = list.clientWidth;
});

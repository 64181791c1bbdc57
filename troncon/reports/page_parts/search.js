// The page of matches. This comes after listing.js.

const wordsOf = (text) => text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

offer(byId("source"), data.map(({ source }) => source));
fitMatches(document.querySelector("table"), data);

list({
  names: ["match", "matches"],
  keys: {
    place: (_, place) => place,
    // As in any concordance, the word next to the match counts first.
    left: ({ left }) => wordsOf(left).slice(-6).reverse().join(" "),
    match: ({ match }) => match,
    right: ({ right }) => wordsOf(right).slice(0, 6).join(" "),
    probability: ({ probability }) => probability ?? 0,
  },
  filter() {
    const text = folded(byId("filter").value.trim());
    const source = byId("source").value, least = Number(byId("least").value);
    return (row) =>
      (!source || row.source === source) &&
      (row.probability ?? 1) >= least &&
      (!text || (row.folded ??= folded(row.left + row.match + row.right)).includes(text));
  },
  draw(match) {
    const row = line(match);
    row.append(element("td", "number", match.probability?.toFixed(2) ?? ""));
    return row;
  },
});

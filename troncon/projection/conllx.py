"""Dependency trees with the French Treebank's tags, from Talismane, MaltParser, Bonsai or Mate."""

import re
from collections.abc import Iterator, Sequence

from troncon.documents.tokens import join_forms
from troncon.files.conllu import BOM, COLUMNS, Row, Tree, parse_pairs
from troncon.formats import Opened, tagsets
from troncon.formats.escaping import unescape_brackets
from troncon.projection import ftb, ud
from troncon.projection.words import ForeignSentence

_ROW = re.compile(r"\d+\t")
_FEWEST_COLUMNS, _CONLL_2009_COLUMNS = 5, 14
_PHRASES = {
    **dict.fromkeys(("N", "NC", "NPP", "ET", "PRO", "PROREL", "PROWH"), "NP"),
    **dict.fromkeys(("V", "VS", "VIMP", "VINF", "VPP", "VPR"), "VN"),
    **dict.fromkeys(("P", "P+D", "P+PRO"), "PP"),
    **dict.fromkeys(("A", "ADJ", "ADJWH"), "AP"),
    **dict.fromkeys(("ADV", "ADVWH"), "ADP"),
    "CC": "COORD",
}
#: For each phrase, the tags of the dependents that are inside it if they come before its head.
_INSIDE = {
    "NP": ("D", "DET", "DETWH", "A", "ADJ", "ADJWH", "PREF"),
    "VN": ("CL", "CLS", "CLO", "CLR"),
    "AP": ("ADV", "PREF"),
    "ADP": ("ADV",),
}
#: The same, if they come just after it.
_TRAILING = {"NP": ("A", "ADJ", "NPP"), "VN": _INSIDE["VN"]}


def is_conllx(head: str) -> bool:
    """Whether the start of a file has CoNLL's columns, with the treebank's tags and not UD's."""
    lines = [line.strip() for line in head.splitlines()[:500]]
    lines = [line for line in lines if line.strip(BOM) and not line.lstrip(BOM).startswith("#")]
    rows = [_ten_columns(line).split("\t" if "\t" in line else None) for line in lines]
    rows = [cells for cells in rows if len(cells) == COLUMNS and cells[0].isdigit()]
    coarse, fine = ([cells[column].strip().upper() for cells in rows] for column in (3, 4))
    tags = list(map(_finer, coarse, fine))
    # A treebank may keep these tags in XPOS, beside those of UD.
    has_upos = tagsets.mostly(coarse, tagsets.UD) and not (tagsets.UD - ftb.TAGS).isdisjoint(coarse)
    has_own = not (ftb.TAGS - tagsets.UD).isdisjoint(tags) and not tagsets.UD.issuperset(coarse)
    return (
        2 * len(rows) > len(lines) and tagsets.mostly(tags, ftb.TAGS) and has_own and not has_upos
    )


def has_ten_columns(head: str) -> bool:
    return any(line.count("\t") == COLUMNS - 1 for line in head.splitlines()[:50])


def parse(opened: Opened) -> Iterator[ForeignSentence]:
    return map(_analysis, opened.trees(map(_ten_columns, opened.lines())))


def _ten_columns(line: str) -> str:
    """Taggers stop after FEATS, some parsers after DEPREL, and CoNLL 2009 doubles each column."""
    cells = line.rstrip().split("\t")
    if len(cells) == COLUMNS or len(cells) < _FEWEST_COLUMNS or not _ROW.match(line.lstrip(BOM)):
        return line
    has_seventh_head = len(cells) > 7 and cells[6].isdigit()
    if len(cells) >= _CONLL_2009_COLUMNS and not has_seventh_head:
        pairs = zip(cells[2:12:2], cells[3:12:2], strict=True)
        lemma, tag, *others = (given if found == "_" else found for given, found in pairs)
        cells = [*cells[:2], lemma, tag, tag, *others]
    return "\t".join([*cells[:8], *"_" * COLUMNS][:COLUMNS])


def _finer(coarse: str, fine: str) -> str:
    return fine if fine in ftb.TAGS or coarse == "_" else coarse


def _analysis(tree: Tree) -> ForeignSentence:
    rows, heads = ud.words_of(tree)
    tags = [_tag(row) for row in rows]
    is_compound = [False] * len(rows)
    for at, (row, head) in enumerate(zip(rows, heads, strict=True)):
        if row.deprel.lower() == "dep_cpd" and 0 <= head < at:
            whole = parse_pairs(rows[head].feats).get("mwehead", "").removesuffix("+")
            if whole in ftb.FIXED:
                tags[at], tags[head], is_compound[at] = whole, whole, True
    owners = _phrase_heads(rows, tags, heads, is_compound)
    governors = set(heads)
    words = []
    for at, owner in enumerate(owners):
        # A participle with no dependent that modifies a word is an adjective.
        is_adjective = (
            tags[owner] == "VPP" and rows[owner].deprel == "mod" and owner not in governors
        )
        phrase = "AP" if is_adjective else _PHRASES.get(tags[owner], "O")
        opens = at == 0 or owners[at - 1] != owner
        words.append(ftb.flat_word(tags[at], phrase, opens=opens, compound=is_compound[at]))
    if "text" in tree.metadata or any("SpaceAfter=" in row.misc for row in rows):
        return ftb.analysis(tree.text, [(row.start, row.end) for row in rows], words)
    return ftb.analysis(*join_forms(unescape_brackets(row.form) for row in rows), words)


def _tag(row: Row) -> str:
    """The treebank's first tag set leaves the mood, and the kind of a noun, to FEATS."""
    tag = _finer(row.upos.upper(), row.xpos.upper())
    if tag not in ("V", "N"):
        return tag
    features = parse_pairs(row.feats)
    mood, tense = features.get("m", ""), features.get("t", "")
    if tag == "N":
        return "NPP" if features.get("s") == "p" else tag
    if mood.startswith("part"):
        return "VPR" if tense == "pst" else "VPP"
    return (
        "VINF" if mood.startswith("inf") else {"W": "VINF", "K": "VPP", "G": "VPR"}.get(tense, tag)
    )


def _phrase_heads(
    rows: Sequence[Row], tags: Sequence[str], heads: Sequence[int], is_compound: Sequence[bool]
) -> list[int]:
    """For each word, the head of the smallest phrase that the treebank would put it in."""
    owners = list(range(len(rows)))
    for at in reversed(range(len(rows))):
        if (head := heads[at]) > at:
            is_auxiliary = rows[at].deprel.lower().startswith("aux")
            if is_auxiliary or tags[at] in _INSIDE.get(_PHRASES.get(tags[head], ""), ()):
                owners[at] = owners[head]
    for at, head in enumerate(heads):
        is_next = 0 <= head < at and owners[at - 1] == owners[head]
        trailing = _TRAILING.get(_PHRASES.get(tags[head], ""), ())
        if is_next and (is_compound[at] or tags[at] in trailing):
            owners[at] = owners[head]
    # Whatever stands between an auxiliary and its verb is inside the verbal nucleus.
    for at in range(1, len(rows)):
        if tags[at] == "ADV" and owners[at - 1] > at and _PHRASES.get(tags[owners[at - 1]]) == "VN":
            owners[at] = owners[at - 1]
    return owners

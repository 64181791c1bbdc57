"""Bracketed constituency trees with French Treebank labels: `(SENT (NP-SUJ (DET Le) …`."""

import re
from collections.abc import Iterator

from troncon.errors import error_at
from troncon.formats import Opened
from troncon.formats.escaping import unescape_brackets
from troncon.projection import ftb, phrases
from troncon.projection.phrases import MAX_DEPTH, Node
from troncon.projection.words import ForeignSentence

#: Some parsers leave a parenthesis of the text unescaped: (PONCT ().
BARE_SIGN = re.compile(r"\((?P<tag>PONCT|PUNCT?)[ \t]+(?P<sign>[()])\)", re.IGNORECASE)

_SKIPPED = "SENTENCE_SKIPPED_OR_UNPARSABLE"
_NO_PARSE = rf"\(\s*(?:(?i:ROOT|TOP|SENT|null)\s*)?(?:\(\s*\)\s*)?\)|{_SKIPPED}"
_FAILURES = re.compile(rf"(?:\s*+(?:#[^\r\n]*+|{_NO_PARSE}))*+\s*+")
_OPENING = re.compile(r"\(\s*(?:\(\s*)?[A-Za-z][^\s()]*\s*\(\s*@?[A-Za-z]")
_PIECE = re.compile(rf"{BARE_SIGN.pattern}|[()]|[^ \t()]+", re.IGNORECASE)
_ROOTS = ("", "ROOT", "TOP", "SENT", "NULL")
#: What parsers put over the words of a sentence that they could not parse.
_GIVEN_UP = ("NOPARSE", "FAIL", "FAILED", "X")
_NUMBERED = re.compile(r"([0-9]{1,6})=(.+)")
#: discbracket may also number the leaves, and list the words or a comment after a tab.
_WITH_WORDS = re.compile(r"(\([^\t]* [0-9]+(?:=[^\s()]+)?\)+)\t([^\t]*)(?:\t.*)?")


def is_tree(head: str) -> bool:
    skipped = _FAILURES.match(head)
    assert skipped  # every part is optional
    if skipped.end() < len(head):
        return bool(_OPENING.match(head, skipped.end()))
    return any(not line.lstrip().startswith("#") for line in head.splitlines() if line.strip())


def parse(opened: Opened) -> Iterator[ForeignSentence]:
    """A parse that failed is given too, and counted in a warning."""
    for tree in _trees(opened):
        _put_in_order(list(tree.words()))
        analysis = phrases.analysis(tree)
        if not next(tree.words(), None) or _has_given_up(tree):
            template = "{count} failed parse{s} gave no chunk and no vote, the first on line {line}"
            opened.remarks.count(template, tree.line)
            yield analysis._replace(is_failure=True)
        elif analysis.spans:
            yield analysis
    opened.remarks.report()


def _has_given_up(tree: Node) -> bool:
    while tree.name_and_function[0] in _ROOTS and len(tree.children) == 1:
        tree = tree.children[0]
    return tree.name_and_function[0] in _GIVEN_UP and bool(tree.children)


def _put_in_order(words: list[Node]) -> None:
    """In discbracket, where a phrase may have holes, each word has its place: `0=Le`."""
    numbered = [match for word in words if (match := _NUMBERED.fullmatch(word.form or ""))]
    places = sorted(int(match[1]) for match in numbered)
    if words and places in (list(range(len(words))), list(range(1, len(words) + 1))):
        for word, match in zip(words, numbered, strict=True):
            word.place, word.form = int(match[1]), match[2]


def _trees(opened: Opened) -> Iterator[Node]:
    path: list[Node] = []
    for line, piece in _pieces(opened):
        if piece == "(":
            if len(path) == MAX_DEPTH:
                cause = f"a tree over {MAX_DEPTH} levels deep: check that each ( has its )"
                raise error_at(opened.source, path[0].line, cause)
            path.append(Node(line))
        elif not path and piece == _SKIPPED:
            yield Node(line)
        elif not path:
            cause = f"{piece[:40]!r} is outside any tree: check that each ) has its ("
            raise error_at(opened.source, line, cause)
        elif piece == ")":
            node = _checked(path.pop(), opened.source)
            if path:
                path[-1].children.append(node)
            else:
                yield node
        elif path[-1].label is None and not path[-1].children:
            path[-1].label = piece
        else:
            form = unescape_brackets(piece).replace("\\/", "/").replace("\\*", "*")
            path[-1].form = form if path[-1].form is None else f"{path[-1].form} {form}"
    if path:
        raise error_at(opened.source, path[0].line, "this tree is never closed: add the missing )")


def _pieces(opened: Opened) -> Iterator[tuple[int, str]]:
    for number, line in opened.numbered_lines():
        line = _with_words(line) if "\t" in line else line
        for piece in () if line.startswith("#") else _PIECE.finditer(line):
            if sign := piece["sign"]:
                escaped = "-LRB-" if sign == "(" else "-RRB-"
                yield from ((number, part) for part in ("(", piece["tag"], escaped, ")"))
            elif piece[0].strip():
                yield number, piece[0]


def _with_words(line: str) -> str:
    """`(NP (D 0) (N 1))`, a tab and `Le chat` as `(NP (D 0=Le) (N 1=chat))`."""
    parts = _WITH_WORDS.fullmatch(line.strip())
    if not parts or parts[1].count("(") != parts[1].count(")"):
        return line
    words = parts[2].replace("(", "-LRB-").replace(")", "-RRB-").split()
    places = sorted(map(int, re.findall(r" ([0-9]{1,6})\)", parts[1])))
    if places == list(range(len(words))):
        return re.sub(r" ([0-9]{1,6})\)", lambda at: f" {at[1]}={words[int(at[1])]})", parts[1])
    return line if places else parts[1]


def _checked(node: Node, source: str) -> Node:
    if node.form is not None and node.children:
        cause = f"the word {node.form[:40]!r} has no tag: write it like (NC chat)"
        raise error_at(source, node.line, cause)
    if not (node.form or node.children or node.name_and_function[0] in (*ftb.TAGS, *_ROOTS)):
        cause = f"({(node.label or '')[:40]}) is empty: write a word with its tag, like (NC chat)"
        raise error_at(source, node.line, cause)
    return node

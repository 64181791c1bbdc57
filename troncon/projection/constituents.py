"""Bracketed constituency trees with French Treebank labels: `(SENT (NP-SUJ (DET Le) …`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from troncon.documents.tokens import join_forms
from troncon.errors import error_at
from troncon.formats import Opened
from troncon.projection import ftb
from troncon.projection.words import ForeignSentence

MAX_DEPTH = 200

_OPENING = re.compile(r"(?:\s*#.*[\r\n])*\s*\(\s*(?:\(\s*)?[A-Za-z][^\s()]*\s*\(\s*[A-Za-z]")
# Some parsers leave a parenthesis of the text unescaped: (PONCT ().
_PIECE = re.compile(r"\(PONCT[ \t]+(?P<sign>[()])\)|[()]|[^ \t()]+", re.IGNORECASE)
_LABEL = re.compile(r"(?P<name>-NONE-|[^-#:=]*)(?:[-:](?P<function>[^#=]*))?")
_SIGNS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
#: The compounds that act as one word. The words of the others (pomme de terre) keep their tags.
_FIXED = ("ADV", "P", "P+D", "C", "CC", "CS", "D", "DET")


@dataclass
class _Constituent:
    line: int
    label: str | None = None
    atoms: list[str] = field(default_factory=list)
    children: list["_Constituent"] = field(default_factory=list)

    @property
    def name_and_function(self) -> tuple[str, str]:
        parts = _LABEL.match((self.label or "").upper())
        assert parts  # every part is optional
        return parts["name"], parts["function"] or "O"


def is_tree(head: str) -> bool:
    return bool(_OPENING.match(head))


def parse(opened: Opened) -> Iterator[ForeignSentence]:
    for tree in _trees(opened):
        if leaves := _leaves(tree, ("O", "O"), "O"):
            forms, words = zip(*leaves, strict=True)
            yield ftb.analysis(*join_forms(forms), words)


def _trees(opened: Opened) -> Iterator[_Constituent]:
    path: list[_Constituent] = []
    for line, piece in _pieces(opened):
        if piece == "(":
            if len(path) == MAX_DEPTH:
                cause = f"a tree over {MAX_DEPTH} levels deep: check that each ( has its )"
                raise error_at(opened.source, path[0].line, cause)
            path.append(_Constituent(line))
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
            path[-1].atoms.append(_SIGNS.get(piece.upper(), piece))
    if path:
        raise error_at(opened.source, path[0].line, "this tree is never closed: add the missing )")


def _pieces(opened: Opened) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(opened.lines(), 1):
        for piece in () if line.startswith("#") else _PIECE.finditer(line):
            if sign := piece["sign"]:
                escaped = "-LRB-" if sign == "(" else "-RRB-"
                yield from ((number, part) for part in ("(", "PONCT", escaped, ")"))
            elif piece[0].strip():
                yield number, piece[0]


def _checked(node: _Constituent, source: str) -> _Constituent:
    if node.atoms and node.children:
        cause = f"the word {node.atoms[0][:40]!r} has no tag: write it like (NC chat)"
        raise error_at(source, node.line, cause)
    if node.label and not (node.atoms or node.children or node.name_and_function[0] in ftb.TAGS):
        cause = f"({node.label[:40]}) is empty: write a word with its tag, like (NC chat)"
        raise error_at(source, node.line, cause)
    return node


def _leaves(
    node: _Constituent, phrase: tuple[str, str], parent: str
) -> list[tuple[str, ftb.FtbWord]]:
    """The words under a node, given the phrase and function around it, and the phrase above."""
    name, function = node.name_and_function
    if node.atoms:
        word = ftb.FtbWord(name, *phrase, parent, opens=False, compound=False)
        return [] if name == "-NONE-" else [(" ".join(node.atoms), word)]
    tag = name.removeprefix("MW").removesuffix("+")
    is_phrase = tag not in ftb.TAGS
    inside = ((name, function), phrase[0]) if is_phrase else (phrase, parent)
    leaves = [leaf for child in node.children for leaf in _leaves(child, *inside)]
    if tag in _FIXED:
        return [(f, w._replace(tag=tag, compound=i > 0)) for i, (f, w) in enumerate(leaves)]
    if is_phrase and leaves:
        leaves[0] = leaves[0][0], leaves[0][1]._replace(opens=True)
    return leaves

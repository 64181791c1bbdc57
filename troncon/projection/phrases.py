"""A tree of French Treebank phrases, however its file wrote it, as the words that rules see."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from troncon.documents.tokens import join_forms
from troncon.projection import ftb
from troncon.projection.ftb import AGAIN, NO, YES, FtbWord
from troncon.projection.words import ForeignSentence

MAX_DEPTH = 200

# A parser may mark a phrase that it cut in two (@NP, NP|<…>, NP*), or note its parent (NP^SENT).
_LABEL = re.compile(r"@?(?P<name>-NONE-|[^-#:=^|*]*)(?:[-:](?P<function>[^#=^|*]*))?")
#: For the phrases that modify, those that they merge into.
_MERGES = {"AP": ("NP", "AP"), "ADP": ("NP", "VN", "AP", "ADP")}


@dataclass(eq=False)
class Node:
    """A word has a tag as its label, and a form. A phrase has children."""

    line: int
    label: str | None = None
    form: str | None = None
    children: list["Node"] = field(default_factory=list)
    #: The place of a word in its sentence, where that is not the order of the tree.
    place: int = 0

    @property
    def name_and_function(self) -> tuple[str, str]:
        label = (self.label or "").upper()
        parts = _LABEL.match(label)
        assert parts  # every part is optional
        return parts["name"], parts["function"] or "O"

    def words(self) -> Iterator["Node"]:
        if self.form is not None:
            yield self
        for child in self.children:
            yield from child.words()


class _Around(NamedTuple):
    phrase: str = "O"
    function: str = "O"
    parent: str = "O"
    host_name: str = "O"
    host: Node | None = None


class _Leaf(NamedTuple):
    node: Node
    word: FtbWord
    host: Node | None


def analysis(tree: Node, *, has_subtags: bool = False) -> ForeignSentence:
    """If the tags `has_subtags`, what follows their colon is no function: `VER:infi`."""
    leaves = sorted(_leaves(tree, _Around(), has_subtags), key=lambda leaf: leaf.node.place)
    words, seen, previous = [], set[Node | None](), None
    for _, word, host in leaves:
        continues = NO if host not in seen or host is None else YES if host is previous else AGAIN
        words.append(word._replace(continues=continues))
        seen.add(previous := host)
    return ftb.analysis(*join_forms(leaf.node.form or "" for leaf in leaves), words)


def _leaves(node: Node, around: _Around, has_subtags: bool) -> list[_Leaf]:
    name, function = node.name_and_function
    if node.form is not None:
        tag = (node.label or "").upper() if has_subtags else name
        word = FtbWord(tag, *around[:3], NO, NO, around.host_name, NO)
        return [] if name == "-NONE-" else [_Leaf(node, word, around.host)]
    tag = name.removeprefix("MW").removesuffix("+")
    is_phrase = tag not in ftb.TAGS
    if is_phrase:
        host = around[3:] if _merges(node, name, around.host_name) else (name, node)
        around = _Around(name, function, around.phrase, *host)
    leaves = [leaf for child in node.children for leaf in _leaves(child, around, has_subtags)]
    if tag in ftb.FIXED:
        return [
            leaf._replace(word=leaf.word._replace(tag=tag, compound=YES if place else NO))
            for place, leaf in enumerate(leaves)
        ]
    if is_phrase and leaves:
        leaves[0] = leaves[0]._replace(word=leaves[0].word._replace(opens=YES))
    return leaves


def _merges(node: Node, name: str, host: str) -> bool:
    """Adjectives that are coordinated stay with their noun too: un chat noir et blanc."""
    if (name, host) == ("COORD", "NP"):
        names = {child.name_and_function[0] for child in node.children}
        return bool(names & {"AP", "ADJ", "A"}) and names.isdisjoint({"NP", "PP", "VN", "NC", "N"})
    return host in _MERGES.get(name, ())

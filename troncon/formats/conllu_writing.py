"""Writing CoNLL-U from a batch's arrays: in place if a sentence came with its tree, else afresh."""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from troncon.arrays import Ints, code_points, lengths_of
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.origin import is_visible
from troncon.documents.passages import are_plain, texts_of
from troncon.documents.tokens import refusal
from troncon.documents.words import Words
from troncon.errors import warn
from troncon.formats.building import facts_of
from troncon.formats.cells import (
    Cells,
    either,
    from_utf8,
    joined,
    large_numbers,
    numbers,
    repeated,
    strings,
    written,
)
from troncon.formats.conllu_in_place import StoredTree
from troncon.formats.conllu_keys import OWN_COMMENTS, chunk_keys, comment
from troncon.formats.conllu_words import middle_columns, values_of, words_of_forms
from troncon.formats.escaping import Escaper
from troncon.formats.forms import Forms, cut_by_chunks, unusual_forms

_ON_ONE_LINE = Escaper(dict.fromkeys("\t\n\v\f\r\x1c\x1d\x1e\x1f\x85\u2028\u2029", " "))
#: By the number of each sentence that has one.
_Trees = dict[int, StoredTree]


def render(sentences: Iterable[Sentence], before: int = 0, *, words: bool = False) -> bytes:
    batch = Batch.of(sentences)
    met = () if are_plain(batch.sentences) else map(_tree_of, batch.sentences)
    trees = {number: tree for number, tree in enumerate(met) if tree}
    forms = _fitting_forms(batch, trees)
    found = words_of_forms(batch, forms) if words else None
    stored = strings(list(_annotated(batch, forms, trees, found)))
    if len(trees) == len(batch):
        return written([stored])
    rows = _fresh_rows(batch, forms, found)
    is_fresh = rows.size > 0
    is_fresh[list(trees)] = False
    columns = [*_comments(batch, before), rows, repeated("\n", len(batch))]
    *columns, last = (column.where(is_fresh) for column in columns)
    return written([*columns, last.patched(np.array(list(trees), np.int64), stored)])


def _annotated(batch: Batch, forms: Forms, trees: _Trees, words: Words | None) -> Iterator[str]:
    keys, done = _keys_of_words(batch, forms, trees) if trees else [], 0
    values = values_of(words) if words and trees else None
    for number, tree in trees.items():
        if values:
            tree.fill(values[slice(*forms.bounds[number : number + 2])])
        yield tree.annotated(
            keys[done : done + len(tree.word_forms)], batch.sentences[number].notes
        )
        done += len(tree.word_forms)


def _tree_of(sentence: Sentence) -> StoredTree | None:
    """None too if the text is no longer the tree's."""
    if not (sentence.origin and sentence.origin.tree):
        return None
    tree = StoredTree(sentence.origin.tree)
    return tree if "".join("".join(tree.forms).split()) == "".join(sentence.text.split()) else None


def _fitting_forms(batch: Batch, trees: _Trees) -> Forms:
    """The forms of each sentence, cut further where a chunk needs it. A tree then has to go."""
    given = unusual_forms(batch, trees) | {number: tree.forms for number, tree in trees.items()}
    forms = Forms.of(batch, given)
    if not (misfits := forms.misfits(batch)):
        return forms
    given |= cut_by_chunks(batch, misfits, "conllu")
    for number in misfits:
        if trees.pop(number, None):
            problem = "has a chunk that cuts a word, so it is written without its tree"
            warn(str(refusal(batch.sentences[number], problem)))
    return Forms.of(batch, given)


def _fresh_rows(batch: Batch, forms: Forms, words: Words | None) -> Cells:
    """The rows of each sentence, as one cell."""
    rows = np.arange(len(forms.start))
    is_glued = is_visible(code_points(forms.text)[forms.end])
    columns = [
        numbers("%d\t", forms.numbers),
        forms.cells(),
        *(middle_columns(words) if words else []),
        *chunk_keys(batch, forms, rows, before="" if words else "\t_" * 7 + "\t"),
        either("\n", "|SpaceAfter=No\n", is_glued),
    ]
    return joined(columns).runs(forms.bounds)


def _keys_of_words(batch: Batch, forms: Forms, trees: _Trees) -> list[str]:
    """Our keys for each word of each tree, end to end."""
    own = [tree.word_forms for tree in trees.values()]
    firsts = forms.bounds[list(trees)].repeat(list(map(len, own)))
    rows: Ints = np.fromiter(chain(*own), np.int64) + firsts
    lines = written([*chunk_keys(batch, forms, rows), repeated("\0", len(rows))])
    return from_utf8(lines).split("\0")


def _comments(batch: Batch, before: int) -> list[Cells]:
    _, sample, samples = batch.facts
    texts = texts_of(batch.sentences)
    start = lengths_of(texts) - lengths_of(list(map(str.lstrip, texts)))
    end = np.maximum(start, lengths_of(list(map(str.rstrip, texts))))
    return [
        *large_numbers("# sent_id = ", before + 1 + np.arange(len(batch)), "\n# text = "),
        _ON_ONE_LINE.page(batch.sentences).cells(np.arange(len(batch)), start, end),
        strings(list(map(_notes, samples)))[sample],
    ]


def _notes(sentence: Sentence) -> str:
    """The comments after the text, from the end of its line."""
    facts = [item for item in facts_of(sentence).items() if item[0] not in OWN_COMMENTS]
    if "sent_id" in sentence.notes and "row" in sentence.notes:  # a table's own column
        facts.append(("column_sent_id", sentence.notes["sent_id"]))
    return "\n".join(["", *(comment(*fact) for fact in facts), ""])

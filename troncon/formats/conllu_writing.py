"""Writing CoNLL-U from a batch's arrays: in place if a sentence came with its tree, else afresh."""

from collections.abc import Iterable
from itertools import chain, pairwise

import numpy as np

from troncon.arrays import Ints, code_points
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.origin import is_visible
from troncon.documents.passages import texts_of
from troncon.documents.tokens import BREAKS, refusal
from troncon.errors import warn
from troncon.formats.building import facts_of
from troncon.formats.columns import interleaved, numbers, picked
from troncon.formats.conllu_in_place import StoredTree
from troncon.formats.conllu_keys import OWN_COMMENTS, chunk_keys, comment
from troncon.formats.conllu_words import word_columns
from troncon.formats.forms import Forms, cut_by_chunks, forms_of


def render(sentences: Iterable[Sentence], before: int = 0, *, words: bool = False) -> str:
    batch = Batch.of(sentences)
    trees = list(map(_tree_of, batch.sentences))
    forms = _fitting_forms(batch, trees)
    values = word_columns(batch, forms) if words else None
    fresh = [] if all(trees) else _fresh_rows(batch, forms, values)
    keys = _keys_of_words(batch, forms, trees) if any(trees) else []
    pieces, done = [], 0
    for number, (sentence, tree) in enumerate(zip(batch.sentences, trees, strict=True)):
        if tree:
            if values:
                own = slice(*forms.bounds[number : number + 2])
                tree.fill(list(zip(*(column[own] for column in values), strict=True)))
            pieces.append(tree.annotated(keys[done : done + len(tree.word_forms)], sentence.notes))
            done += len(tree.word_forms)
        elif fresh[number]:
            pieces += _comments(sentence, before + number + 1), fresh[number], "\n"
    return "".join(pieces)


def _tree_of(sentence: Sentence) -> StoredTree | None:
    """None too if the text is no longer the tree's."""
    if not (sentence.origin and sentence.origin.tree):
        return None
    tree = StoredTree(sentence.origin.tree)
    return tree if "".join("".join(tree.forms).split()) == "".join(sentence.text.split()) else None


def _fitting_forms(batch: Batch, trees: list[StoredTree | None]) -> Forms:
    """The forms of each sentence, cut further where a chunk needs it. A tree then has to go."""
    pairs = zip(batch.sentences, trees, strict=True)
    own = [tree.forms if tree else forms_of(sentence) for sentence, tree in pairs]
    forms = Forms.of(texts_of(batch.sentences), own)
    if not (misfits := forms.misfits(batch)):
        return forms
    for number, cut in cut_by_chunks(batch, misfits, "conllu").items():
        own[number] = cut
        if trees[number]:
            trees[number] = None
            problem = "has a chunk that cuts a word, so it is written without its tree"
            warn(str(refusal(batch.sentences[number], problem)))
    return Forms.of(texts_of(batch.sentences), own)


def _fresh_rows(batch: Batch, forms: Forms, values: list[list[str]] | None) -> list[str]:
    """The rows of each sentence, as one string."""
    rows = np.arange(len(forms.forms))
    is_glued = is_visible(code_points(forms.text)[forms.end])
    columns = [
        numbers("%d\t", rows - forms.bounds[forms.sentence] + 1),
        forms.forms,
        _middles(*values) if values else ["\t_\t_\t_\t_\t_\t_\t_\t"] * len(rows),
        *chunk_keys(batch, forms, rows),
        picked(["\n", "|SpaceAfter=No\n"], is_glued.astype(np.int64)),
    ]
    cells, bounds = interleaved(columns), (forms.bounds * len(columns)).tolist()
    return ["".join(cells[first:last]) for first, last in pairwise(bounds)]


def _middles(*values: list[str]) -> list[str]:
    """The columns between FORM and MISC."""
    rows = zip(*values, strict=True)
    return [f"\t{lemma}\t{pos}\t_\t{feats}\t_\t_\t_\t" for lemma, pos, feats in rows]


def _keys_of_words(batch: Batch, forms: Forms, trees: list[StoredTree | None]) -> list[str]:
    """Our keys for each word of each tree, end to end."""
    own = [tree.word_forms if tree else [] for tree in trees]
    rows: Ints = np.fromiter(chain(*own), np.int64) + np.repeat(
        forms.bounds[:-1], list(map(len, own))
    )
    return list(map("".join, zip(*chunk_keys(batch, forms, rows), strict=True)))


def _comments(sentence: Sentence, number: int) -> str:
    text = sentence.text if sentence.text.isprintable() else BREAKS.sub(" ", sentence.text)
    facts = [item for item in facts_of(sentence).items() if item[0] not in OWN_COMMENTS]
    if "sent_id" in sentence.notes and "row" in sentence.notes:  # a table's own column
        facts.append(("column_sent_id", sentence.notes["sent_id"]))
    lines = [f"# sent_id = {number}", f"# text = {text.strip()}", *(comment(*f) for f in facts), ""]
    return "\n".join(lines)

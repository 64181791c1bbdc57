"""LEMMA, UPOS and FEATS in CoNLL-U."""

from collections.abc import Iterator, Sequence

from troncon.arrays import picked
from troncon.documents.batch import Batch
from troncon.documents.tokens import BREAKS
from troncon.documents.words import Words
from troncon.formats.cells import Cells, repeated
from troncon.formats.forms import Forms
from troncon.formats.token_words import words_on
from troncon.formats.word_cells import table_cells, tag_cells

_FORM, _LEMMA, _UPOS, _FEATS = 1, 2, 3, 5
_ARTICLE = "Definite=Def|{}|PronType=Art"
#: What a treebank spells out of a contraction, which is one word to us.
_CONTRACTED = {
    "à": ("à", "ADP", "_"),
    "de": ("de", "ADP", "_"),
    "en": ("en", "ADP", "_"),
    "le": ("le", "DET", _ARTICLE.format("Gender=Masc|Number=Sing")),
    "les": ("le", "DET", _ARTICLE.format("Number=Plur")),
    "lequel": ("lequel", "PRON", "Gender=Masc|Number=Sing|PronType=Rel"),
    "lesquels": ("lequel", "PRON", "Gender=Masc|Number=Plur|PronType=Rel"),
    "lesquelles": ("lequel", "PRON", "Gender=Fem|Number=Plur|PronType=Rel"),
}

#: A lemma, a part of speech and features.
Values = tuple[str, str, str]


def words_of_forms(batch: Batch, forms: Forms) -> Words:
    base = forms.text_bounds[forms.sentence]
    return words_on(batch, forms.sentence, forms.start - base, forms.end - base)


def middle_columns(words: Words) -> list[Cells]:
    """All that stands between FORM and MISC."""
    tags = tag_cells(words, lambda pos, feats: f"\t{_value(pos)}\t_\t{_value(feats)}\t_\t_\t_\t")
    return [repeated("\t", len(words)), table_cells(words.lemmas, _value)[words.lemma], tags]


def values_of(words: Words) -> list[Values]:
    tables = (list(map(_value, t)) for t in (words.lemmas, words.pos_names, words.feature_sets))
    lemmas, tags, features = map(picked, tables, (words.lemma, words.pos, words.features))
    return list(zip(lemmas, tags, features, strict=True))


def _value(text: str) -> str:
    return text if text.isalpha() else BREAKS.sub("", text) or "_"


def filled(lines: Sequence[str], forms: Sequence[str], values: Sequence[Values]) -> Iterator[str]:
    """The lines of a tree's words, given the form that each is on, and our values for that form.

    An empty FEATS is a value too, beside a part of speech in a tree that has features. Nor do our
    features go with another part of speech than ours.
    """
    rows = [line.split("\t") for line in lines]
    has_features = any(row[_FEATS] != "_" for row in rows)
    for row, form, ours in zip(rows, forms, values, strict=True):
        lemma, pos, features = (
            _CONTRACTED.get(row[_FORM].lower(), ours) if row[_FORM] != form else ours
        )
        if row[_FEATS] == "_" and (row[_UPOS] == "_" or (row[_UPOS] == pos and not has_features)):
            row[_FEATS] = features
        for column, value in (_LEMMA, lemma), (_UPOS, pos):
            if row[column] == "_":
                row[column] = value
        yield "\t".join(row)

import random

import pytest

from tests.combiner.trees.support import text_of, trees_of
from troncon.api.evaluation import evaluate_trees
from troncon.files import conllu

GOLD = "chat/NOUN/0/root du=2 de/ADP/4/case le/DET/4/det meunier/NOUN/1/nmod:poss/Gender=Masc"


@pytest.fixture
def score(tmp_path):
    def scored(gold, system):
        (tmp_path / "gold").write_text(text_of(*gold.split(" || ")), encoding="utf-8")
        return evaluate_trees(tmp_path / "gold", system=trees_of(*system.split(" || ")))

    return scored


def counts(tally):
    return tally.gold, tally.found, tally.right


def test_a_contraction_left_whole_is_neither_of_its_words(score):
    result = score(GOLD, "chat/NOUN/0/root du/ADP/3/case meunier/NOUN/1/nmod")
    assert counts(result.words) == counts(result.las) == (4, 3, 2)
    assert result.las.f == pytest.approx(4 / 7)
    assert counts(result.relations["case"]) == (1, 1, 0)


def test_the_words_of_a_range_are_matched_by_form(score):
    assert counts(score(GOLD, GOLD.replace("le/", "la/")).words) == (4, 4, 3)
    assert counts(score(GOLD, GOLD.replace("du=2 de", "de")).las) == (4, 4, 4)


def test_subtypes_and_language_specific_features_do_not_count(score):
    result = score(GOLD, GOLD.replace("nmod:poss/Gender=Masc", "nmod/Typo=Yes|Gender=Masc"))
    assert (result.las.f, result.features.f) == (1, 1)
    assert score(GOLD, GOLD.replace("Masc", "Fem")).features.right == 3


def test_each_relation_has_its_precision_and_recall(score):
    result = score(GOLD, GOLD.replace("ADP/4/case", "DET/4/det"))
    assert (result.upos.right, result.uas.right, result.las.right) == (3, 4, 3)
    assert (result.relations["det"].precision, result.relations["det"].recall) == (0.5, 1)


def test_sentences_cut_elsewhere(score):
    two = "a/_/2/dep b/_/0/root || c/_/2/dep d/_/0/root || e/_/0/root"
    one = "a/_/2/dep b/_/0/root c/_/4/dep d/_/2/dep || e/_/0/root"
    assert counts(score(two, one).sentences) == (3, 2, 1)
    assert counts(score(two, one).uas) == counts(score(one, two).uas) == (5, 5, 4)


def test_a_word_across_two_gold_sentences_is_wrong(score):
    result = score("a/_/0/root || b/_/0/root", "ab/_/0/root")
    assert (counts(result.words), counts(result.sentences)) == ((2, 1, 0), (2, 1, 0))


def test_a_missing_head_is_wrong(score):
    assert score("a b", "a b").uas.right == 0


def spoiled(tree, chance):
    """A tree with mistakes of every kind, some of its contractions left whole."""
    words, rows = tree.words, []
    for word in words:
        grandparent = word.parent and words[word.parent - 1].parent
        if grandparent and chance.random() < 0.2:
            word.head = str(grandparent)
        for column in "upos", "feats", "deprel":
            if chance.random() < 0.1:
                setattr(word, column, getattr(chance.choice(words), column))
    numbers, governors = {"0": "0"}, {word.head for word in words}
    for token, parts in tree.tokens:
        if token.is_range and parts[1].id not in governors and parts[1].head != "0":
            parts[0].form, parts = token.form, parts[:1]
        for part in parts:
            numbers[part.id] = str(len(rows) + 1)
            rows.append(part)
    for row in rows:
        row.id, row.head = numbers[row.id], numbers[row.head]
    return conllu.Tree(tree.comments, rows)


def test_udapi_gives_the_same_counts(shared, tmp_path):
    udapi = pytest.importorskip("udapi")
    from udapi.block.eval.conll18 import Conll18
    from udapi.block.read.conllu import Conllu

    treebank = conllu.read(shared / "corpora/ud/sequoia/fr_sequoia-ud-dev.conllu")
    trees, chance = [next(treebank) for _ in range(150)], random.Random(5)
    gold, system = tmp_path / "gold", tmp_path / "pred"
    gold.write_text("".join(map(str, trees)), encoding="utf-8")
    system.write_text("".join(str(spoiled(tree, chance)) for tree in trees), encoding="utf-8")

    document, scorer = udapi.Document(), Conll18(print_results=False)
    for path in gold, system:
        with path.open(encoding="utf-8") as file:
            Conllu(filehandle=file, zone=path.name, ignore_sent_id=True).apply_on_document(document)
    for bundle in document.bundles:
        scorer.process_tree(bundle.get_tree("pred"))
    theirs, ours = scorer.total_count, evaluate_trees(gold, system=system)
    measures = {"Words": ours.words, "UPOS": ours.upos, "UFeats": ours.features}
    for name, tally in (measures | {"UAS": ours.uas, "LAS": ours.las}).items():
        assert counts(tally) == (theirs["gold"], theirs["pred"], theirs[name])
        assert 0.5 < tally.f < 1

import pytest

from tests.combiner.trees.support import combined, misc, relation_rates, shown
from troncon.api.trees import combine_trees
from troncon.combiner.trees.rates import TreeRates, VoterRates
from troncon.files import conllu

WHOLE = "chat/NOUN/0/root du/ADP/3/case/Definite=Def meunier/NOUN/1/nmod"
PARTS = "de/ADP/4/case le/DET/4/det/Definite=Def meunier/NOUN/1/nmod"


def elected(*voters, **options):
    trees = combined(dict(zip("abcde", voters, strict=False)), **options)
    return " || ".join(map(shown, trees))


@pytest.mark.parametrize("range_", ["du=2", ""])
def test_du_votes_for_de_and_le(range_):
    wrong = f"chat/NOUN/0/root {range_} de/ADP/1/mark le/DET/1/det/Definite=Def meunier/X/1/obj"
    assert elected(wrong, WHOLE, WHOLE, base="a") == f"chat/NOUN/0/root {PARTS}"


@pytest.mark.parametrize("range_", ["du=2", ""])
def test_de_and_le_vote_for_du(range_):
    wrong, split = WHOLE.replace("ADP/3/case", "X/1/dep"), f"chat/NOUN/0/root {range_} {PARTS}"
    assert elected(wrong, split, split, base="a") == WHOLE


def test_a_compound_votes_through_its_main_word():
    whole = "vingt-neuf/NUM/2/nummod chats/NOUN/0/root"
    parts = "vingt/NOUN/0/root -/PUNCT/1/punct neuf/NUM/1/flat chats/NOUN/1/nmod"
    right = "vingt/NUM/4/nummod -/PUNCT/1/punct neuf/NUM/1/flat chats/NOUN/0/root"
    assert elected(parts, whole, whole, base="a") == right
    assert elected("vingt-neuf/ADJ/0/root chats/NOUN/1/nmod", right, right, base="a") == whole


def test_a_head_inside_a_compound_is_the_compound():
    parts = "les/DET/4/det vingt/NUM/4/nummod -/PUNCT/2/punct neuf/NOUN/5/nsubj rient/VERB/0/root"
    wrong = "les/DET/3/obj vingt-neuf/NOUN/3/nsubj rient/VERB/0/root"
    assert elected(wrong, parts, parts, base="a").startswith("les/DET/2/det")


def test_votes_cross_different_sentence_splits():
    one = "Il/PRON/2/nsubj dort/VERB/0/root elle/PRON/4/nsubj lit/VERB/2/parataxis"
    two = "Il/PRON/2/nsubj dort/VERB/0/root || elle/PRON/2/nsubj lit/VERB/0/root"
    wrong_two = "Il/PRON/2/nsubj dort/VERB/0/root || elle/DET/0/root lit/NOUN/1/nmod"
    wrong_one = one.replace("elle/PRON/4/nsubj", "elle/DET/2/obj")
    assert elected(wrong_two, one, one, base="a") == two
    assert elected(wrong_one, two, two, base="a") == one


def test_the_base_is_the_voter_that_agrees_most():
    assert elected("vingt - neuf", "vingt-neuf", "vingt-neuf") == "vingt-neuf"
    assert elected("vingt-neuf", "vingt - neuf", "vingt - neuf") == "vingt - neuf"
    assert elected("oui non", "oui || non", "oui || non") == "oui || non"


def test_a_tagger_counts_only_for_categories():
    (tree,) = combined(
        {"a": "il/DET/2/nsubj lit/VERB/0/root", "b": "il/PRON/2/nsubj lit/VERB/0/root"}
        | {"tagger": "il/PRON lit/VERB"}
    )
    assert tree.words[0].upos == "PRON"
    assert misc(tree, 1) == {
        "UposConfidence": "0.6667",
        "HeadConfidence": "1",
        "DeprelConfidence": "1",
    }


def test_a_voter_of_subjects_counts_only_for_subjects():
    full = "il/_/2/nsubj lit/_/0/root ça/_/2/obj et/_/5/cc elle/_/2/nsubj"
    (tree,) = combined({"a": full, "b": full, "subjects": "il/_/2/nsubj lit ça et elle"})
    confidences = [misc(tree, number)["DeprelConfidence"] for number in (1, 3, 5)]
    assert confidences == ["1", "1", "0.6667"]


def test_a_label_that_only_one_parser_uses_is_still_a_minority():
    usual = "il/PRON/2/nsubj pleut/VERB/0/root"
    assert elected("il/X/2/expl pleut/VERB/0/root", usual, usual) == usual


def test_rates_outweigh_numbers():
    rates = relation_rates(
        a={"obj": 0.2, "obl": 0.2}, b={"obj": 0.2, "obl": 0.2}, c={"obj": 0.9, "obl": 0.9}
    )
    weak, strong = "x/_/0/root y/_/1/obj", "x/_/0/root y/_/1/obl"
    assert elected(weak, weak, strong) == weak
    assert elected(weak, weak, strong, rates=rates) == strong


def test_voters_that_share_a_head_support_each_other():
    voters = [f"x/_/0/root y/_/1/obj z/_/{arc}" for arc in ["1/obl", "2/nmod", "2/amod"]]
    assert elected(*voters).endswith("z/_/2/nmod")
    assert elected(*voters, heads="independent").endswith("z/_/1/obl")


def test_subtypes_do_not_split_a_vote():
    voters = [f"x/_/0/root y/_/1/{deprel}" for deprel in ["obj", "obl:mod", "obl:arg"]]
    assert elected(*voters).endswith("y/_/1/obl:mod")


def test_each_feature_is_voted_on_apart():
    feats = ["Gender=Fem|Number=Sing|Typo=Yes", "Gender=Masc|Number=Plur", "Gender=Fem|Number=Plur"]
    others = "y/X/_/_/Typo=Yes"
    (tree,) = combined({str(n): f"x/NOUN/_/_/{one} {others}" for n, one in enumerate(feats)})
    assert tree.words[0].feats == "Gender=Fem|Number=Plur"
    assert misc(tree, 1)["FeatsConfidence"] == "Gender:0.6667,Number:0.6667"


def test_a_voter_without_features_does_not_vote_against_them():
    assert elected("x/NOUN", "x/NOUN", "x/NOUN/_/_/Gender=Fem") == "x/NOUN/_/_/Gender=Fem"


def test_silence_weighs_the_rate_of_the_value_left_out():
    def rates(silent):
        own = {"a": 0.9, "b": silent, "c": silent}
        voters = {n: VoterRates(1, {"VERB": 1}, {"Voice=Pass": r}, {}) for n, r in own.items()}
        return TreeRates(1, 0.4, voters)

    voters = "lu/VERB/_/_/Voice=Pass", "lu/VERB", "lu/VERB"
    assert elected(*voters, rates=rates(0.4)) == voters[0]
    assert elected(*voters, rates=rates(0.5)) == voters[1]


def test_a_noun_gets_no_tense_from_a_voter_that_saw_a_verb():
    noun = "porte/NOUN/_/_/Number=Sing"
    assert elected("porte/VERB/_/_/Number=Sing|Tense=Pres", noun, noun) == noun


def test_words_that_nobody_attaches_hang_from_the_root():
    (tree,) = combined({"a": "il/_/2/nsubj lit/_/0/root bien"})
    assert shown(tree).endswith("bien/_/2/dep")
    assert misc(tree, 3) == {"HeadConfidence": "0", "DeprelConfidence": "0"}


def test_the_base_keeps_all_that_is_not_voted_on():
    lines = [
        "# newdoc id = d1",
        "# text = Du pain",
        "1-2\tDu\t_\t_\t_\t_\t_\t_\t_\tNote=range",
        "1\tDe\tde\tADP\tP\t_\t3\tcase\t3:case\tHeadConfidence=0.1|Gloss=of",
        "2\tle\tle\tDET\tD\t_\t3\tdet\t3:det\t_",
        "2.1\tbon\tbon\tADJ\t_\t_\t_\t_\t3:amod\t_",
        "3\tpain\tpain\tNOUN\tN\t_\t0\troot\t0:root\t_",
    ]
    trees = list(conllu.parse(lines, "base"))
    (tree,) = combine_trees({"a": trees})
    added = "UposConfidence=1|HeadConfidence=1|DeprelConfidence=1"
    assert str(trees[0]).splitlines()[:-1] == lines
    assert str(tree).splitlines()[:-1] == [
        *lines[:3],
        lines[3].replace("HeadConfidence=0.1|Gloss=of", f"Gloss=of|{added}"),
        lines[4][:-1] + added,
        lines[5],
        lines[6][:-1] + added,
    ]

import zipfile
from pathlib import Path

import numpy as np
import pytest

import troncon
from tests.cases import found, stated, unbracketed
from troncon.chunker.ranker import cues, decisions
from troncon.chunker.ranker.clauses import LIKELY, POSSIBLE, SURE, UNLIKELY, Clauses
from troncon.chunker.ranker.decisions import DECISIONS, View
from troncon.chunker.ranker.habits import OF_VERBS
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.traits import Traits
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.usage import ACTIVE, PASSIVE, PRONOMINAL, WITH_OBJECT
from troncon.lexicon.vocabulary import BOUNDARY, Vocabulary

FIXTURES = Path(__file__).parents[1] / "fixtures" / "chunker"
VOCABULARY, TRAITS = Vocabulary(Lexicon()), Traits()
PLACES = [*decisions.PLACES, "-2", "-1", "0", "1", "2"]
TERMS = [
    *decisions.OF_DECISION,
    *(f"{trait}:{p}" for trait in ("word", *OF_VERBS, *decisions.IN_CLAUSE) for p in PLACES),
]
WORDS = """il ne se me le la en que qui si , . de du des a est été pas très plus ferme porte dit
    manger vu chat petit et -toi -vous nous entre""".split()  # noqa: SIM905


def clauses_of(*texts):
    return Clauses(TRAITS.of(VOCABULARY.tokenize(texts)))


def view_of(marked):
    """The view from the token after a star."""
    clauses = clauses_of(marked.replace("*", ""))
    tokens = clauses.traits.tokens
    at = (tokens.start == marked.index("*")) & (tokens.type != BOUNDARY)
    return View(clauses, np.flatnonzero(at))


@pytest.mark.parametrize(
    ("marked", "term", "value"),
    [
        ("Il la *ferme.", "strength:0", SURE),
        ("Le chat *dormait.", "strength:0", LIKELY),
        ("Le gardien *ferme tout.", "strength:0", POSSIBLE),
        ("Une petite *ferme.", "strength:0", UNLIKELY),
        ("Il *sert du vin.", "voice:0", ACTIVE),
        ("Il m'a *servi du vin.", "voice:0", ACTIVE),
        ("Je ne me suis pas *servi du four.", "voice:0", PRONOMINAL),
        ("*Sers-toi du four.", "voice:0", PRONOMINAL),
        ("Il faut vous *souvenir du code.", "voice:0", PRONOMINAL),
        ("Il a été *servi.", "voice:0", PASSIVE),
        ("Il la *sort du four.", "voice:0", WITH_OBJECT),
        ("Le chat qui dormait *ferme un œil.", "behind3", 256 * 9 + 16 * cues.QUI + cues.STOP),
        ("Le chat qui dormait *ferme un œil.", "owed", 2),
        ("Le chat voyait une *ferme.", "owed", 3),
        ("Une voix *ferme répondait.", "spare", 2),
        ("Ce gardien *ferme tout.", "agrees", 1),
        ("Les gardiens du parc *ferme tout.", "agrees", 0),
        ("Il donnait souvent *du pain.", "filled", 1),
        ("Il donnait à son chien *du pain.", "filled", 2),
        ("Il aimait le goût *du pain.", "filled", 4),
        ("Le goût *du pain.", "filled", 0),
        ("Il ne lui donne *que cela.", "negated", 1),
        ("Il ne dit pas *que oui.", "negated", 2),
        ("Il a le même âge *que moi.", "compared", 1),
        ("Le livre *qu'il a voulu lire.", "next_filled", 2),
        ("L'idée *qu'il a voulu lire ce livre.", "next_filled", 3),
    ],
)
def test_what_a_decision_sees(marked, term, value):
    assert view_of(marked).term(term).tolist() == [value]


def test_a_verb_is_known_by_what_it_takes():
    depends, buys = (view_of(f"Il {verb} *du vin.") for verb in ("dépend", "achète"))
    assert depends.term("takes_de:verb") > buys.term("takes_de:verb") > 0
    assert buys.term("takes_object:verb") > depends.term("takes_object:verb")


def seen_in(clauses, sentence):
    first, last = clauses.traits.tokens.boundaries[sentence : sentence + 2]
    view = View(clauses, np.arange(first + 1, last))
    met = [d.find(clauses) - first for d in DECISIONS.values()]
    own = [at[(at > 0) & (at < last - first)].tolist() for at in met]
    return own, {term: view.term(term).tolist() for term in TERMS}


@pytest.mark.parametrize("seed", range(6))
def test_nothing_is_seen_beyond_a_sentence(seed):
    rng = np.random.default_rng(seed)
    texts = [" ".join(rng.choice(WORDS, rng.integers(1, 7))).replace(" -", "-") for _ in range(12)]
    together = clauses_of(*texts)
    for number, text in enumerate(texts):
        assert seen_in(together, number) == seen_in(clauses_of(text), 0), text


def test_no_two_decisions_are_about_one_end_of_a_chunk():
    rng = np.random.default_rng(0)
    clauses = clauses_of(*(" ".join(rng.choice(WORDS, 8)) for _ in range(200)))
    met = [(t, d.is_of_head) for d in DECISIONS.values() for t in d.find(clauses).tolist()]
    assert len(met) == len(set(met)) > 200


@pytest.mark.parametrize("version", [1, 2])
def test_a_model_of_each_format_opens_and_is_saved_unchanged(version, tmp_path):
    stored = FIXTURES / f"ranker-{version}.model"
    assert f'"version": {version}' in zipfile.Path(stored, "header.json").read_text("utf-8")
    assert bool(Model.load(stored).templates.de) == (version > 1)
    Model.load(stored).save(tmp_path / "again.model")
    case = "[NV Il pétrit] [GN la pâte à glups] [GR à donf] et [NV enfourne] [GN une fougassette]."
    own = {"grammar": FIXTURES / "small.grammar", "lexicon": FIXTURES / "small.lexicon"}
    old, new = (troncon.Chunker(model=path, **own) for path in (stored, tmp_path / "again.model"))
    assert found(unbracketed(case), "best", old) == stated(case)
    assert old.chunk(unbracketed(case)).chunks == new.chunk(unbracketed(case)).chunks

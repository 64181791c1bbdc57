from dataclasses import replace
from pathlib import Path

import pytest

import troncon
from troncon.chunker.pipeline import MODELS
from troncon.chunker.ranker.model import Model
from troncon.learning.adapting import relabelled

FIXTURES = Path(__file__).parents[1] / "fixtures"
OLD = FIXTURES / "chunker"
OLD_MODEL = OLD / "ranker-1.model"
OLD_RULES = "--grammar", OLD / "small.grammar", "--lexicon", OLD / "small.lexicon"
NOUNS = ["pommes", "poires", "prunes", "fraises", "figues", "olives", "carottes", "tomates"]
UNSEEN = "Il mange des cerises."
PLAIN = "Le chat du meunier dort dans la cour, et la souris mange le pain."


@pytest.fixture
def model(tmp_path):
    return tmp_path / "my.model"


@pytest.fixture
def gold(tmp_path):
    """Writes sentences that follow a convention of their own, which no base has."""

    def write(pattern="<NV>Il mange</NV> <GP>des {}</GP>.", nouns=NOUNS, name="gold.brackets"):
        (tmp_path / name).write_text("\n".join(map(pattern.format, nouns)), encoding="utf-8")
        return tmp_path / name

    return write


def chunks(text, **options):
    return [(chunk.label, chunk.text) for chunk in troncon.Chunker(**options).chunk(text).chunks]


def test_it_learns_a_convention_and_keeps_the_rest(run, gold, model):
    result = run("train", gold(), "--adapt", "-o", model, "--folds", 2, "--epochs", 12)
    title, _, before, after, done, _ = result.stdout.splitlines()
    assert title == "On sentences set aside, each of 2 parts in turn:"
    assert before.split()[:4:3] == ["before", f"{100 * troncon.evaluate(gold()).f:.2f}"]
    assert float(after.split()[3]) > float(before.split()[3])
    assert done == "Adapted to 8 sentences and 16 chunks."
    assert chunks(UNSEEN)[-1] == ("GN", "des cerises")
    assert chunks(UNSEEN, model=model)[-1] == ("GP", "des cerises")
    assert chunks(PLAIN, model=model) == chunks(PLAIN)


def test_a_sentence_is_never_scored_by_a_model_of_it_or_of_its_copy(gold, model):
    odd = gold(nouns=NOUNS[:1])
    plain = gold("<NV>Elle {}</NV>.", ["dort"], "plain.brackets")
    training = troncon.train([odd, plain, odd], model, adapt=True, epochs=60)
    assert (training.sentences, training.folds) == (2, 2)
    assert training.validation.right == training.baseline.right == 2
    assert troncon.evaluate(odd, chunker=troncon.Chunker(model=model)).f == 1


def test_the_last_of_two_corrections_counts(run, gold, model):
    first = gold("<NV>Il mange</NV> <GN>des {}</GN>.", NOUNS[:1], "first.brackets")
    result = run("train", first, gold(nouns=NOUNS[:1]), "--adapt", "-o", model, "--epochs", 60)
    assert "gold.brackets: the gold chunks «Il mange des pommes.» in different" in result.stderr
    assert "There is no score" in result.stdout
    assert chunks("Il mange des pommes.", model=model)[-1][0] == "GP"


@pytest.mark.parametrize("scheme", ["np", "ftb"])
def test_any_scheme(gold, model, scheme):
    file, chunker = gold("<NP>Il</NP> mange des <NP>{}</NP>."), troncon.Chunker(scheme=scheme)
    training = troncon.train(file, model, adapt=True, chunker=chunker, folds=2, credits="Mine.")
    assert training.baseline.f == troncon.evaluate(file, chunker=chunker).f
    assert training.validation.f >= training.baseline.f
    assert chunks(PLAIN, scheme=scheme, model=model)
    assert Model.load(model).credits == Model.load(MODELS / f"{scheme}.model").credits + "\nMine."


def test_it_starts_from_a_given_model_even_of_format_1(run, gold, model):
    file = gold("<NV>Il enfourne</NV> <GN>les {}</GN>.")
    own = *OLD_RULES, "--model", OLD_MODEL
    result = run("train", file, "--adapt", *own, "-o", model, "--folds", 2)
    assert (result.exit_code, result.stderr) == (0, "")
    assert Model.load(model).templates.position == Model.load(OLD_MODEL).templates.position
    assert run("chunk", "--text", PLAIN, *OLD_RULES, "--model", model).exit_code == 0
    assert "add --adapt" in run("train", file, *own, "-o", model, "--epochs", 1).stderr


def test_a_label_that_the_base_lacks_is_learned(gold, model, tmp_path):
    grammar = tmp_path / "my.grammar"
    grammar.write_text("[NP] thing = <DET> @<N>\n[Acte] act = @<V>\n[Fait] fact = @<V>\n")
    chunker = troncon.Chunker(scheme="np", grammar=grammar)
    for first, second in ("Fait", "Acte"), ("Acte", "Fait"):  # the base can favour only one order
        file = gold(f"Il <{first}>dort</{first}> et <{second}>mange</{second}> <NP>les {{}}</NP>.")
        assert troncon.train(file, model, adapt=True, chunker=chunker, folds=2).validation.f == 1
        found = chunks("Elle dort et mange les cerises.", grammar=grammar, model=model)
        assert [label for label, _ in found] == [first, second, "NP"]


def test_weights_follow_their_labels():
    base = Model.load(MODELS / "np.model")
    wide = relabelled(base, ["A", "B", "NP", "C"])
    assert wide.weights.link.shape[1] == 8
    assert (wide.weights.link[:, [2, 4]] == base.weights.link).all()
    assert not wide.weights.position[:, [0, 1, 3, 8, 9, 11]].any()
    back = relabelled(wide, base.labels)
    assert replace(back, weights=None) == replace(base, weights=None)
    assert all((a == b).all() for a, b in zip(back.weights, base.weights, strict=True))


def test_what_cannot_be_adapted(run, gold, model, tmp_path):
    pytest.importorskip("pycrfsuite")
    (tmp_path / "my.grammar").write_text("[Nom] thing = @<N>\n")
    (tmp_path / "base.model").write_bytes(OLD_MODEL.read_bytes())
    for options, message in {
        ("--kind", "crf"): "only a ranker can be adapted",
        ("--model", FIXTURES / "crf" / "yard.crf"): "only a ranker can be adapted",
        ("--grammar", tmp_path / "my.grammar"): "nothing to adapt",
        ("--scheme", "np"): "none of the gold's labels",
    }.items():
        result = run("train", gold(), "--adapt", "-o", model, *options)
        assert result.exit_code != 0
        assert message in result.stderr
        assert not model.exists()
    base = tmp_path / "base.model"
    own = *OLD_RULES, "--model", base
    assert run("train", gold(), "--adapt", *own, "-o", base).stderr.count("base.model")
    assert base.read_bytes() == OLD_MODEL.read_bytes()

import io
import json
import random
import zipfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import troncon
from tests.cases import found, stated, unbracketed
from tests.chunker import oracle
from troncon.api.chunking import pipeline_of
from troncon.chunker.lattice import SHORT
from troncon.chunker.pipeline import MODELS, Pipeline, Resources
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.ranker import Describer
from troncon.chunker.ranker.templates import TEMPLATES
from troncon.chunker.ranker.weights import Weights, look_up
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.grammars.grammar import SCHEMES
from troncon.grammars.syntax import Source
from troncon.learning.adagrad import loss_and_gradient
from troncon.learning.examples import prepare

GRAMMAR = Source("toy", "[A] a = <DET>? <ADJ>? <N>\n[B] b = <CL>? <V>")
VOCABULARY = [word for word in oracle.WORDS if " " not in word] + [","]


def random_case(seed):
    """A toy pipeline with random weights, and some sentences."""
    rng = np.random.default_rng(seed)
    tables = (rng.integers(-9, 10, t.shape).astype(np.int8) for t in Weights.zeros(3, 8))
    model = Model(("A", "B"), TEMPLATES, Weights(*tables), 0.03)
    texts = [" ".join(rng.choice(VOCABULARY, rng.integers(1, 7))) for _ in range(3)]
    return Pipeline(Resources("easy", GRAMMAR, oracle.ENTRIES, model)), [*map(Sentence, texts)]


def brute_force(ranking, sentence):
    """The probability of each path of a sentence, as a tuple of rows of chunks."""
    chunks, trellis = ranking.chunks, ranking.trellis
    first, last = chunks.tokens.boundaries[sentence : sentence + 2] + 1
    edges = [(chunks.start[row], chunks.end[row], row) for row in range(len(chunks))]
    weights = {}
    for path in oracle.all_paths(edges, last, first):
        covered = {token for start, end, _ in path for token in range(start, end)}
        outside = [(t, t + 1, len(chunks) + t) for t in range(first, last) if t not in covered]
        arcs = [ranking.arc_of[row] for _, _, row in sorted([*path, *outside])]
        steps = zip([-1, *trellis.label[arcs]], arcs, strict=False)
        score = sum(float(ranking.scores[label, arc]) for label, arc in steps)
        weights[tuple(row for _, _, row in path)] = np.exp(score * ranking.scale)
    return {path: weight / sum(weights.values()) for path, weight in weights.items()}


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("short", [0, SHORT])
def test_viterbi_marginals_and_k_best_agree_with_brute_force(seed, short, monkeypatch):
    monkeypatch.setattr("troncon.chunker.lattice.SHORT", short)
    pipeline, sentences = random_case(seed)
    analysis = pipeline.analyse(sentences)
    ranking, every = analysis.ranking, list(analysis.batch("all").chunks())
    for number, sentence in enumerate(analysis.batch("best")):
        paths = brute_force(ranking, number)
        rows = np.flatnonzero(analysis.lattice.tokens.sentence[ranking.chunks.start] == number)
        assert paths[tuple(rows[ranking.is_best[rows]])] == pytest.approx(max(paths.values()))
        marginals = [sum(p for path, p in paths.items() if row in path) for row in rows]
        assert ranking.probability[rows] == pytest.approx(marginals, abs=1e-6)
        listed = {
            tuple(replace(chunk, confidence=None) for chunk in path.chunks): path.notes[
                "probability"
            ]
            for path in sentence.paths()
        }
        expected = {tuple(every[row] for row in path): p for path, p in paths.items()}
        assert listed == pytest.approx(expected, rel=1e-4)
        assert all(a >= b for a, b in pairwise(listed.values()))


@pytest.mark.parametrize("seed", range(5))
def test_the_gradient_agrees_with_finite_differences(seed):
    pipeline, sentences = random_case(seed)
    gold = list(pipeline.run(sentences, "best"))
    gold[0] = replace(gold[0], chunks=(Chunk(0, len(gold[0].text), "Z", ""),))  # unreachable
    describer = Describer(pipeline.grammar, ["A", "B"], TEMPLATES)
    example, is_found = prepare(pipeline.analyse(gold), 0.7, describer)
    assert is_found.tolist() == [False] + [True] * (len(is_found) - 1)
    rng = np.random.default_rng(seed)
    sums = [rng.normal(size=s.shape) for s in look_up(pipeline.model.weights, example.features)]
    _, gradients = loss_and_gradient(sums, example, 3)
    for table in range(len(sums)):
        nudge = rng.normal(size=sums[table].shape)
        up, down = (
            loss_and_gradient(
                [s + step * nudge if s is sums[table] else s for s in sums], example, 3
            )[0]
            for step in (1e-5, -1e-5)
        )
        assert (gradients[table] * nudge).sum() == pytest.approx((up - down) / 2e-5, abs=1e-5)


@pytest.mark.parametrize(
    "case",
    [
        "[NV Elle scie] [GN les planches].",
        "[NV Il cueille] [GN des prunes].",
        "[GN Le chat] [GP du meunier] [NV dort].",
        "[GP A l'Ecole], [GN l’élève] [NV lit].",
        "Lorsqu'[NV il pleut], [GN l'eau] [NV couvre] [GN la presqu'île].",
    ],
)
def test_best_is_the_default_and_gets_plain_sentences_right(case):
    assert found(unbracketed(case), None) == stated(case)


def test_the_threshold_is_a_dial_from_one_path_to_every_match():
    text = "La petite brise la glace."
    kept = [troncon.chunk(text, min_probability=p).chunks for p in (0, 0.005, 0.51)]
    assert len(kept[0]) == len(found(text, "all")) > len(kept[1]) > len(kept[2])
    assert set(kept[2]) <= set(troncon.chunk(text).chunks)


def test_probabilities_are_computed_only_when_used(run, monkeypatch):
    assert troncon.chunk("Il dort.", "optimal").chunks[0].confidence is None
    assert troncon.chunk("Il dort.", "optimal", probabilities=True).chunks[0].confidence > 0.9
    monkeypatch.delattr("troncon.chunker.ranker.ranker.Ranking.probability")
    assert run("chunk", "--text", "Il dort.").stdout == "<NV>Il dort</NV>.\n"


def test_best_works_with_an_edited_grammar_or_says_what_to_run(tmp_path):
    path = tmp_path / "my.grammar"
    path.write_text(SCHEMES["easy"].read_text("utf-8") + '\n[GR] mine = "à" "donf"', "utf-8")
    assert found("Le chat dort.", "best", troncon.Chunker(grammar=path)) == found(
        "Le chat dort.", "best"
    )
    path.write_text("[Thing] thing = <DET> <N>")
    with pytest.raises(troncon.TronconError, match=r"cannot rank Thing: run `troncon train"):
        found("Le chat dort.", "best", troncon.Chunker(grammar=path))
    with pytest.warns(troncon.TronconWarning, match="the mode is optimal"):
        assert found("Le chat dort.", None, troncon.Chunker(grammar=path)) == [("Thing", "Le chat")]


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    header = json.loads(members["header.json"])
    change(header, members)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in (members | {"header.json": json.dumps(header)}).items():
            archive.writestr(name, data)


def pickled_table(_, members):
    np.save(buffer := io.BytesIO(), np.array([[print], [print]], object))
    members["link.npy"] = buffer.getvalue()


@pytest.fixture
def model_file(tmp_path):
    random_case(0)[0].model.save(tmp_path / "my.model")
    return tmp_path / "my.model"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda header, _: header.update(version=3), "newer.*upgrade"),
        (lambda header, _: header.update(scale="nan"), "damaged"),
        (lambda header, _: header.update(labels=list("ABCDEF")), "do not fit its labels"),
        (lambda header, _: header["templates"].update(link=["colour:first"]), "unknown feature"),
        (lambda header, _: header["templates"].update(de=["word:nowhere"]), "unknown feature"),
        (lambda _, members: members.pop("chunk.npy"), "damaged"),
        (lambda _, members: members.pop("decision.npy"), "damaged"),
        (pickled_table, "wrong type"),
    ],
)
def test_a_model_that_cannot_be_trusted_is_refused(model_file, change, message):
    rewritten(model_file, change)
    with pytest.raises(troncon.TronconError, match=rf"my\.model: .*{message}"):
        Model.load(model_file)


def test_a_damaged_model_is_refused_or_unharmed(model_file):
    whole, model, rng = model_file.read_bytes(), Model.load(model_file), random.Random(0)
    for _ in range(300):
        place = rng.choice([rng.randrange(len(whole)), len(whole) - rng.randrange(1, 260)])
        tail = rng.choice([whole[place + 1 :], whole[place + 1 :], b""])
        model_file.write_bytes(whole[:place] + rng.randbytes(1) + tail)
        try:
            loaded = Model.load(model_file)
        except troncon.TronconError as error:
            assert "my.model: " in str(error)
        else:
            assert all(map(np.array_equal, loaded.weights, model.weights))


def test_the_shipped_models_are_small_and_credit_their_data():
    assert sum(path.stat().st_size for path in MODELS.iterdir()) <= 10_000_000
    assert "EASY" in pipeline_of(None).model.credits


def test_best_keeps_its_floor(shared):
    assert troncon.evaluate(shared / "corpora" / "easy" / "dev").f >= 0.92


def test_a_stored_grammar_lexicon_and_model_still_open():
    folder = Path(__file__).parents[1] / "fixtures" / "chunker"
    chunker = troncon.Chunker(
        grammar=folder / "small.grammar",
        lexicon=folder / "small.lexicon",
        model=folder / "ranker-1.model",
    )
    case = "[NV Il pétrit] [GN la pâte à glups] [GR à donf] et [NV enfourne] [GN une fougassette]."
    assert found(unbracketed(case), "best", chunker) == stated(case)
    assert min(chunk.confidence for chunk in chunker.chunk(unbracketed(case)).chunks) > 0.8

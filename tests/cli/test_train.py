import json
import random
import re
import sys
import warnings
from importlib.util import find_spec
from pathlib import Path

import pytest

import troncon

FIXTURES = Path(__file__).parents[1] / "fixtures"
YARD, STORED, TREES = (FIXTURES / "crf" / name for name in ("yard.bio", "yard.crf", "trade.conllu"))
GRAMMAR = """
[NP] thing = <DET> @<N>
[VN] action = <CL+nom>? @<V>
"""
needs_crf = pytest.mark.skipif(not find_spec("pycrfsuite"), reason="needs the extra crf")
kinds = pytest.mark.parametrize("kind", ["ranker", pytest.param("crf", marks=needs_crf)])


@pytest.fixture
def model(tmp_path):
    return tmp_path / "my.model"


@pytest.fixture
def grammar(tmp_path):
    (tmp_path / "my.grammar").write_text(GRAMMAR)
    return tmp_path / "my.grammar"


def test_a_ranker_for_a_users_grammar_and_labels(run, grammar, model):
    assert run("train", YARD, "--grammar", grammar, "-o", model).exit_code == 0
    result = run("chunk", "--grammar", grammar, "--model", model, "--text", "Elle ferme la porte.")
    assert result.stdout == "<VN>Elle ferme</VN> <NP>la porte</NP>.\n"


def test_unreachable_chunks_are_reported(run, grammar, model):
    report = run("train", YARD, "--grammar", grammar, "-o", model).stdout
    assert "6 sentences and 16 chunks" in report
    assert "cannot produce 3 of them (18.8%): 3 PP" in report
    assert "yard.bio: Le chat dort [PP sous la table]." in report
    training = troncon.train(YARD, model, chunker=troncon.Chunker(grammar=grammar))
    assert [mistake.number for mistake in training.unreachable] == [1, 3, 6]


def test_a_long_report_is_cut_unless_asked_for(run, grammar, model):
    arguments = "train", *[YARD] * 4, "--grammar", grammar, "-o", model, "--epochs", 1
    assert run(*arguments).stdout.count("[PP ") == 10
    assert run(*arguments, "--unreachable").stdout.count("[PP ") == 12


@kinds
@pytest.mark.parametrize(
    "file",
    [
        *(f"formats/garden.{x}" for x in ["bio", "brackets", "conllu", "jsonl", "easy.xml"]),
        *("formats/garden.passage.xml", "combiner/miller.conllu", "combiner/miller.mrg"),
    ],
)
def test_any_gold_that_we_read(kind, file, model):
    training = troncon.train([FIXTURES / file] * 3, model, kind=kind)
    first = next(iter(troncon.read(FIXTURES / file)))
    found = troncon.Chunker(model=model).chunk(first.text).chunks
    assert training.sentences == 6
    assert [(c.label, c.text) for c in found] == [(c.label, c.text) for c in first.chunks]


@needs_crf
@pytest.mark.parametrize(
    ("gold", "options", "labels"),
    [
        (YARD, [], "NP PP VN"),
        (YARD, ["--from", "sem"], "GN GP NV"),
        (YARD, ["--map", "NP=Thing,PP=O"], "Thing VN"),
        (YARD, ["--silver", TREES, "--scheme", "ftb"], "AP AdP COORD NP PP VN"),
        (TREES, ["--scheme", "np", "--tags", "given", "--preset", "paper"], "NP"),
        (FIXTURES / "combiner/miller.mrg", ["--tags", "given"], "GA GN GP GR NV PV"),
    ],
)
def test_a_crf_takes_its_labels_from_the_gold(run, model, gold, options, labels):
    assert run("train", gold, "--kind", "crf", "-o", model, *options).exit_code == 0
    assert troncon.Chunker(model=model).labels == tuple(labels.split())


@kinds
def test_cross_validation_reports_both_averages(run, kind):
    report = run("train", YARD, "--kind", kind, "--scheme", "ftb", "--cross-validate").stdout
    f = {name: float(value) for name, value in re.findall(r"(?m)^(\w+) .* ([\d.]+)$", report)}
    assert "in 5 folds" in report
    assert f["micro"] > 50
    assert f["macro"] == pytest.approx((f["NP"] + f["PP"] + f["VN"]) / 3, abs=0.01)


@needs_crf
def test_no_fold_is_scored_by_a_model_that_saw_it(tmp_path):
    (tmp_path / "gold").write_text("".join(f"<{x}>le chat</{x}> dort\n" * 3 for x in "ABCDE"))
    shares = []
    score = troncon.train(
        tmp_path / "gold", kind="crf", folds=5, on_progress=shares.append
    ).validation
    assert (score.gold, score.found, score.right) == (15, 15, 0)
    assert shares == sorted(shares)
    assert 0.8 < shares[-1] <= 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([YARD, "--preset", "paper"], "add --kind crf"),
        ([YARD, "--from", "bio"], "none of the gold's labels (NP, PP, VN)"),
        ([YARD, "--folds", 7], "too few sentences"),
        ([FIXTURES / "absent.bio"], "no such file"),
        *(
            pytest.param([FIXTURES / file, "--kind", "crf", "--tags", "given"], x, marks=needs_crf)
            for file, x in [
                ("formats/garden.bio", "sentence 1 lacks parts of speech"),
                ("formats/garden.jsonl", "jsonl holds no parts of speech"),
            ]
        ),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(run, model, arguments, message):
    result = run("train", *arguments, "-o", model)
    assert result.exit_code == 1
    assert message in result.stderr
    assert not model.exists()


def test_the_model_needs_somewhere_to_go(run):
    assert "give --output" in run("train", YARD).stderr
    assert "cannot go to standard output" in run("train", YARD, "-o", "-").stderr


def test_a_missing_extra_says_how_to_install_it(run, model, monkeypatch):
    monkeypatch.setitem(sys.modules, "pycrfsuite", None)
    assert "[crf]" in run("train", YARD, "--kind", "crf", "-o", model).stderr
    assert "[crf]" in run("chunk", "--model", STORED, "--text", "Il dort.").stderr


@needs_crf
def test_a_crf_chunks_scores_and_votes(run):
    text = "--text", "Le chat dort."
    chunks = json.loads(run("chunk", "--model", STORED, *text, "-f", "jsonl").stdout)["chunks"]
    low, high = sorted(chunks, key=lambda chunk: chunk["confidence"])
    threshold = (low["confidence"] + high["confidence"]) / 2
    thinned = run("chunk", "--model", STORED, *text, "--min-probability", threshold).stdout
    assert re.findall(r"<(\w+)>", thinned) == [high["label"]]
    assert json.loads(run("evaluate", YARD, "--model", STORED, "--json").stdout)["f"] == 1
    vote = run("combine", *text, "--scheme", "ftb", "--voter", f"crf:{STORED}")
    assert vote.stdout == "<NP>Le chat</NP> <VN>dort</VN>.\n"


@needs_crf
def test_the_labels_of_a_crf_voter_can_be_mapped(run):
    arguments = "combine", "--text", "Le chat dort.", "--voter", f"crf:{STORED}"
    assert "--map NP=LABEL" in run(*arguments).stderr
    assert run(*arguments, "--map", "NP=GN,VN=O").stdout == "<GN>Le chat</GN> dort.\n"


@needs_crf
def test_a_crf_refuses_what_needs_a_grammar(run, grammar):
    chunk = "chunk", "--model", STORED, "--text", "Il dort."
    assert "only the mode best" in run(*chunk, "--mode", "all").stderr
    assert "leave out --grammar" in run(*chunk, "--grammar", grammar).stderr
    assert "crf:my.crf" in run("combine", "--text", "Il dort.", "--voter", "crf:").stderr


@needs_crf
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_crf_chunks_tagged_text_by_its_tags(run, jobs):
    tagged = "bim DET\nbam NC\nboum V\n\nbim\tcls\tlemma\nbam\tv\nboum\tponct"
    result = run("chunk", "--model", STORED, "--tagged", "--jobs", jobs, input=tagged)
    assert result.stdout == "<NP>bim bam</NP> <VN>boum</VN>\n<VN>bim bam</VN> boum\n"


@needs_crf
def test_tagged_input_needs_tags_and_a_model_that_takes_them(run):
    assert "--tags given" in run("chunk", "--tagged", YARD).stderr
    assert "not know the tag 'ADJ'" in run("chunk", "--model", STORED, "--tagged", TREES).stderr
    result = run("chunk", "--model", STORED, "--tagged", input="Le DET\nchat\n")
    assert "standard input:2: this is not a token and a tag" in result.stderr


@needs_crf
def test_mangled_tagged_input_is_read_or_refused(tmp_path):
    chunker, dice, path = troncon.Chunker(model=STORED), random.Random(0), tmp_path / "in"
    samples = [YARD.read_bytes(), TREES.read_bytes(), b"Le\tDET\nchat\tNC\n\nIl\tCLS\ndort\tV\n"]
    refused = 0
    for data in samples * 40:
        place = dice.randrange(len(data))
        noise = dice.choice([b"", b"\t", b"\n", b" ", b"_", b"#", b"("])
        path.write_bytes(data[:place] + noise + data[place + dice.randrange(6) :])
        try:
            with warnings.catch_warnings(action="ignore"):
                troncon.chunk_files(path, tmp_path / "out", tagged=True, chunker=chunker)
        except troncon.TronconError:
            refused += 1
    assert 0 < refused < 120

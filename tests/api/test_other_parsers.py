"""Other parsers' files as gold, as systems and as voters."""

import random

import pytest

import troncon
from tests.combiner.support import FIXTURES, shown
from troncon.errors import TronconError, TronconWarning

TREES = "(SENT (VN (CLS Il) (V pleut)))\n", "(SENT (NP (DET Le) (NC vin) (AP (ADJ blanc))))\n"
BRACKETS = "<NV>Il pleut</NV>\n<GN>Le vin</GN> <GA>blanc</GA>\n"


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize("names", ["ab", "ba", "ac", "ca"])
def test_a_failed_parse_abstains(file, names):
    texts = {"a": "(())\n" + TREES[1], "b": BRACKETS, "c": TREES[0] + "(())\n"}
    with pytest.warns(TronconWarning, match="1 failed parse"):
        result = list(troncon.combine([file(name, texts[name]) for name in names]))
    assert shown(result) == ["NV Il pleut", "GN Le vin", "GA blanc"]
    assert [chunk.confidence for one in result for chunk in one.chunks] == [1, 1, 1]


def test_a_failed_parse_is_missed_in_a_system_and_left_out_of_gold(file):
    trees, chunks = file("trees", "(())\n" + TREES[1]), file("chunks", BRACKETS)
    with pytest.warns(TronconWarning, match="1 failed parse"):
        scores = troncon.evaluate(chunks, system=trees), troncon.evaluate(trees, system=chunks)
    assert [(one.gold, one.found, one.right) for one in scores] == [(3, 2, 2), (2, 2, 2)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("scheme", "labels"), [("np", {"NP"}), ("ftb", {"NP", "VN"})])
def test_constituents_are_gold_for_the_papers_schemes(file, scheme, labels):
    score = troncon.evaluate(file("t.mrg", "".join(TREES)), chunker=troncon.Chunker(scheme=scheme))
    assert {label for label, tally in score.labels.items() if tally.gold} == labels
    assert score.right


def test_a_crf_learns_the_papers_scheme_from_constituents_and_their_tags(file, tmp_path):
    pytest.importorskip("pycrfsuite")
    gold = file("t.mrg", "".join(TREES) + "(())\n")
    options = {"kind": "crf", "preset": "paper", "tags": "given", "epochs": 2}
    with pytest.warns(TronconWarning, match="1 failed parse"):
        done = troncon.train(gold, tmp_path / "m", chunker=troncon.Chunker(scheme="np"), **options)
    assert (done.sentences, done.chunks) == (2, 2)


def test_a_gold_that_shares_no_label_is_reported(file):
    gold = file("gold", BRACKETS.replace("GN", "NP").replace("NV", "VN").replace("GA", "AP"))
    with pytest.warns(TronconWarning, match=r"\(AP, NP, VN\) shares no label with .* \(GA, GN, NV"):
        assert troncon.evaluate(gold, system=file("system", BRACKETS)).f == 0


def test_sem_is_projected_only_against_the_six_groups():
    sem, groups = FIXTURES / "miller.sem", FIXTURES / "miller.brackets"
    assert "PP" in troncon.evaluate(sem, system=sem).labels
    with pytest.warns(TronconWarning, match="projected to the six groups"):
        assert troncon.evaluate(sem, system=groups).f == 1


def test_one_file_holds_the_gold_and_the_system(file, run):
    both = file("both", "Le\tB-GN\tB-GN\nvin\tI-GN\tI-GN\nblanc\tB-GA\tI-GN\n.\tO\tB-GR\n")
    unsettled = run("evaluate", both, "--system", both)
    assert "--gold-layout chunk=N" in unsettled.stderr
    assert "with --layout chunk=N" in unsettled.stderr
    score = troncon.evaluate(both, system=both, gold_layout={"chunk": 2}, layout={"chunk": 3})
    assert {label: tally.gold for label, tally in score.labels.items()} == {
        "GA": 1,
        "GN": 1,
        "GR": 0,
    }


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("strict", [True, False])
def test_scores_agree_with_seqeval(file, strict):
    metrics = pytest.importorskip("seqeval.metrics")
    from seqeval.scheme import IOB2

    chance, tags = random.Random(0), ["O", "B-NP", "I-NP", "I-NP", "B-VN", "I-VN"]
    gold = [chance.choices(tags, k=chance.randint(1, 9)) for _ in range(200)]
    system = [[chance.choice([tag] * 12 + tags) for tag in one] for one in gold]
    paths = [
        file(name, "".join("".join(f"mot\tNC\t{tag}\n" for tag in one) + "\n" for one in side))
        for name, side in (("gold", gold), ("system", system))
    ]
    ours = troncon.evaluate(paths[0], system=paths[1], strict=strict)
    mode = {"mode": "strict", "scheme": IOB2} if strict else {}
    theirs = metrics.classification_report(gold, system, output_dict=True, **mode)
    for name, row in {**ours.labels, "micro avg": ours, "macro avg": ours.macro}.items():
        expected = [theirs[name][key] for key in ("precision", "recall", "f1-score")]
        assert [row.precision, row.recall, row.f] == pytest.approx(expected)
    assert ours.gold == theirs["micro avg"]["support"]


def test_strict_refuses_other_schemes_and_says_when_it_is_idle(file):
    iobes, brackets = file("iobes", "Le\tB-GN\nvin\tE-GN\n"), file("brackets", BRACKETS)
    with pytest.raises(TronconError, match="iobes:2: --strict scores IOB2"):
        troncon.evaluate(iobes, system=iobes, strict=True)
    with pytest.warns(TronconWarning, match="--strict has no effect"):
        troncon.evaluate(brackets, system=brackets, strict=True)

"""The short ways that a vote takes through its files give what the long ones give."""

import json
import random

import pytest

from troncon.errors import TronconError
from troncon.formats import jsonl
from troncon.projection.sources import Reader

TREE = """# sent_id = 1
# text = Le chat dort là.
1\tLe\tle\tDET\t_\t_\t2\tdet\t_\t_
2\tchat\tchat\tNOUN\t_\t_\t3\tnsubj\t_\t_
3\tdort\tdormir\tVERB\t_\tVerbForm=Fin\t0\troot\t_\t_
4\tlà\tlà\tADV\t_\t_\t3\tadvmod\t_\tSpaceAfter=No
5\t.\t.\tPUNCT\t_\t_\t3\tpunct\t_\t_

"""
SLIPS = ["", " ", "\t", "\n", "\n\n", "\n \n", "\n# a\n", "\ufeff", "\u00a0", "9", "a", "-", "#"]


def outcome(path, format, **options):
    try:
        return list(Reader(**options).read(path, format))
    except TronconError as error:
        return str(error)


@pytest.mark.filterwarnings("ignore")
def test_a_damaged_treebank_is_read_or_refused_alike_for_a_vote(tmp_path):
    chance, path, kinds = random.Random(0), tmp_path / "a.conllu", set()
    for _ in range(150):
        text, place = TREE * 3, chance.randrange(2 * len(TREE))
        slip = chance.choice(SLIPS)
        path.write_text(text[:place] + slip + text[place + chance.randrange(2) :], "utf-8")
        expected = outcome(path, "ud")
        assert outcome(path, "ud", only_votes=True) == expected
        kinds.add(type(expected))
    assert kinds == {list, str}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("value", [None, True, -1, 0, 2, 3.0, 0.5, 99, "gn", "", [], [1, 9], ["a"]])
def test_a_changed_chunk_is_read_or_refused_alike_by_the_short_way(tmp_path, monkeypatch, value):
    chunk = {"start": 0, "end": 7, "label": "GN", "text": "Le chat", "head": "chat"}
    chunk |= {"head_span": [3, 7], "confidence": 0.9, "rule": "noun_phrase"}
    paths = [tmp_path / f"{key}.jsonl" for key in [*chunk, "voters", "source_span"]]
    for path in paths:
        path.write_text(
            json.dumps({"text": "Le chat dort.", "chunks": [chunk | {path.stem: value}]})
        )
    short = [outcome(path, "jsonl") for path in paths]
    monkeypatch.setattr(jsonl, "_tidy_chunks", lambda *_: None)
    assert short == [outcome(path, "jsonl") for path in paths]

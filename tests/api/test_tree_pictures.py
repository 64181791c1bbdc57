from xml.etree import ElementTree

import pytest

import troncon
from tests.combiner.trees.support import text_of, trees_of

WHOLE = "Il/PRON/2/nsubj va/VERB/0/root au/ADP/4/case <moulin>/ADJ/2/obj"
CUT = "Il/PRON/2/nsubj va/VERB/0/root au=2 à/ADP/5/case le/DET/5/det <moulin>/NOUN/2/obl"


def texts(svg, tag="text"):
    found = ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}")
    return ["".join(element.itertext()) for element in found]


def test_the_picture_has_each_cutting_and_each_vote():
    voters = {"a": trees_of(CUT), "b": trees_of(CUT), "c": trees_of(WHOLE)}
    svg = troncon.draw_tree_votes(voters).svg
    assert {"à: a, b", "le: a, b", "au: c", "va: a, b, c"} <= set(texts(svg, "title"))
    assert {"NOUN 0.67", "obl → va 0.67", "det → <moulin>"} <= set(texts(svg))
    assert [text for text in texts(svg) if text.startswith("× ")] == ["× ADJ", "× obj → va"]


def test_the_command_draws_the_sentence_that_is_asked_for(run, tmp_path):
    (voter := tmp_path / "a.conllu").write_text(text_of("Oui/INTJ/0/root", CUT), "utf-8")
    run("combine-trees", voter, "--sentence", 2, "-o", picture := tmp_path / "votes.svg")
    found = texts(picture.read_text("utf-8"))
    assert "va" in found and "Oui" not in found
    assert "--sentence has no effect" in run("combine-trees", voter, "--sentence", 2).stderr
    with pytest.raises(troncon.TronconError, match="a has no sentence 3"):
        troncon.draw_tree_votes([voter], sentence=3)

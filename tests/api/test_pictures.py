import re
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import troncon
from tests.marked import sentence, with_spans
from tests.reports.support import MARKUP, texts
from troncon.combiner.voters import LIVE

_SVG = "{http://www.w3.org/2000/svg}"


def words(svg):
    groups = ElementTree.fromstring(svg).findall(f"{_SVG}g[@font-family]")
    return [word.text for group in groups for word in group]


def bars(svg):
    """The caption, the fill, and the corners of each."""
    found = []
    for group in ElementTree.fromstring(svg).iterfind(f"{_SVG}g[{_SVG}path]"):
        path = group.find(f"{_SVG}path")
        numbers = [float(number) for number in re.findall(r"[\d.]+", path.get("d"))]
        box = min(numbers[::2]), max(numbers[::2]), min(numbers[1::2]), max(numbers[1::2])
        found.append(
            ("".join(group.find(f"{_SVG}text").itertext()), path.get("fill") != "#fff", box)
        )
    return found


def test_the_likeliest_path_is_solid_and_on_top():
    (lattice,) = troncon.chunk("La petite brise la glace.", "optimal", probabilities=True)
    drawn = bars(troncon.draw(lattice).svg)
    best = sorted(f"{c.label} {c.confidence:.2f}" for c in next(lattice.paths()).chunks)
    assert len(drawn) == len(lattice.chunks)
    assert sorted(caption for caption, is_solid, _ in drawn if is_solid) == best
    assert {box[2] for _, is_solid, box in drawn if is_solid} == {min(b[2][2] for b in drawn)}


def test_a_stored_lattice_makes_solid_only_what_is_likelier_than_not():
    lattice = with_spans("des champs", [(0, 10, "GN"), (0, 10, "GP")])
    assert [bar[:2] for bar in bars(troncon.draw(lattice).svg)] == [("GN", False), ("GP", False)]
    chunks = [replace(c, confidence=p) for c, p in zip(lattice.chunks, (0.001, 0.9), strict=True)]
    drawn = bars(troncon.draw(replace(lattice, chunks=tuple(chunks))).svg)
    assert [bar[:2] for bar in drawn] == [("GP 0.90", True), ("GN <0.01", False)]


@settings(max_examples=40)
@given(st.lists(texts, min_size=1, max_size=5).map(" ".join), st.integers(200, 900))
def test_all_is_drawn_within_the_width_and_nothing_overlaps(text, width):
    document = troncon.chunk(text, "all", lines=True, probabilities=True)
    svg = troncon.draw(document, width=width).svg
    boxes = [box for *_, box in bars(svg)]
    assert "".join(words(svg)) == text.replace(" ", "")
    assert len(boxes) >= len(document.chunks)
    assert (
        max([0, *(box[1] for box in boxes)])
        < int(ElementTree.fromstring(svg).get("width"))
        <= width
    )
    for a, b in combinations(boxes, 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2]


@settings(max_examples=60)
@given(st.one_of(st.just(MARKUP), st.text(st.characters(codec=None), min_size=1, max_size=30)))
def test_any_text_or_label_stays_text(text):
    root = ElementTree.fromstring(troncon.draw(with_spans(text, [(0, len(text), text)])).svg)
    tags = {element.tag.removeprefix(_SVG) for element in root.iter()}
    assert tags <= {"svg", "title", "rect", "g", "path", "text", "tspan"}


def test_a_notebook_shows_the_beginning_of_a_document():
    document = troncon.chunk("Le chat <dort>. " * 25)
    html = document._repr_html_()
    assert words(html[html.index("<svg") : -len("</div>")]).count("chat") == 20
    assert "The first 20 of 25 sentences" in html
    assert "&lt;" in document[0]._repr_html_()
    assert "<svg" in troncon.chunk("")._repr_html_()


def test_a_huge_sentence_says_what_is_not_drawn():
    assert "".join(words(troncon.draw(troncon.Sentence("mot " * 1000)).svg)).endswith(
        "(2,000morecharacters)"
    )


def voters():
    return {
        "one": iter([sentence("[NV Il cueille] [GN des prunes].")]),
        "two": iter([sentence("[NV Il cueille] [GN des prunes] .")]),
        "<three>": iter([sentence("[NV Il cueille] [GP de les prunes].")]),
    }


def test_votes_have_a_row_for_each_voter_and_mark_the_disagreement(tmp_path):
    picture = troncon.draw_votes(voters(), tmp_path / "votes.svg")
    assert (tmp_path / "votes.svg").read_text(encoding="utf-8") == picture.svg
    drawn, root = bars(picture.svg), ElementTree.fromstring(picture.svg)
    assert [bar[0] for bar in drawn] == ["NV 1.00", "GN 0.67", *["NV", "GN"] * 2, "NV", "× GP"]
    names = [text.text for text in root.findall(f"{_SVG}text")]
    assert names[:4] == ["combined", "one", "two", "<three>"]
    (shade,) = root.findall(f"{_SVG}rect[@x]")
    assert drawn[0][2][1] < float(shade.get("x")) < drawn[1][2][0]


def test_a_lattice_that_holds_the_common_choice_agrees():
    svg = troncon.draw_votes(
        {"one": voters()["one"], "lattice": "lattice"}, trust={"GN": "one"}
    ).svg
    assert "× GP" in [bar[0] for bar in bars(svg)]
    assert not ElementTree.fromstring(svg).findall(f"{_SVG}rect[@x]")


def test_a_live_voter_is_loaded_and_run_once(monkeypatch):
    events = []

    def load(argument, tools):
        events.append("loaded")
        return lambda text: (events.append(one.text) or sentence("[NV Il dort].") for one in text)

    monkeypatch.setitem(LIVE, "best", load)
    svg = troncon.draw_votes("best", text="Il dort.").svg
    assert [bar[0] for bar in bars(svg)] == ["NV 1.00", "NV"]
    assert events == ["loaded", "Il dort."]


def test_votes_say_where_they_stop():
    stored = [sentence("[NV Il dort].")] * 5
    with pytest.warns(troncon.TronconWarning, match="first 2 sentences"):
        svg = troncon.draw_votes({"stored": stored, "best": "best"}, limit=2).svg
    assert words(svg).count("dort") == 2
    assert "The first 2 sentences." in svg


def test_wrong_arguments():
    with pytest.raises(TypeError, match="chunk"):
        troncon.draw("Il dort.")
    with pytest.raises(troncon.TronconError, match="200 or more"):
        troncon.draw([], width=10)

import pytest

from tests.marked import sentence, shown, written
from troncon.errors import TronconError, TronconWarning
from troncon.evaluation.gold import read_gold


@pytest.fixture
def folder(tmp_path):
    xml = written([sentence("[NV Il dort], [GP sous l'arbre].", source="elsewhere")], "easy")
    (tmp_path / "a.xml").write_text(xml, "utf-8")
    (tmp_path / "LICENSE.txt").write_text("MIT")
    return tmp_path


def test_without_raw_text_the_forms_are_joined(folder):
    [one] = read_gold(folder)
    assert (one.text, one.source) == ("Il dort, sous l'arbre.", str(folder / "a.xml"))


def test_the_lines_of_the_raw_text_are_the_sentences(folder):
    (folder / "a.txt").write_text("Il dort ,\n\nsous l’arbre .\n", "utf-8")
    for paths in folder, [folder / "a.txt", folder / "a.xml"]:
        assert [(one.text, shown(one.chunks)) for one in read_gold(paths)] == [
            ("Il dort ,", "[NV Il dort]"),
            ("sous l’arbre .", "[GP sous l’arbre]"),
        ]


def test_raw_text_that_cuts_a_chunk_is_set_aside(folder):
    (folder / "a.txt").write_text("Il dort, sous\nl'arbre.")
    with pytest.warns(TronconWarning, match="ends inside a chunk"):
        assert [len(one.chunks) for one in read_gold(folder)] == [2]


def test_raw_text_that_differs_is_refused(folder):
    (folder / "a.txt").write_text("Il dort, sur l'arbre.")
    with pytest.raises(TronconError, match=r"a\.xml: its text differs from that of .*a\.txt"):
        list(read_gold(folder))


def test_raw_text_is_refused_with_a_remedy_that_applies_to_gold(folder):
    with pytest.raises(TronconError, match=r"LICENSE\.txt: .* gold chunks: .*troncon convert"):
        list(read_gold(folder / "LICENSE.txt"))


def test_the_reference_has_its_published_size(shared):
    gold = list(read_gold(shared / "corpora/easy/dev"))
    assert (len(gold), sum(len(one.chunks) for one in gold)) == (463, 6055)

"""The formats that have a token on each line."""

import pytest

from tests.marked import parsed, sentence, shown, written
from troncon.errors import TronconError, TronconWarning
from troncon.formats import Opened, bio


def tagged(tags):
    return "\n".join(f"{form} {tag}" for form, tag in zip("abcd", tags.split(), strict=True))


def test_a_hashtag_and_an_unfinished_last_sentence_are_kept():
    first, last = parsed("# sent_id = 1\n#potager\tB-GN\n#\tO\n\n\nIl\tB-NV\ndort\tI-NV")
    assert (first.text, shown(first.chunks)) == ("#potager #", "[GN #potager]")
    assert shown(last.chunks) == "[NV Il dort]"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "tags", ["B-NP I-NP B-NP O", "B-NP E-NP S-NP O", "B_NP I_NP B_NP O", "b-NP l-NP u-NP o"]
)
def test_spellings_of_tags(tags):
    assert shown(parsed(tagged(tags))[0].chunks) == "[NP a b] [NP c]"


@pytest.mark.parametrize(
    ("tags", "expected", "repairs"),
    [
        ("I-GN I-GN B-GN O", "[GN a b] [GN c]", "1 chunk "),
        ("B-GN I-NV O I-NV", "[GN a] [NV b] [NV d]", "2 chunks"),
        ("B-GN E-GN I-GN E-GN", "[GN a b] [GN c d]", "1 chunk "),
    ],
)
def test_chunks_opened_by_i_are_repaired_and_counted(tags, expected, repairs):
    with pytest.warns(TronconWarning, match=f"f: repaired {repairs}"):
        assert shown(parsed(tagged(tags))[0].chunks) == expected


@pytest.mark.parametrize("line", ["dort", "dort\tX-NV", "dort\tB-", "12 500 B-GN", "\tO"])
def test_a_malformed_line_is_named(line):
    with pytest.raises(TronconError, match=r"^f:2: "):
        parsed(f"Il\tB-NV\n{line}\n.\tO\n")


def test_rows_keep_their_middle_columns():
    [one] = bio.parse_blocks(Opened.of(["L'\tDET\tB-NP\neau\tNC\tI-NP\n"], "f"))
    assert [one.text[start:end] for start, end in one.spans] == ["L'", "eau"]
    assert list(one.parts_of_speech) == ["DET", "NC"]


def test_forms_are_joined_with_french_spacing():
    forms = "Dort -il ( parce_qu' il pleut ) , n'_importe_où , à_côté , a_b@c.fr ?"
    [one] = parsed("".join(f"{form}\tO\n" for form in forms.split()))
    assert one.text == "Dort-il (parce qu'il pleut), n'importe où, à côté, a_b@c.fr ?"


def test_tokens_are_cut_at_chunk_ends_and_hold_no_line_break():
    text = written([sentence("[GR anti][GN gel] jar\u00ad\ndin")], "bio")
    assert text == "anti\tB-GR\ngel\tB-GN\njar\u00addin\tO\n\n"


def conllu(*rows):
    return "".join(f"{id}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{misc}\n" for id, form, misc in rows)


@pytest.mark.parametrize("tags", [("_", "Chunk=B-GP", "Chunk=I-GP"), ("Chunk=B-GP", "_", "_")])
def test_chunks_on_a_range_or_on_its_words(tags):
    contraction = zip(["1-2", 1, 2], ["du", "de", "le"], tags, strict=True)
    [one] = parsed(conllu(*contraction, ("2.1", "x", "_"), (3, "New York", "Chunk=I-GP")))
    assert shown(one.chunks) == "[GP du New York]"


def test_a_bad_tag_in_misc_is_named():
    with pytest.raises(TronconError, match="f:2: 'NV' is not a chunk tag"):
        parsed(conllu((1, "Il", "Chunk=O"), (2, "dort", "Chunk=NV")))


def test_conllu_with_no_chunk_is_reported():
    with pytest.warns(TronconWarning, match="no word has Chunk="):
        parsed(conllu((1, "Il", "_")))

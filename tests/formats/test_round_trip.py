import io
import json
import random
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from tests.marked import parsed, sentence, shown, with_spans, written
from troncon import formats
from troncon.errors import TronconError
from troncon.formats import FORMATS

FIXTURES = Path(__file__).parents[1] / "fixtures/formats"
LATTICES, XML = ("brackets", "jsonl"), ("easy", "passage")
PIECES = [
    *["le", "chat", "l'", "l’", "é", "e\u0301", "œ", "-t-il", "12\u202f500", "😀", "1"],
    *["O", "B-GN", "#", "#a", "_", "a_b", "http://a.fr/b", "-DOCSTART-"],
    *["<script>", "</GN>", "<GN>", "&amp;", "&#10;", "]]>", "?>", *'&{}|"\\.,(=%'],
    *[" "] * 8,
    *[" | ", "\n", "\r\n", "\t", "\xa0", "\u2028", "\x85", "\x0c", "\u00ad\n", "\u200b"],
]


def fixture(format):
    return FIXTURES / f"garden.{format}{'.xml' * (format in XML)}"


@st.composite
def sentences(draw, overlap=False, labels=("GN", "NV", "GP")):
    text = draw(st.lists(st.sampled_from(PIECES), min_size=1).map("".join).filter(str.strip))
    offsets = st.integers(0, len(text))
    if overlap:
        spans = map(sorted, draw(st.lists(st.tuples(offsets, offsets), max_size=40)))
    else:
        spans = [s for s in pairwise(sorted(draw(st.sets(offsets)))) if draw(st.integers(0, 3))]
    labelled = {(a, b, draw(st.sampled_from(labels))) for a, b in spans if text[a:b].strip()}
    return with_spans(text, labelled)


def essence(one):
    """The text and the chunks of a sentence, whitespace aside."""

    def squeezed(end):
        return "".join(one.text[:end].split())

    return squeezed(None), {(squeezed(c.start), squeezed(c.end), c.label) for c in one.chunks}


@pytest.mark.parametrize("format", FORMATS)
@given(st.lists(sentences(), max_size=4))
def test_labels_and_spans_round_trip(format, originals):
    has_chunks = any(one.chunks for one in originals)
    stated = None if has_chunks or format != "brackets" else format
    copies = parsed(written(originals, format), stated)
    assert list(map(essence, copies)) == list(map(essence, originals))
    assert all(c.text == one.text[c.start : c.end] for one in copies for c in one.chunks)


@pytest.mark.parametrize("format", LATTICES)
@given(st.lists(sentences(overlap=True, labels=("GN", "AdP", "é_x-1")), max_size=4))
def test_lattices_round_trip(format, originals):
    text = written(originals, format)
    assert len(text.splitlines()) == len(originals)
    assert list(map(essence, parsed(text, format))) == list(map(essence, originals))


@given(sentences(overlap=True), st.text(), st.integers(0, 10**12))
def test_jsonl_keeps_any_text_exactly(original, tail, offset):
    original = replace(original, text=original.text + tail, offset=offset, source="a")
    line = written([original], "jsonl")
    assert parsed(line) == [original]
    assert [c["text"] for c in json.loads(line)["chunks"]] == [c.text for c in original.chunks]


@pytest.mark.parametrize("format", FORMATS)
@given(st.lists(sentences(), max_size=3), st.lists(sentences(), max_size=3))
def test_output_does_not_depend_on_batches(format, first, second):
    apart = "".join(formats.render([[], first, iter(second)], format))
    assert apart == written(first + second, format)


@pytest.mark.parametrize("format", XML)
@given(originals=st.lists(sentences(), min_size=1, max_size=3), source=st.text())
def test_xml_is_valid(shared, format, originals, source):
    originals = [replace(one, source=source) for one in originals] + parsed_fixture("jsonl")
    dtd = etree.DTD(str(shared / f"formats/{format}.dtd"))
    dtd.assertValid(etree.parse(io.BytesIO(written(originals, format).encode())))


def parsed_fixture(format):
    return list(formats.read(fixture(format)))


@pytest.mark.parametrize("format", FORMATS)
def test_stored_files_open(format):
    assert [shown(one.chunks) for one in parsed_fixture(format)] == [
        "[GN L’élève] [NV sème] [GN des œillets] [GP à l'école]",
        "[NV Il plante] [GN 12\u202f500 choux] [GN des radis]",
    ]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_files_as_editors_save_them(tmp_path, format, encoding, newline):
    text = fixture(format).read_text("utf-8").replace("GN", "gn").replace("\n", f"  {newline}")
    (tmp_path / "f").write_bytes((newline + text + newline).encode(encoding))
    expected = [one.chunks for one in parsed_fixture(format)]
    assert [one.chunks for one in formats.read(tmp_path / "f")] == expected


@pytest.mark.parametrize("format", ["jsonl", "conllu", "passage"])
def test_details_of_chunks_are_kept(format):
    chunk = parsed_fixture(format)[0].chunks[2]
    assert (chunk.head, chunk.rule, chunk.confidence) == ("œillets", "nominal", 0.5)
    odd = replace(chunk, rule="a|b =%20", voters=("x,y", "<é>\n"))
    original = replace(parsed_fixture(format)[0], chunks=(odd,))
    assert parsed(written([original], format))[0].chunks == (odd,)


@pytest.mark.parametrize("format", ["jsonl", "conllu", *XML])
def test_source_and_notes_are_kept(format):
    notes = {"path": 2, "probability": 0.25, "path_count": 10**30, "a=b": ["\n"], "n": "12"}
    [copy] = parsed(written([sentence("[NV Il dort]", source="a?>b", notes=notes)], format))
    assert (copy.source, copy.notes) == ("a?>b", notes)


@pytest.mark.parametrize("format", FORMATS)
def test_empty_gives_empty(format):
    assert written([], format) == ""
    assert parsed("", format) == parsed(" \n", format) == parsed("\n") == []


@pytest.mark.parametrize("format", ["bio", "conllu", *XML])
def test_a_lattice_is_refused_with_the_formats_that_hold_one(format):
    with pytest.raises(TronconError, match="brackets or jsonl"):
        written([with_spans("la glace", [(0, 8, "GN"), (0, 8, "NV")])], format)


@pytest.mark.filterwarnings("ignore::troncon.errors.TronconWarning")
@pytest.mark.parametrize("format", FORMATS)
def test_damaged_files_are_read_or_refused(format):
    generator, original = random.Random(0), fixture(format).read_text("utf-8")
    junk = [*PIECES, "", "", "-1", "9" * 5000, "null", "[]", "1e999", "\\ud800", "1-2", "²", "İ-"]
    refused = 0
    for _ in range(400):
        text = original
        for _ in range(generator.randint(1, 3)):
            at, length = generator.randrange(len(text)), generator.choice([0, 1, 1, 2, 4, 20])
            text = text[:at] + generator.choice(junk) + text[at + length :]
        try:
            copies = parsed(text, generator.choice([format, None]))
        except TronconError as error:
            assert str(error).startswith("f:")
            refused += 1
        else:
            assert parsed(written(copies, "jsonl").encode().decode()) == copies
    assert 0 < refused < 400

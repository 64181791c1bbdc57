"""One text in every kind of document, and every way of giving one."""

import gzip
import json
import shutil

import pytest

import troncon
from tests.readers.support import FIXTURES, read, texts
from troncon import TronconError, TronconWarning, formats
from troncon.api.chunking import default_chunker
from troncon.documents import batch
from troncon.lexicon.tokenizer import token_spans

MADE = ["mill.md", *sorted(p.name for by in ("pandoc", "libre") for p in FIXTURES.glob(f"{by}*"))]
PARAGRAPHS = (FIXTURES / "mill.txt").read_text("utf-8").strip().split("\n\n")


def chunks(path):
    sentences = default_chunker().stream(path)
    return sorted((one.text, [(c.label, c.text) for c in one.chunks]) for one in sentences)


@pytest.mark.parametrize("name", MADE)
def test_what_real_programs_make_has_the_chunks_of_the_plain_text(name):
    if name.endswith(".pdf"):
        pytest.importorskip("pypdfium2")
    assert chunks(FIXTURES / name) == chunks(FIXTURES / "mill.txt")


def written(suffix):
    numbered = list(enumerate(PARAGRAPHS, 10))
    sentences = texts(FIXTURES / "mill.txt")
    forms = [[text[start:end] for start, end in token_spans(text)] for text in sentences]
    cues = "".join(f"{n}\n00:{n}:00,000 --> 00:{n}:05,000\n{text}\n\n" for n, text in numbered)
    return {
        "srt": cues,
        "vtt": "WEBVTT\n\n" + cues.replace(",000", ".000").replace("&", "&amp;"),
        "csv": "n,avis\n" + "".join(f'{n},"{text}"\n' for n, text in numbered),
        "tsv": "n\tavis\n" + "".join(f"{n}\t{text}\n" for n, text in numbered),
        "jsonl": "".join(json.dumps({"n": n, "avis": text}) + "\n" for n, text in numbered),
        "tokens": "".join("\n".join(own) + "\n\n" for own in forms),
        "conllu": "".join(formats.render([read(FIXTURES / "mill.txt")], "conllu")),
    }[suffix]


@pytest.mark.parametrize("suffix", ["srt", "vtt", "csv", "tsv", "jsonl", "tokens", "conllu"])
@pytest.mark.filterwarnings("ignore:.*read the column 'avis'")
def test_so_have_the_other_kinds_even_gzipped(tmp_path, suffix):
    path = tmp_path / f"mill.{suffix.upper()}.gz"
    path.write_bytes(gzip.compress(written(suffix).encode()))
    assert chunks(path) == chunks(FIXTURES / "mill.txt")


@pytest.mark.parametrize("format", ["jsonl", "csv", "conllu"])
def test_a_mixed_folder_gives_the_same_output_with_jobs(run, tmp_path, monkeypatch, format):
    for name in ("mill.txt", "pandoc.html", "pandoc.xml", "reviews.csv"):
        shutil.copy(FIXTURES / name, tmp_path)
    (tmp_path / "a.docx.gz").write_bytes(gzip.compress((FIXTURES / "pandoc.docx").read_bytes()))
    for suffix in ("conllu", "srt"):
        (tmp_path / f"b.{suffix}").write_text(written(suffix), "utf-8")
    arguments = "chunk", tmp_path, "--column", "avis", "--format", format
    alone = run(*arguments)
    assert (alone.stderr, alone.stdout.count("mécanisme") >= 6) == ("", True)
    monkeypatch.setattr(batch, "BATCH_CHARACTERS", 600)
    assert run(*arguments, "--jobs", 2).stdout == alone.stdout


@pytest.mark.parametrize("command", ["chunk", "explain", "explore -o -", "combine --voter best"])
def test_every_command_takes_a_kind_and_a_column(run, command):
    table = "id;avis;autre\n1;Le meunier dort.;La barque dérive.\n"
    options = *command.split(), "--input-format", "csv", "--column", "avis"
    for result in run(*options, input=table), run(*options, "--text", table):
        assert "meunier" in result.stdout and "barque" not in result.stdout


def test_a_binary_kind_may_come_on_standard_input(run):
    result = run("chunk", "--input-format", "odt", input=(FIXTURES / "pandoc.odt").read_bytes())
    assert "<GN>Le moulin</GN>" in result.stdout


def test_a_vote_keeps_the_places_and_the_notes():
    page = '<p id="a">Le <b>chat</b> dort.</p>'
    (voted,) = troncon.combine(["best"], text=page, document_format="html")
    assert (voted.notes, voted.chunks[0].source_span) == ({"id": "a"}, (10, 20))


def test_pipe_carries_a_context_beside_each_text():
    pairs = [("Il dort. Elle lit.", {"id": 1}), ("", None), ["Il pleut.", "c"]]
    results = default_chunker().pipe(iter(pairs), as_tuples=True)
    assert [(len(one), own) for one, own in results] == [(2, {"id": 1}), (0, None), (1, "c")]
    for given, as_tuples in (pairs, False), (["ab"], True):
        with pytest.raises(TypeError, match="as_tuples"):
            list(default_chunker().pipe(given, as_tuples=as_tuples))


@pytest.mark.parametrize("kind", ["srt", "vtt", "jsonl", "conllu", "html", "xml", "markdown"])
def test_markup_that_is_read_as_plain_text_gets_a_warning(run, kind):
    files = {"html": "pandoc.html", "xml": "pandoc.xml", "markdown": "mill.md"}
    text = (FIXTURES / files[kind]).read_text("utf-8") if kind in files else written(kind)
    assert f"--input-format {kind}" in run("chunk", input=text).stderr
    assert run("chunk", "--input-format", "text", input=text).stderr == ""


def test_prose_with_signs_gets_none():
    assert texts("# 1 des ventes si a < b > c, 3 * 4 [sic] (oui) <soupir>.")


def test_an_option_with_no_effect_and_a_file_with_no_text_are_said(run, tmp_path):
    assert "--column has no effect" in run("chunk", "--column", "a", "--text", "Oui.").stderr
    assert "--encoding has no" in run("chunk", FIXTURES / "pandoc.odt", "--encoding", "l1").stderr
    (tmp_path / "a.xml").write_text('<mots><mot forme="chat"/></mots>')
    assert "a.xml: no text was found" in run("chunk", tmp_path / "a.xml").stderr
    with pytest.warns(TronconWarning, match="mojibake"):
        troncon.chunk("<p>Il a &Atilde;&copy;tudié.</p>", document_format="html")


@pytest.mark.parametrize(
    ("kind", "message"), [("word", "unknown kind.*docx"), ("docx", "give the file")]
)
def test_a_kind_that_a_string_cannot_be_is_refused(kind, message):
    with pytest.raises(TronconError, match=message):
        troncon.chunk("Il dort.", document_format=kind)


def test_what_windows_hides_in_a_folder_is_left_out(tmp_path):
    for name in ("~$rapport.docx", "Thumbs.db", "desktop.ini"):
        (tmp_path / name).write_bytes(b"\5\0\0")
    (tmp_path / "a.txt").write_text("Il dort.")
    assert texts(tmp_path) == ["Il dort."]


def test_a_column_named_sent_id_is_not_lost_in_conllu():
    sentences = read("sent_id;avis\nA7;Il dort. Il ronfle.", "csv", column="avis")
    assert "".join(formats.render([sentences], "conllu")).count("# column_sent_id = A7\n") == 2


@pytest.mark.parametrize("names", [("a.csv", "b.txt"), ("b.txt", "a.csv")])
def test_a_column_may_be_meant_for_the_corpus_alone_or_for_the_reference(run, tmp_path, names):
    (tmp_path / "a.csv").write_text("n;avis\n1;La meule tourne.")
    (tmp_path / "b.txt").write_text("Le four chauffe.")
    corpus, reference = (str(tmp_path / name) for name in names)
    result = run("terms", corpus, "--reference", reference, "--column", "avis")
    assert (result.exit_code, result.stderr) == (0, "")


def test_a_match_keeps_the_columns_that_have_its_own_names():
    table = "left;match;avis\nA;B;Il dort."
    (match,) = troncon.search("<NV>", text=table, document_format="csv", column="avis")
    found = [match.to_dict()[key] for key in ("match", "column_left", "column_match")]
    assert found == ["Il dort", "A", "B"]


def test_a_term_with_a_token_of_several_words_is_put_in_the_singular():
    text = "Les|chefs d'État|mangent|des|pommes_de_terre|nouvelles".replace("|", "\n")
    found = {one.term for one in troncon.terms(text=text, document_format="tokens")}
    assert {"chef d'État", "pomme de terre nouvelle"} <= found


def test_auto_builds_its_lattice_on_the_users_tokens():
    text = "La\npomme de terre\ncuit"
    (voted,) = troncon.combine(["best"], text=text, document_format="tokens", method="auto")
    assert voted.chunks[0].text.startswith("La pomme de terre")

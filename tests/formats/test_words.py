import csv
import io
import json
from dataclasses import asdict

import pytest
from lxml import etree

import troncon

TEXT = 'Les chats du "meunier" <dorment> & rêvent. =1 voit-il ses sœurs ?'
TREE = """# text = Il parle du chat
1\tIl\tmon\t_\t_\t_\t2\tnsubj\t_\t_
2\tparle\t_\tNOUN\tV\t_\t0\troot\t_\t_
3-4\tdu\t_\t_\t_\t_\t_\t_\t_\t_
3\tde\t_\t_\t_\t_\t5\tcase\t_\t_
4\tle\t_\t_\t_\t_\t5\tdet\t_\t_
5\tchat\t_\t_\t_\tMine=Yes\t2\tobl\t_\t_

"""


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def rows(result):
    return [line.split("\t") for line in result.stdout.splitlines() if "\t" in line]


@pytest.mark.parametrize("mode", ["best", "optimal"])
def test_jsonl_has_the_words_of_the_objects_and_nothing_else_changes(run, mode):
    command = "chunk", "--text", TEXT, "--mode", mode, "-f", "jsonl"
    found = records(run(*command, "--words"))
    for record, sentence in zip(found, troncon.chunk(TEXT, mode), strict=True):
        assert record.pop("words") == list(map(asdict, sentence.words))
        for given, chunk in zip(record["chunks"], sentence.chunks, strict=True):
            assert given.pop("lemma") == chunk.lemma
            if mode != "best":
                assert given.pop("words") == list(map(asdict, chunk.words))
    assert found == records(run(*command))


@pytest.mark.parametrize("mode", ["best", "all"])
def test_corrected_words_are_read_back_and_stay_through_a_conversion(run, tmp_path, mode):
    written = run(
        "chunk", "--text", "La petite brise la glace.", "-m", mode, "-f", "jsonl", "--words"
    )
    corrected = written.stdout.replace('"lemma": "glace"', '"lemma": "miroir"')
    (path := tmp_path / "in.jsonl").write_text(
        corrected + '{"text": "Oh", "offset": 0, "chunks": []}\n'
    )
    sentence, _ = troncon.read(path)
    assert (sentence.words[4].lemma, sentence.notes) == ("miroir", {})
    assert {"miroir"} <= {chunk.lemma for chunk in sentence.chunks} & {
        word.lemma for chunk in sentence.chunks for word in chunk.words
    }
    assert run("convert", path, "-f", "jsonl").stdout == path.read_text()
    assert run("convert", path, "-f", "conllu", "-o", path).exit_code == 1


def test_a_users_own_key_words_is_kept(run):
    line = '{"text": "Il dort.", "words": 2, "chunks": []}'
    assert records(run("convert", "-f", "jsonl", input=line))[0]["words"] == 2
    (record,) = records(run("convert", "-f", "jsonl", "--words", input=line))
    assert (record["column_words"], record["words"][1]["lemma"]) == (2, "dormir")


def test_csv(run):
    written = run("chunk", "--text", "Viendra-t-il ? Les chats dorment.", "-f", "csv", "--words")
    table = list(csv.DictReader(io.StringIO(written.stdout.lstrip("\ufeff")), delimiter=";"))
    assert [[row[name] for name in ("lemma", "words", "lemmas", "pos")] for row in table[:2]] == [
        ["venir", "Viendra -t-il", "venir il", "VERB PRON"],
        ["chat", "Les chats", "le chat", "DET NOUN"],
    ]
    assert table[1]["features"].split()[1] == "Gender=Masc|Number=Plur"


def test_no_cell_of_words_is_a_formula(run):
    written = run("convert", "-f", "csv", "--words", input="<GN>=1+2</GN> <GN>@moi</GN>").stdout
    cells = [cell for row in csv.reader(io.StringIO(written), delimiter=";") for cell in row]
    assert "'= 1 + 2" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "@", "+"))]


def test_conllu_is_filled_and_read_back(run, tmp_path):
    path = tmp_path / "out.conllu"
    result = run("chunk", "--text", TEXT, "-f", "conllu", "--words")
    assert rows(result)[1][1:6] == ["chats", "chat", "NOUN", "_", "Gender=Masc|Number=Plur"]
    path.write_text(result.stdout.replace("\tchat\t", "\tmatou\t"))
    first, second = troncon.read(path)
    assert (first.chunks[0].lemma, second.words) == ("matou", troncon.chunk(TEXT)[1].words)


def test_a_users_values_are_never_replaced(run, tmp_path):
    (path := tmp_path / "in.conllu").write_text(TREE)
    found = rows(run("chunk", path, "-f", "conllu", "--words"))
    assert [row[2:4] for row in found] == [
        *(["mon", "PRON"], ["parler", "NOUN"], ["_", "_"]),
        *(["de", "ADP"], ["le", "DET"], ["chat", "NOUN"]),
    ]
    assert [row[5] for row in found[1:4]] + [found[5][5]] == ["_", "_", "_", "Mine=Yes"]
    given = [line.split("\t") for line in TREE.splitlines() if "\t" in line]
    assert [row[6:9] for row in found] == [row[6:9] for row in given]


@pytest.mark.parametrize("format", ["conllu", "vrt"])
def test_a_users_tokens_each_get_a_word(run, format):
    tokens = "Il\ndort\nparce que\nles\nchats\npartent\naujourd'\nhui\n"
    found = rows(run("chunk", "--input-format", "tokens", "-f", format, "--words", input=tokens))
    lemmas = ["il", "dormir", "parce que", "le", "chat", "partir", "aujourd'", "hui"]
    assert [row[2] for row in found] == lemmas
    assert "SCONJ" in found[2]


def test_vrt_is_well_nested_with_a_text_for_each_file(run, tmp_path, monkeypatch):
    monkeypatch.setattr("troncon.documents.batch.BATCH_CHARACTERS", 10)
    for name in 'a&"', "b":
        (tmp_path / name).write_text(f"{TEXT}\n\n{TEXT} \x01")
    result = run("chunk", tmp_path, "-f", "vrt")
    corpus = etree.fromstring(f"<corpus>{result.stdout}</corpus>")
    assert [(t.get("id"), t.get("source")[-1]) for t in corpus] == [("t1", '"'), ("t2", "b")]
    assert corpus[0][0][0].attrib == {"label": "GN", "lemma": "chat"}
    assert corpus[0][0][0].text == "\nLes\tDET\tle\nchats\tNOUN\tchat\n"
    lines = [line.split("\t") for line in "".join(corpus[0][0].itertext()).split("\n") if line]
    assert lines == [[w.text, w.pos, w.lemma] for w in troncon.chunk(TEXT)[0].words]


def test_vrt_keeps_notes_and_a_chunk_that_cuts_a_word(run):
    line = {"text": "Bonjour", "Année 1": "<x>", "chunks": [{"start": 0, "end": 3, "label": "GA"}]}
    lines = run("convert", "-f", "vrt", input=json.dumps(line)).stdout.splitlines()
    assert lines[1] == '<s offset="0" annee_1="&lt;x&gt;">'
    assert [one.split("\t")[0] for one in lines[3:6]] == ["Bon", "</chunk>", "jour"]


def test_vrt_refuses_a_lattice_and_writes_its_paths(run):
    command = "chunk", "--text", "La petite brise la glace.", "-f", "vrt", "--mode", "optimal"
    assert "--paths 1" in run(*command).stderr
    assert {"briser", "brise"} <= {row[2] for row in rows(run(*command, "--paths", 9))}
    assert run("chunk", "-f", "vrt", input="").stdout == ""


def test_paths_have_the_words_of_the_users_lexicon(run, tmp_path):
    (tmp_path / "l").write_text("N+masc+plur: zorgs = zorglub")
    options = "--paths", 1, "--lexicon", tmp_path / "l", "--words", "-f", "conllu"
    assert rows(run("chunk", "--text", "Les zorgs dorment.", *options))[1][2] == "zorglub"


def test_words_warn_where_the_format_has_no_room(run):
    result = run("chunk", "--text", "Il dort.", "--words")
    assert (result.stdout, "no effect on brackets" in result.stderr) == (
        "<NV>Il dort</NV>.\n",
        True,
    )


def test_conllu_has_a_word_for_a_token_that_is_several_of_ours(run, tmp_path):
    (path := tmp_path / "tokens.txt").write_text("Il dort au_lieu_de manger l'orange .\n", "utf-8")
    found = rows(run("chunk", str(path), "--input-format", "tokens", "--words", "-f", "conllu"))
    assert [row[2] for row in found[:2]] == ["il", "dormir"]
    assert all(row[3] != "_" for row in found)

import csv
import io
import json

import pytest

import troncon
from tests.corpus.test_terms import KILN
from troncon.documents import batch


@pytest.fixture
def corpus(tmp_path):
    path = tmp_path / "kiln.txt"
    path.write_text(KILN, "utf-8")
    return path


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def test_each_format_has_the_terms_of_the_function(run, corpus, tmp_path):
    terms = troncon.terms(corpus, top=5)
    for name in "out.jsonl", "out.CSV":
        assert run("terms", corpus, "--top", 5, "-o", tmp_path / name).output == ""
    found = records((tmp_path / "out.jsonl").read_text("utf-8"))
    assert found == [one.to_dict() for one in terms]
    assert list(found[0]) == ["term", "forms", "count", "documents", "score", "kind"]
    rows = csv.DictReader(io.StringIO((tmp_path / "out.CSV").read_text("utf-8-sig")), delimiter=";")
    assert [(row["term"], tuple(row["forms"].split(" | "))) for row in rows] == [
        (one.term, one.forms) for one in terms
    ]
    header, *lines = run("terms", "--top", 5, input=KILN).stdout.splitlines()
    assert [line[header.index("Term") :].split("  ")[0] for line in lines] == [
        t.term for t in terms
    ]


def test_a_suffix_that_names_no_format_is_pointed_out(run, corpus, tmp_path):
    assert "written as a table" in run("terms", corpus, "-o", tmp_path / "out.xlsx").stderr


def test_reference_takes_all_the_files_after_it(run, corpus, tmp_path):
    others = tmp_path / "a.txt", tmp_path / "b.txt"
    for path in others:
        path.write_text("Le potier prend du grès. " * 20)
    found = records(run("terms", corpus, "--reference", *others, "-f", "jsonl").stdout)
    assert found == [one.to_dict() for one in troncon.terms(corpus, reference=others)]
    assert {one["documents"] for one in found} == {1}


def test_the_printed_patterns_are_the_default_ones(run, corpus, tmp_path):
    (tmp_path / "my.patterns").write_text(run("terms", "--print-patterns").stdout, "utf-8")
    assert troncon.terms(corpus, patterns=tmp_path / "my.patterns") == troncon.terms(corpus)


def test_a_column_of_a_table(run, tmp_path):
    (tmp_path / "avis.csv").write_text("auteur,avis\nLe potier,Il aime les engobes.\n")
    call = "terms", tmp_path / "avis.csv", "--column", "avis", "-f", "jsonl", "--contexts", 1
    (found,) = records(run(*call).stdout)
    assert (found["term"], found["contexts"][0]["auteur"]) == ("engobe", "Le potier")


def test_two_processes_write_what_one_does(run, corpus, monkeypatch):
    monkeypatch.setattr(batch, "BATCH_CHARACTERS", 200)
    call = "terms", corpus, "--format", "html"
    assert run(*call, "--jobs", 2).stdout == run(*call).stdout


def test_a_text_with_no_term(run):
    for text in "", "Et puis ?":
        result = run("terms", "-f", "jsonl", input=text)
        assert (result.exit_code, result.stdout, result.stderr) == (0, "", "No term was found.\n")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "nothing to read"),
        ({"text": "", "files": "a.txt"}, "not both"),
        ({"text": "", "top": 0}, "--top takes a number of 1 or more"),
        ({"text": "", "sort": "length"}, "use one of score, count"),
        ({"text": "", "format": "bio"}, "use one of table, csv, jsonl, html"),
    ],
)
def test_wrong_options(options, message):
    with pytest.raises(troncon.TronconError, match=message):
        troncon.terms(**options)

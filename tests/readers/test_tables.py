import json
import sys
from itertools import islice

import pytest

import troncon
from tests.readers.support import FIXTURES, read, read_loudly, texts
from troncon import TronconError, TronconWarning
from troncon.readers import csv
from troncon.readers.source import Source

ONE, TWO = "Le lit est dur, hélas.", "La vue donne sur la mer."


@pytest.mark.parametrize("name", ["reviews.csv", "reviews.xlsx"])
def test_a_row_gives_its_other_values_to_its_sentences(name):
    if name.endswith("xlsx"):
        pytest.importorskip("openpyxl")
    with pytest.warns(TronconWarning, match="read the column 'avis'"):
        sentences = read_loudly(FIXTURES / name)
    assert [(one.text, one.offset, one.notes["row"], one.notes["id"]) for one in sentences] == [
        ("La chambre donne sur la mer ; le lit est dur.", 0, 4, "007"),
        ('Le patron sert un "vrai" café.', 0, 5, "008"),
        ("Nous reviendrons en juin.", 32, 5, "008"),
        ("Les voisins font du bruit.", 0, 8, "010"),
    ]
    assert (sentences[0].notes["date"], str(sentences[0].notes["note"])) == ("2024-03-02", "4")


@pytest.mark.parametrize(
    "table",
    [
        f'id,avis\r\n1,"{ONE}"\r\n2,{TWO}',
        f'id, avis\n1, "{ONE}"\n2, {TWO}',
        f"sep=|\nid|avis\n1|{ONE}\n2|{TWO}\n",
        f"Export du 2 mars, à 10 h\n\nid;avis;note\r1;{ONE};2,5\r\r2;{TWO}\r",
        f"Export;2024-03-02\nid;avis;note\n1;{ONE};2\n2;{TWO};3\n",
        f'Export du 2 mars, service client\n\nid,avis\n1,"{ONE}"\n2,{TWO}',
        f"Rapport;2024;Service client\nid;avis;note\n1;{ONE};2\n2;{TWO};3\n",
        f";;\n;id;Avis \n;1;{ONE}\n;2;{TWO}\n",
        f"Client;;Séjour\nid;avis;note\n1;{ONE};2\n2;{TWO};3\n",
        f"id\tavis\n1\t{ONE}\n2\t{TWO}\n",
        f"avis\n{ONE}\n{TWO}\n",
    ],
)
def test_the_ways_of_saving_a_table_give_the_same_text(table):
    assert texts(table, "csv", column="avis") == [ONE, TWO]
    with pytest.warns(TronconWarning, match=r"read the column '[aA]vis'"):
        assert [one.text for one in read_loudly(table, "csv")] == [ONE, TWO]


@pytest.mark.parametrize(
    "lines",
    [[ONE, TWO], [ONE, ONE], ["Il coûte 2,50 euros ; tant pis", ONE], ['"Bof" dit-il', TWO], [TWO]],
)
def test_one_column_with_no_header_is_lines_of_text(lines):
    assert texts("\n".join(lines), "csv") == lines


def test_two_stray_quotes_in_tsv_do_not_swallow_the_rows_between_them():
    table = 'id\tavis\n1\t"Bof\n2\tBien\n3\tUn 15"\n4\t"Oui.\nNon."\n'
    found = [(one.notes["id"], one.text) for one in read(table, "tsv", column="avis")]
    assert found == [("1", '"Bof'), ("2", "Bien"), ("3", 'Un 15"'), ("4", "Oui."), ("4", "Non.")]


def test_a_json_array_is_not_taken_for_plain_text_in_silence():
    with pytest.warns(TronconWarning, match="looks like jsonl"):
        read_loudly(json.dumps([{"avis": ONE}], indent=1))


def test_a_table_with_no_header_loses_no_row():
    assert [one.notes for one in read(f"1;{ONE}\n2;{TWO}", "csv", column="2")] == [
        {"row": 1, "column_1": "1"},
        {"row": 2, "column_1": "2"},
    ]


@pytest.mark.parametrize("keys", [("a1", "a2", "a3"), ("pour", "contre", "pour")])
def test_a_first_row_with_a_short_text_is_known_by_its_other_cells(keys):
    table = "".join(map("{};{}\n".format, keys, ["Super", ONE, TWO]))
    assert texts(table, "csv", column="2") == ["Super", ONE, TWO]


def test_a_name_over_numbers_is_a_header_even_if_another_is_among_its_values():
    table = f"id;avis;client\n1;{ONE};client\n2;{TWO};prospect\n"
    assert texts(table, "csv", column="2") == [ONE, TWO]


def test_a_header_that_comes_again_is_still_one():
    table = f"avis;texte\npour;{ONE}\npour;{TWO}\n" * 2
    assert read(table, "csv", column="2")[0].notes == {"row": 2, "avis": "pour"}


def test_a_question_may_be_a_header():
    table = f"Horodateur;Que pensez-vous de la chambre ?\n2024;{ONE}\n"
    assert texts(table, "csv", column="que pensez-vous de la chambre ?") == [ONE]


def test_a_stray_quote_in_tsv_is_a_character():
    table = f'id\tavis\n1\t"Bof\n2\t{TWO}\n3\t"Oui"'
    assert texts(table, "tsv", column="avis") == ['"Bof', TWO, "Oui"]


def test_no_column_takes_the_place_of_what_a_sentence_has(run):
    table = f"avis;text;source;row;a;a;\n{TWO};1;2;3;4;5;6\n"
    result = run("chunk", "--input-format", "csv", "--column", "avis", "-f", "jsonl", input=table)
    record = json.loads(result.stdout)
    assert (record.pop("text"), record.pop("offset"), len(record.pop("chunks"))) == (TWO, 0, 3)
    keys = "column_text column_source column_row a a_6 column_7"
    assert record == {"row": 2, **dict(zip(keys.split(), "123456", strict=True))}


@pytest.mark.parametrize(
    ("kind", "table", "column", "message"),
    [
        ("csv", f"a;b\n{ONE};{TWO}", None, "2 columns hold prose: give --column one of 'a', 'b'"),
        ("csv", "a;b\n1;2", None, "no column holds prose"),
        ("csv", f"a;b\n1;{TWO}", "avis", "no column is named 'avis'.*'a', 'b'"),
        ("csv", f"id,avis\n1,{TWO}\n2,{ONE}", "avis", ":3: 3 cells, where the table has 2"),
        ("csv", f"id,avis\n1,{ONE}\n2,{ONE}", "avis", ":2: 3 cells, where the table has 2"),
        ("csv", f'id;avis\n1;"{ONE}\n2;{TWO}', "avis", ":2: a quote opens a cell"),
        ("jsonl", '{"a": "Oui"}\n{"a": ', "a", ":2: not JSON"),
        ("jsonl", '[{"a": "Oui"}]', "a", ":1: this line is not a record"),
        ("jsonl", '{"a": ["Oui"]}', "a", ":1: the field 'a' is not a string"),
        ("jsonl", '{"a": ' + "[" * 200 + "]" * 200 + "}", "a", "nests over 100 deep"),
    ],
)
def test_what_is_refused(kind, table, column, message):
    with pytest.raises(TronconError, match=message):
        read(table, kind, column=column)


def test_a_field_may_be_inside_another_and_the_rest_keeps_its_types():
    records = '{"id": "007", "avis": {"corps": "Oui \\ud83d", "note": 4.5}, "vu": null}\n{"id": 2}'
    with pytest.warns(TronconWarning, match=r":2: left out the records that have no field"):
        (sentence,) = read_loudly(records, "jsonl", column="avis.corps")
    assert sentence.text == "Oui \ufffd"
    assert sentence.notes == {"row": 1, "id": "007", "avis": {"note": 4.5}, "vu": None}


def test_a_table_streams(monkeypatch):
    def endless(self):
        yield "id;avis\n"
        while True:
            yield f"1;{TWO}\n" * 100

    monkeypatch.setattr(Source, "blocks", endless)
    blocks = csv.read(Source("csv", string="", column="avis"))
    assert [block.notes["row"] for block in islice(blocks, 2000)][-1] == 2001


def test_a_workbook_gives_every_sheet_that_has_the_column(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for title, header in ("mars", "avis"), ("totaux", "somme"), ("avril", "avis"):
        sheet = book.create_sheet(title)
        sheet.append(["code", header])
        sheet.append([7, TWO])
        sheet["A2"].number_format = "000"
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(TronconWarning, match="sheet totaux: no column is named 'avis'"):
        notes = [one.notes for one in read_loudly(tmp_path / "a.xlsx", column="avis")]
    assert notes == [{"sheet": name, "row": 2, "code": "007"} for name in ("mars", "avril")]


def test_lines_on_a_sheet_are_the_text_only_if_no_sheet_has_a_table(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append([ONE])
    book.save(tmp_path / "a.xlsx")
    assert texts(tmp_path / "a.xlsx") == [ONE]
    sheet = book.create_sheet("avis")
    sheet.append(["id", "avis"])
    sheet.append([1, TWO])
    book.save(tmp_path / "a.xlsx")
    with pytest.warns(TronconWarning) as said:
        assert [one.text for one in read_loudly(tmp_path / "a.xlsx")] == [TWO]
    assert "this sheet was left out" in str(said[-1].message)


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("reviews.xlsx", "openpyxl", "xlsx"), ("leaflet.pdf", "pypdfium2", "pdf")],
)
def test_a_missing_extra_gives_the_command_that_installs_it(monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(TronconError, match=rf"pip install .*\[{extra}\]"):
        read(FIXTURES / name)


def test_html_in_the_column_of_text_gets_a_warning():
    table = "id;avis\n1;Le <b>chat</b> dort."
    with pytest.warns(TronconWarning, match="'avis' holds HTML"):
        troncon.chunk(table, document_format="csv", column="avis")


def test_a_formula_with_no_stored_result_gets_a_warning(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in ["id", "avis"], [1, "Le chat dort."], [2, '=B2&" Oui."']:
        book.active.append(row)
    book.save(tmp_path / "avis.xlsx")
    with pytest.warns(TronconWarning, match="that of B3 have no stored result"):
        list(troncon.Chunker().stream(tmp_path / "avis.xlsx", column="avis"))

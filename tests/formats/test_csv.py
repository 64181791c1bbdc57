import csv
import io

import pytest

from troncon import Chunk, Sentence, formats
from troncon.formats import spreadsheet


def rows_of(*batches):
    text = "".join(formats.render(batches, "csv"))
    assert text.startswith("\ufeff") and text.endswith("\r\n")
    header, *rows = csv.reader(io.StringIO(text[1:], newline=""), delimiter=";", strict=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def whole(text, notes=(), **details):
    chunk = Chunk(0, len(text), "GN", text, **details)
    return Sentence(text, (chunk,), 12, "a;b.txt", dict(notes))


def test_a_row_has_the_chunk_its_place_and_the_notes_of_its_sentence():
    one = whole('le "chat";\nnoir', {"id": "007", "label": "+"}, head_span=(4, 8), confidence=0.25)
    assert rows_of([Sentence("."), one]) == [
        {
            "source": "a;b.txt",
            "offset": "12",
            "start": "0",
            "end": "15",
            "label": "GN",
            "text": 'le "chat";\nnoir',
            "head": "chat",
            "confidence": "0,25",
            "id": "007",
            "column_label": "'+",
        }
    ]


@pytest.mark.parametrize("formula", ["=1+1", "+SOMME(A1)", "-2+3", "@A1", "\t=1", " =1"])
def test_a_formula_stays_text_in_every_cell(formula):
    (row,) = rows_of([whole(formula, {formula: formula}, head_span=(0, len(formula)))])
    assert row["text"] == row["head"] == row[f"'{formula}"] == f"'{formula}"


def test_values_are_written_as_a_french_spreadsheet_reads_them():
    values = [None, -3, 1.5, "-1,5", True, ["é"]]
    assert spreadsheet.row(values) == ';-3;1,5;"-1,5";true;"[""é""]"\r\n'


def test_the_header_has_the_columns_of_every_batch_however_they_are_cut():
    sentences = [
        whole("un"),
        whole('deux";', {"page": 2}),
        whole("trois", {"id": 'a;"\n', "page": 3}, source_span=(40, 50)),
        whole("quatre", voters=("a", "b")),
    ]
    rows = rows_of(sentences)
    assert rows == rows_of(*([one] for one in sentences)) == rows_of(sentences[:1], sentences[1:])
    assert list(rows[0])[8:] == ["voters", "source_start", "source_end", "page", "id"]
    assert [row["page"] for row in rows] == ["", "2", "3", ""]
    assert (rows[2]["source_end"], rows[2]["id"], rows[3]["voters"]) == ("50", 'a;"\n', "a, b")


def test_with_no_chunk_there_is_the_header_alone():
    assert rows_of() == rows_of([]) == rows_of([Sentence("…")]) == []

"""docx, odt and PDF, and binary files that cannot be read."""

import pytest

from tests.readers.support import FIXTURES, archive, read, read_loudly, texts
from troncon import TronconError, TronconWarning
from troncon.readers import archives, pdf_layout
from troncon.readers.hyphens import keeps_hyphen

WORD = 'xmlns="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
OPEN = " ".join(
    f'xmlns{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in (("", "text"), (":o", "office"))
)


def docx(folder, body):
    document = f"<document {WORD}><body>{body}</body></document>"
    return archive(folder / "a.docx", {"word/document.xml": document})


def test_word_reads_as_if_every_change_were_accepted(tmp_path):
    body = """
    <p><pPr><tabs><tab/></tabs><rPr><del/></rPr></pPr><r><t>Le ch</t></r><r><t>at </t></r></p>
    <p><del><r><delText>gris</delText><tab/></r></del><ins><r><t>noir</t></r></ins>
       <moveFrom><r><t>non</t></r></moveFrom><r><rPr><vanish/></rPr><t>non</t></r>
       <r><instrText>PAGE</instrText></r>
       <r><pict><txbxContent><p><r><t>Encadré</t></r></p></txbxContent></pict></r>
       <r><tab/><t>dort peut</t><noBreakHyphen/><t>être.</t></r></p>"""
    sentences = read(docx(tmp_path, body))
    assert [(one.text, one.offset, one.notes["paragraph"]) for one in sentences] == [
        ("Encadré", 0, 1),
        ("Le chat noir\tdort peut-être.", 8, 2),
    ]


def test_so_does_opendocument(tmp_path):
    body = """<tracked-changes><deletion><p>non</p></deletion></tracked-changes>
    <p>Le<s/><span>ch</span>at<o:annotation><p>non</p></o:annotation><note>
    <note-citation>1</note-citation><note-body><p>Une note.</p></note-body></note> dort.</p>"""
    path = archive(tmp_path / "a.odt", {"content.xml": f"<o:text {OPEN}>{body}</o:text>"})
    assert texts(path) == ["Le chat dort.", "Une note."]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.docx", (FIXTURES / "pandoc.docx").read_bytes()[:5000], "a damaged docx file"),
        ("a.docx", (FIXTURES / "pandoc.odt").read_bytes(), "add --input-format odt"),
        ("a.odt", (FIXTURES / "pandoc.docx").read_bytes(), "add --input-format docx"),
        ("a.txt", (FIXTURES / "leaflet.pdf").read_bytes(), "add --input-format pdf"),
        ("a.docx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0", "without a password"),
        ("a.docx", b"Bonjour", "not a docx file"),
        ("a.odt", b"", "this file is empty"),
        ("a.rtf", rb"{\rtf1 Bonjour}", "this is RTF"),
        ("a.html", b"\x89PNG\r\n\x1a\n\0\0\0", "binary file"),
        ("a.epub", {"livre.html": "Oui"}, "a zip archive: unpack it"),
        ("a.odt", {"META-INF/manifest.xml": "<encryption-data/>"}, "encrypted"),
        ("a.docx", {"word/document.xml": "<a><b></a>"}, "a damaged docx file"),
        ("a.docx", {"word/document.xml": "<a>" * 3000}, "nest over"),
        ("a.xlsx", {"xl/workbook.xml": "<a/>"}, "a damaged xlsx file"),
        ("a.xlsx", {"xl/workbook.xml": "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"}, "declares entities"),
        ("a.pdf", b"%PDF-1.4\nrien", "a damaged PDF"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gets_one_message(run, tmp_path, name, content, message):
    if module := {"a.xlsx": "openpyxl", "a.pdf": "pypdfium2"}.get(name):
        pytest.importorskip(module)
    path = tmp_path / name
    archive(path, content) if isinstance(content, dict) else path.write_bytes(content)
    result = run("chunk", path, "--output", tmp_path / "out")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert name in result.stderr and message in result.stderr
    assert not (tmp_path / "out").exists()


def test_an_archive_that_unpacks_to_too_much_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "_LARGE", 1 << 16)
    with pytest.raises(TronconError, match="unpacks to over"):
        read(docx(tmp_path, " " * (1 << 20)))


def test_a_pdf_in_columns_reads_in_order_without_its_heads_or_its_hyphens():
    pytest.importorskip("pypdfium2")
    sentences = read(FIXTURES / "leaflet.pdf")
    assert [one.text for one in sentences] == texts(FIXTURES / "leaflet.txt")
    assert [one.notes["page"] for one in sentences] == [1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4]


def test_a_scan_says_so_and_so_does_a_scanned_page(tmp_path):
    pdfium = pytest.importorskip("pypdfium2")
    documents = {"a": pdfium.PdfDocument.new(), "b": pdfium.PdfDocument(FIXTURES / "leaflet.pdf")}
    for name, document in documents.items():
        page, image = document.new_page(100, 100), pdfium.PdfImage.new(document)
        image.set_bitmap(pdfium.PdfBitmap.new_native(8, 8, pdfium.raw.FPDFBitmap_Gray))
        page.insert_obj(image)
        page.gen_content()
        document.save(tmp_path / f"{name}.pdf")
    with pytest.raises(TronconError, match=r"no text, only pictures.*OCR"):
        read(tmp_path / "a.pdf")
    with pytest.warns(TronconWarning, match="the first being page 5"):
        assert len(read_loudly(tmp_path / "b.pdf")) == 12


def test_columns_that_are_drawn_row_by_row_are_still_read_one_after_the_other():
    rows = [
        pdf_layout.Line(f"mot de la {side} {row}", 1, left, left + 200, top, top + 12, 800)
        for row, top in enumerate(range(200, 260, 13))
        for side, left in (("gauche", 50), ("droite", 300))
    ]
    lines = [line for paragraph in pdf_layout.paragraphs([rows]) for line in paragraph]
    assert lines == rows[::2] + rows[1::2]


def line(text, top, left=50, page=1, width=200, height=12):
    return pdf_layout.Line(text, page, left, left + width, top, top + height, 800)


def paragraphs(*pages):
    return [" ".join(one.text for one in lines) for lines in pdf_layout.paragraphs(list(pages))]


def test_heads_that_touch_the_text_are_left_out_if_most_pages_have_them():
    pages = [
        [
            line("Revue des moulins", 50, page=page),
            line(f"le haut du texte {name}", 63, page=page),
            line(f"le bas du texte {name}", 737, page=page),
            line(f"Page {page}", 750, page=page),
        ]
        for page, name in enumerate("ab", 1)
    ]
    kept = [one.text for page in pages for one in page[1:3]]
    assert " ".join(paragraphs(*pages)) == " ".join(kept)


def test_a_note_under_the_first_column_does_not_cut_its_sentence():
    left = [line("Le moulin de la", 200), line("vallée tourne avec le", 213)]
    note = line("1Une note.", 700, height=9)
    right = line("vent du nord.", 200, left=300)
    assert paragraphs([*left, note, right]) == [
        "Le moulin de la vallée tourne avec le vent du nord.",
        "•Une note.",
    ]


def test_rows_and_numbered_items_in_lower_case_stay_apart():
    cells = ["la meule", "elle moud bien", "la vanne", "elle ferme mal"]
    page = [line(text, 200 + i // 2 * 13, 50 + i % 2 * 250) for i, text in enumerate(cells)]
    assert paragraphs(page) == cells
    items = ["1. la roue du moulin", "2. le bief du moulin"]
    assert paragraphs([line(text, 200 + 13 * i) for i, text in enumerate(items)]) == items


@pytest.mark.parametrize(
    "word",
    ["mai|son", "peut-|être", "dit-|il", "a-t-|elle", "Saint-|Étienne", "porte|feuille", "Zor|lub"],
)
def test_a_hyphen_at_a_line_end_stays_only_in_a_compound(word):
    left, right = word.split("|")
    assert keeps_hyphen(left.removesuffix("-"), right) == left.endswith("-")

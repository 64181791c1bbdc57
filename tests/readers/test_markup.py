"""HTML, Markdown, XML and subtitles: what is read, and where it stands in the file."""

import html
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import troncon
from tests.readers.support import read, read_loudly, texts
from troncon import TronconError, TronconWarning
from troncon.readers import draft, plain, source

AT = [f"00:00:0{second},000 --> 00:00:0{second},500" for second in range(10)]
# The kind, the file, and its sentences between bars.
CASES = [
    ("html", "<title>Non</title><style>p>a{}</style><!-- <p>non --><p>Oui", "Oui"),
    ("html", "<script>a='<p>non</p>'</SCRIPT ><P CLASS='a>b'>Un<P>Deux", "Un|Deux"),
    ("html", "<ul><li>Un<li>Deux<ul><li>Trois</ul></ul><td>A<td>B", "Un|Deux|Trois|A|B"),
    ("html", "Le <b>ch</b>at\n\n  d&#39;&Eacute;ric<img alt=non> &lt;b&gt;", "Le chat d'Éric <b>"),
    ("html", "R&D si a < b", "R&D si a < b"),
    ("html", "le vent<br>\nforcit<br><br>il pleut", "le vent\nforcit|il pleut"),
    ("html", "<div hidden><div>non</div>non</div><p style='display: none'>non<p>Oui", "Oui"),
    ("html", "Le <span hidden><span>non</span> non</span>chat", "Le chat"),
    ("html", 'Paris<sup class="reference"><a>[1]</a></sup> dort', "Paris dort"),
    ("html", '<p>Lyon<sup><a href="#n">1</a></sup> et Pau<a href="#n">[2]</a>', "Lyon et Pau"),
    ("html", 'Voir le <a href="#n">12</a> mars', "Voir le 12 mars"),
    ("html", "<nav><a>Un</a><a>Deux</a></nav><button>A</button><button>B", "Un Deux|A B"),
    ("html", "un <del>gros</del><ins>petit</ins> chat", "un gros petit chat"),
    ("markdown", "+++\ntitre = 1\n+++\nTitre\n===\n## Autre ##\nsuite", "Titre|Autre|suite"),
    ("markdown", "---\rlang: fr\r---\r#\xa0Titre\rsuite", "Titre|suite"),
    ("markdown", "Un\n\n---\nDeux\n\n---\n", "Un|Deux"),
    ("markdown", "```\nnon\n```\n\n    non\n\nLa commande `ls -l` \\*", "La commande ls -l *"),
    ("markdown", "Le [chat][a] ![non](b.png)dort <http://non.fr>\n\n[a]: non.md", "Le chat dort"),
    ("markdown", "> - [x] le <em>chat</em>\n>   dort\n> - il pleut", "le chat dort|il pleut"),
    ("markdown", "> <div>Un <!-- a\n> b --></div>\n\n<script>\nnon\n</script>", "Un"),
    ("markdown", "|Un|Deux|\r|-|-|\r|a_b_c|2 * 3|", "Un|Deux|a_b_c|2 * 3"),
    ("xml", "\n<?xml version='1.0'?><TEI><teiHeader><p>non</p></teiHeader><p>Si</p></TEI>", "Si"),
    ("xml", "<p>Le <note>Une <hi>note</hi>.</note>chat dort.</p>", "Le chat dort.|Une note."),
    ("xml", "<p>la mai<pb/>son de<lb/>la <hi>f</hi>ée l'<lb/>a</p>", "la maison de la fée l'a"),
    ("xml", "<p>la mai-\n<lb/>son, peut-<lb/>être</p>", "la maison, peut-être"),
    ("xml", "<p>la mai\n <pb break='no'/><fw>12</fw>\n son</p>", "la maison"),
    ("xml", "<p><choice> <sic>a</sic> <corr>Le</corr> </choice> <del>b</del>lit</p>", "Le lit"),
    ("xml", "<s><w>L'</w><w>eau</w><w>coule</w><pc>.</pc></s>", "L'eau coule."),
    ("xml", "<p>Pau<ref type='noteAnchor'>1</ref> et <ref>Lyon</ref></p>", "Pau et Lyon"),
    ("xml", "<p>à <forename>Luc</forename><surname>Roy</surname></p>", "à Luc Roy"),
    ("xml", "<lg><l>la mer qui</l><l>monte</l></lg>", "la mer qui\nmonte"),
    ("xml", "<a><nom>Anne</nom><avis><x>Le</x> lit <x>dur</x></avis></a>", "Anne|Le lit dur"),
    ("xml", "<!DOCTYPE a [<!ENTITY v 'la ville'>]><a>&v; &eacute;<![CDATA[&]]></a>", "la ville é&"),
    ("xml", "<!DOCTYPE a SYSTEM 'absent.dtd'><t:p xmlns:t='t'>Oui</t:p>", "Oui"),
    ("srt", f"1\n{AT[1]}\n{{\\an8}}<i>Le vin</i>\n2\n{AT[2]}\nde\n\n1914\n", "Le vin de 1914"),
    (
        "srt",
        f"1\n{AT[1]}\n[PAS]\n\n2\n{AT[2]}\nOui\n\n3\n{AT[3]}\nLUC : Non",
        "[PAS]|Oui|LUC : Non",
    ),
    ("vtt", f"{AT[1]}\n \nle<00:01.200><c> vin</c>\n\n{AT[2]}\nle vin\ncoule", "le vin coule"),
    ("vtt", f"{AT[1]}\nnon\n\n{AT[2]}\nnon", "non non"),
    ("srt", f"1\n{AT[1]}\n12\n\n2\n{AT[8]}\n- Oui\n<i>- Non</i>", "12|Oui|Non"),
    ("vtt", f"WEBVTT\n\nNOTE non\n\na\n{AT[1]} line:0\n<c.x>Un</c> <00:01.500>chat", "Un chat"),
    ("vtt", f"00:00.000 --> 00:01.000\nOui\n\nnon\n{AT[1]}\n\nNOTE non", "Oui"),
]


@pytest.mark.parametrize(("kind", "file", "sentences"), CASES)
def test_what_is_read(kind, file, sentences):
    assert texts(file, kind) == sentences.split("|")


def test_a_sentence_has_the_times_of_its_first_and_last_cues_and_its_speaker():
    said = ["<v Anne>Le bateau quitte", "le quai. Il", "pleut.", "<v Paul>Oui"]
    cues = "".join(f"{AT[i]}\n{text}\n\n" for i, text in enumerate(said))
    assert [tuple(one.notes.values()) for one in read(cues, "vtt")] == [
        ("00:00:00,000", "00:00:01,500", "Anne"),
        ("00:00:01,000", "00:00:02,500", "Anne"),
        ("00:00:03,000", "00:00:03,500", "Paul"),
    ]
    assert len(read(cues, "vtt", lines=True)) == 4


def test_a_sentence_has_the_nearest_id_and_the_part_of_the_book():
    book = "<a><front xml:id='f'><p>Un</p></front><p xml:id='p'>Deux<note>Trois</note></p></a>"
    assert [one.notes for one in read(book, "xml")] == [
        {"id": "f", "part": "front"},
        {"id": "p"},
        {"id": "p", "part": "notes"},
    ]
    page = "<div id=a><p id=b>Un<p>Deux</div>Trois"
    assert [one.notes.get("id") for one in read(page, "html")] == ["b", "a", None]


@pytest.mark.parametrize(
    ("name", "start", "encoding"),
    [
        ("a.html", '<!-- <meta charset="koi8-r"> --><meta charset="ISO-8859-15">', "iso8859-15"),
        ("a.html", "<meta http-equiv=Content-Type content='text/html; charset=latin1'>", "cp1252"),
        ("a.html", '<meta charset="iso-8859-1">', "utf-8"),
        ("a.xml", '<?xml version="1.0" encoding="macintosh"?>', "mac-roman"),
        ("a.xml", '<?xml version="1.0" encoding="UTF-16"?>', "utf-16"),
    ],
)
def test_a_declared_charset_is_followed_unless_the_file_is_utf8(tmp_path, name, start, encoding):
    (tmp_path / name).write_bytes(f"{start}<p>Un œuf à la coque</p>".encode(encoding))
    assert texts(tmp_path / name) == ["Un œuf à la coque"]


def test_no_other_file_is_opened_for_an_entity(tmp_path):
    (tmp_path / "other.txt").write_text("<!ENTITY b 'ailleurs'>")
    address = (tmp_path / "other.txt").as_uri()
    with pytest.raises(TronconError, match="never opened"):
        read(f"<!DOCTYPE a [<!ENTITY b SYSTEM '{address}'>]><a>&b;</a>", "xml")
    for dtd in f"SYSTEM '{address}'", f"[<!ENTITY % c SYSTEM '{address}'> %c;]":
        with pytest.warns(TronconWarning, match="left out &b;"):
            assert read_loudly(f"<!DOCTYPE a {dtd}><a>Oui &b;</a>", "xml")[0].text == "Oui"


LAUGHS = "".join(f"<!ENTITY a{n} '{f'&a{n + 1};' * 10}'>" for n in range(9)) + "<!ENTITY a9 'ha'>"


@pytest.mark.parametrize(
    ("kind", "file", "message"),
    [
        ("xml", f"<!DOCTYPE a [{LAUGHS}]><a>&a0;</a>", "stands for over"),
        ("xml", "<a>\n<b>Un</a>", r"the text:2: bad XML.*mismatched tag"),
        ("xml", "<a>" * 3000, "nest over"),
        ("html", "<div>" * 3000, "nest over"),
        ("markdown", ">" * 3000 + " a", "nest over"),
        ("srt", "Bonjour.", "no cue has a timing"),
        ("srt", f"1\n{AT[1]}\nUn\n\n2\n00:00:O2,000 --> 3\nDeux", ":6: a broken timing"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_refused(kind, file, message):
    with pytest.raises(TronconError, match=message):
        read(file, kind)


@pytest.mark.parametrize("opening", ["<!-- a", "<script>", "<a href='"])
def test_markup_that_swallows_the_rest_of_a_page_is_said(opening):
    with pytest.warns(TronconWarning, match=r":2: .* is never closed"):
        read_loudly(f"<p>Un\n{opening} Deux", "html")


def test_tags_that_need_no_end_do_not_count_as_nesting():
    assert len(texts("<table>" + "<tr><td><p><font>Oui" * 3000, "html")) == 3000


@pytest.mark.parametrize("kind", ["html", "xml"])
def test_a_block_longer_than_a_sentence_may_be_is_cut_between_sentences(monkeypatch, kind):
    monkeypatch.setattr(plain, "MAX_SENTENCE", 1000)
    monkeypatch.setattr(draft, "_SLICE", 100)
    file = "<p>" + "Le <b>chat</b> du meunier ronronne.\n" * 200 + "</p>"
    sentences = read(file, kind)
    assert {one.text for one in sentences} == {"Le chat du meunier ronronne."}
    assert [one.offset for one in sentences] == [found.start() for found in re.finditer("Le", file)]
    with pytest.raises(TronconError, match="a sentence of over"):
        read(f"<p>{'mot ' * 500}</p>", kind)


WORDS = "le chat|de la ferme|dort|l'été|à côté.|Elle|ne mange pas|😀|un œuf,|R&D|très vite !"
SPELLINGS = {
    "html": ["<b>{}</b>", '<a title="é>">{}</a>', "{}<!-- é -->", "{}<br>", "<p>{}", "{}\r\n  "],
    "xml": ["<hi>{}</hi>", "{} <lb/>", "{}<!-- é -->", "<p>{}</p>", "{}\r\n  ", "{} <?a é?>"],
    "markdown": ["**{}**", "[{}](é.md)", "<i>{}</i>", "{}\r\n", "{}  \n", "\n\n> {}", "\n\n- {}"],
    "srt": ["<i>{}</i>", "{}\r\n", "{{\\an8}}{}", f"{{}}\n\n7\n{AT[1]}\n"],
    "vtt": ["<c.é>{}</c>", "{}\r\n", f"{{}}\n\n{AT[1]} line:0\n"],
}
FRAMES = {"xml": "<a>{}</a>", **dict.fromkeys(("srt", "vtt"), f"{AT[0]}\n{{}}")}
MARKUP = re.compile(r'<a title="é>">|<[^>]*>|\]\(é\.md\)|[*[]|\{.*?\}|(?:7\n)?00:.*')


@pytest.mark.parametrize("kind", SPELLINGS)
@settings(max_examples=25)
@given(data=st.data())
def test_the_place_of_a_chunk_in_its_file_holds_its_text(kind, data):
    spellings = st.sampled_from(["{}", "{}", *SPELLINGS[kind]])
    parts = st.tuples(st.sampled_from(WORDS.split("|")), spellings, st.booleans())
    pieces = []
    for words, spelling, is_ascii in data.draw(st.lists(parts, min_size=8, max_size=40)):
        escaped = html.escape(words, quote=is_ascii)
        escaped = escaped.encode("ascii", "xmlcharrefreplace").decode() if is_ascii else escaped
        pieces.append(spelling.format(escaped))
    file = FRAMES.get(kind, "{}").format(" ".join(pieces))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(source, "BLOCK_BYTES", data.draw(st.sampled_from([7, 1000])))
        document = troncon.chunk(file, "all", document_format=kind)
    for sentence in document:
        assert html.unescape(file[sentence.offset :])[0] == sentence.text[0]
        for chunk in sentence.chunks:
            plain_place = sentence.offset + chunk.start, sentence.offset + chunk.end
            assert chunk.source_span or file[slice(*plain_place)] == chunk.text
            there = file[slice(*chunk.source_span or plain_place)]
            assert html.unescape(MARKUP.sub("", there)).split() == chunk.text.split()


def test_jsonl_reads_back_the_places_and_the_notes(tmp_path):
    page = "<p id=a>Hier le <b>chat</b> d&eacute;ménage</p>"
    document = troncon.chunk(page, document_format="html")
    assert [chunk.source_span for chunk in document.chunks] == [None, (13, 23), (28, 43)]
    troncon.write(document, tmp_path / "a.jsonl", format="jsonl")
    (back,) = troncon.read(tmp_path / "a.jsonl")
    assert (back.chunks, back.notes, back.offset) == (document.chunks, {"id": "a"}, 8)

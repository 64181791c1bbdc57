import pytest

from tests.marked import parsed, sentence, shown, written
from troncon import formats
from troncon.errors import TronconError


def easy(inside, prolog=""):
    return f'{prolog}<DOCUMENT fichier="a/b">\n<E id="E1">{inside}</E></DOCUMENT>'


def test_easy_as_the_campaign_wrote_it():
    group = '<Groupe type="GP"><F>pr&egrave;s_de</F><F>l\'</F><F/><F>eau</F></Groupe>'
    inside = f'<constituants>{group}<Groupe type="EMPTY"><F>.</F></Groupe></constituants></E><E>'
    for prolog in "", '<!DOCTYPE DOCUMENT SYSTEM "easy.dtd">':
        [one] = parsed(easy(inside, prolog))
        assert (one.text, shown(one.chunks)) == ("près de l'eau.", "[GP près de l'eau]")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("saved_as", ["latin-1", "utf-8"])
def test_a_declared_code_page_is_followed_unless_the_file_is_utf8(tmp_path, saved_as):
    text = easy("<F>Ångström</F>", '<?xml version="1.0" encoding="ISO-8859-1"?>')
    (tmp_path / "f").write_bytes(text.encode(saved_as))
    assert next(formats.read(tmp_path / "f")).text == "Ångström"


def test_no_entity_is_expanded(tmp_path):
    (tmp_path / "word").write_text("caché", "utf-8")
    (tmp_path / "a.dtd").write_text('<!ENTITY x "caché">', "utf-8")
    for doctype in (
        f'[<!ENTITY x SYSTEM "{(tmp_path / "word").as_uri()}">]',
        f'SYSTEM "{(tmp_path / "a.dtd").as_uri()}"',
        '[<!ENTITY y "ha"><!ENTITY x "&y;&y;&y;">]',
    ):
        with pytest.raises(TronconError, match=r"^f:\d: .*entity"):
            parsed(easy("<F>&x;</F>", f"<!DOCTYPE DOCUMENT {doctype}>"))


@pytest.mark.parametrize(
    ("inside", "message"),
    [
        ("<F>R&D</F>", "broken XML"),
        ("<Groupe><F>a</F></Groupe>", "not a label"),
        ('<Groupe type="GN">le pain</Groupe>', "in no form"),
        ("</E><F>a</F><E>", "outside any sentence"),
        ("<a>" * 200, "nested"),
    ],
)
def test_a_fault_is_named_with_its_line(inside, message):
    with pytest.raises(TronconError, match=f"^f:2: .*{message}"):
        parsed(easy(inside))


@pytest.mark.parametrize("format", ["easy", "passage"])
@pytest.mark.parametrize(
    ("marked", "message"), [("a\x01b", r"U\+0001 at offset 1"), ("[NP a]", "label NP.*jsonl")]
)
def test_what_cannot_be_held_is_refused(format, marked, message):
    with pytest.raises(TronconError, match=message):
        written([sentence(marked)], format)


def passage(places, tokens="t2"):
    forms = zip(["Voici", "du", "pain"], places, strict=True)
    ts = [
        f'<T id="t{i}" start="{a}" end="{b}">{form}</T>' for i, (form, (a, b)) in enumerate(forms)
    ]
    group = f'<G type="GN"><W tokens="t1"/><W tokens="t1 {tokens}"/></G><M>à revoir</M>'
    return f"<Document><Sentence>{''.join(ts)}{group}</Sentence></Document>"


@pytest.mark.parametrize(
    ("places", "offset"), [([(10, 15), (16, 18), (19, 23)], 10), ([(0, 1), (1, 2), (2, 3)], 0)]
)
def test_passage_counted_in_characters_or_in_tokens(places, offset):
    [one] = parsed(passage(places))
    assert (one.text, one.offset, shown(one.chunks)) == ("Voici du pain", offset, "[GN du pain]")


def test_passage_with_a_missing_token():
    with pytest.raises(TronconError, match=r"f:1: .* the token 't9'"):
        parsed(passage([(0, 0)] * 3, "t9"))


def test_one_xml_format_stated_for_the_other():
    with pytest.raises(TronconError, match="a <DOCUMENT>, not a <Document>"):
        parsed(easy(""), "passage")

import random
import re
import warnings

import pytest

import troncon
from tests.combiner.support import FIXTURES, chunked, shown
from troncon.errors import TronconError, TronconWarning

FOREIGN = {"ud": "miller.conllu", "sem": "miller.sem", "tree": "miller.mrg"}
EXPECTED = shown(chunked((FIXTURES / "miller.brackets").read_text("utf-8")))


@pytest.fixture
def read(tmp_path):
    def read_text(text, format=None, **options):
        path = tmp_path / "voter"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return shown(troncon.read(path, format=format, **options))

    return read_text


def sem(words):
    """A SEM file from `form/TAG/chunk` words."""
    return "".join(word.replace("/", "\t") + "\n" for word in words.split())


@pytest.mark.parametrize("format", FOREIGN)
def test_each_format_is_detected_or_stated(format):
    path = FIXTURES / FOREIGN[format]
    assert shown(troncon.read(path)) == shown(troncon.read(path, format=format)) == EXPECTED


@pytest.mark.parametrize("name", FOREIGN.values())
@pytest.mark.parametrize(("encoding", "ending"), [("utf-16", " \r\n"), ("utf-8-sig", "\r")])
def test_files_as_people_save_them(read, name, encoding, ending):
    text = "\n" + (FIXTURES / name).read_text("utf-8")
    assert read(text.replace("\n", ending).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("dort/V/B-VN -il/CLS/B-NP", ["NV dort-il"]),
        ("de/P/B-PP ne/ADV/I-PP pas/ADV/I-PP tomber/VINF/I-PP", ["PV de ne pas tomber"]),
        ("en/P/B-PP marchant/VPR/I-PP", ["PV en marchant"]),
        ("un/DET/B-NP mur/NC/I-NP blanc/ADJ/I-NP", ["GN un mur", "GA blanc"]),
        ("le/DET/B-NP docteur/NC/I-NP Morel/NPP/I-NP", ["GN le docteur", "GN Morel"]),
        ("près/ADV/B-AdP de/P/B-PP la/DET/I-PP gare/NC/I-PP", ["GP près de la gare"]),
        ("beaucoup/ADV/B-AdP de/P/B-PP monde/NC/I-PP", ["GN beaucoup de monde"]),
        ("tout/ADV/B-AdP à/_ADV/I-AdP fait/_ADV/I-AdP", ["GR tout à fait"]),
        (
            "en/ADV/B-AdP silence/_ADV/I-AdP et/CC/B-CONJ dont/PROREL/B-NP",
            ["GP en silence", "GP dont"],
        ),
        ("il/P/B-PP y/_P/I-PP a/_P/I-PP", ["NV il y a"]),
        ("ça/PRO/B-NP roule/V/B-VN", ["NV ça roule"]),
        ("pour/P/B-PP ça/PRO/I-PP viens/VIMP/B-VN", ["GP pour ça", "NV viens"]),
        ("ce/DET/B-NP matin/NC/I-NP -là/ADV/B-AdP", ["GN ce matin-là"]),
        ("six/DET/B-NP ou/CC/B-CONJ sept/DET/B-NP sacs/NC/I-NP", ["GN six ou sept sacs"]),
        ("Anne/NPP/B-NP De/P/B-PP Morel/NPP/I-PP", ["GN Anne De Morel"]),
        ("pour/P/B-PP les/DET/I-PP autres/PRO/I-PP", ["GP pour les autres"]),
        ("il/CLS/B-NP a/V/B-VN besoin/_V/I-VN", ["NV il a", "GN besoin"]),
        ("A/NC/B-NP demain/ADV/B-AdP", ["GP A demain"]),
        ("A/V/B-VN -t-il/CLS/I-VN fini/VPP/I-VN", ["NV A-t-il", "NV fini"]),
        ("comme/P/B-PP dans/P/I-PP un/DET/I-PP four/NC/I-PP", ["GP dans un four"]),
        ("un/DET/B-NP vieux/ADJ/I-NP sage/ADJ/I-NP ./PONCT/O", ["GN un vieux sage"]),
    ],
)
def test_the_scheme_from_sem(read, words, expected):
    assert read(sem(words)) == expected


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("pain/NOUN/0/root doré/ADJ/1/amod", "GA doré"),
        ("pain/NOUN/0/root doré/ADJ/1/amod par/ADP/4/case eux/PRON/1/nmod", "NV doré"),
        ("très/ADV/2/advmod doré/ADJ/0/root sur/ADP/4/case tout/PRON/2/obl", "GA doré"),
        ("prends/VERB/0/root du/DET/3/case pain/NOUN/1/obj", "GN du pain"),
    ],
)
def test_the_scheme_from_a_parsers_doubtful_tree(read, words, expected):
    rows = (word.split("/") for word in words.split())
    lines = (
        f"{number}\t{form}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n"
        for number, (form, tag, head, relation) in enumerate(rows, 1)
    )
    assert expected in read("".join(lines))


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (
            "(SENT (VN (CL Il) (V a) (V fini)) (VPinf (P de) (VN (V lire))))",
            ["NV Il a", "NV fini", "PV de lire"],
        ),
        ("(SENT (VPpart (P en) (VN (V marchant))))", ["PV en marchant"]),
        ("(ROOT (NP (DET##lem=le## le) (NC+ (NC vin) (ADJ blanc))))", ["GN le vin", "GA blanc"]),
        ("(SENT (MWADV (ADV bel) (CC et) (ADV bien)) (-NONE- *T*))", ["GR bel et bien"]),
        ("(NP (PONCT -LRB-) (NC pain) (PONCT )) (PONCT () (NC vin))", ["GN pain", "GN vin"]),
        ("# parsed\n(sent (np (det le) (nc pain)))(SENT (NC vin))", ["GN le pain", "GN vin"]),
    ],
)
def test_the_dialects_of_trees(read, tree, expected):
    assert read(tree) == expected


def test_other_labels_go_through_a_mapping(read):
    text = "le B-NP\nchat I-NP\net B-CONJ\ndort B-vn\n"
    assert read(text) == ["NP le chat", "CONJ et", "vn dort"]
    assert read(text, labels={"np": "gn", "VN": "NV", "CONJ": "O"}) == ["GN le chat", "NV dort"]


def test_our_own_columns_are_not_projected(read):
    assert read(sem("un/DET/B-GN mur/NC/I-GN blanc/ADJ/I-GN")) == ["GN un mur blanc"]
    assert read("1\tmur\t_\tNOUN\t_\t_\t0\troot\t_\tChunk=B-GA\n") == ["GA mur"]


def test_foreign_tags_are_reported(read):
    with pytest.warns(TronconWarning, match="do not know the tag 'NN'"):
        assert read("(S (NP (NN pain)))") == []


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        ("(SENT (NC a))\n(SENT (NC b)\n", None, "voter:2: this tree is never closed"),
        ("(SENT (NC a))\n)", None, "voter:2: ')' is outside any tree"),
        ("(SENT (NC a)\n(NP le (NC b)))", None, "voter:2: the word 'le' has no tag"),
        ("(SENT (NC a) (b))", None, "voter:1: (b) is empty"),
        ("(NP " * 500, None, "voter:1: a tree over 200 levels deep"),
        (sem("a/NC/B-NP b/NC/B-XP"), None, "voter:2: unknown label XP for SEM"),
        (sem("a/B-NP"), "sem", "voter:1: no tag here"),
        ("1\ta\ta\tNOUN\t_\t_\t0\troot\t_\t_\n2\tb\n", None, "voter:2: 2 columns"),
        ("Le chat dort.", None, "does not look like a file of chunks"),
        ("Le chat dort.", "penn", "unknown format 'penn'"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_has_its_file_and_line(read, text, format, message):
    with pytest.raises(TronconError, match=re.escape(message)):
        read(text, format)


@pytest.mark.parametrize("format", FOREIGN)
def test_damaged_files_are_read_or_refused(read, format):
    chance, refused = random.Random(0), 0
    source = (FIXTURES / FOREIGN[format]).read_text("utf-8")
    for _ in range(200):
        text = list(source)
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(text))
            text[start : start + chance.randint(0, 6)] = chance.choice("()\t\n _-#|*0 9\u00a0")
        try:
            with warnings.catch_warnings(action="ignore"):
                found = read("".join(text), chance.choice([format, None]))
            assert all(chunk.partition(" ")[2].strip() for chunk in found)
        except TronconError:
            refused += 1
    assert 10 < refused < 195


def test_gold_treebanks_leave_few_content_words_outside(shared):
    path = shared / "corpora/ud/gsd/fr_gsd-ud-dev.conllu"
    sentences = [one for one, _ in zip(troncon.read(path), range(200), strict=False)]
    letters = sum(character.isalpha() for one in sentences for character in one.text)
    inside = sum(character.isalpha() for text in shown(sentences) for character in text[3:])
    assert not any(sentence.is_ambiguous for sentence in sentences)
    assert inside / letters > 0.95

"""The shapes in which other parsers write, and the schemes that constituents give."""

import pytest

import troncon
from tests.combiner.support import FIXTURES, shown
from troncon.errors import TronconError, TronconWarning

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "f").write_text(text, "utf-8")
        return shown(troncon.read(tmp_path / "f", **options))

    return read_text


def rows(text):
    """Lines parted by ` / `, with spaces for tabs."""
    return text.replace(" / ", "\n").replace(" ", "\t") + "\n"


def test_sem_with_entities_and_zeros(read):
    text = "Jean NPP B-NP B-Person / dort V B-VN O / à P B-PP O / Paris NPP I-PP B-Location"
    assert read(rows(text + " / . PONCT 0 O")) == ["GN Jean", "NV dort", "GP à Paris"]


@pytest.mark.parametrize("suffix", ["conllu", "sem", "mrg", "brackets"])
def test_files_that_were_joined_with_their_marks(read, suffix):
    text = (FIXTURES / f"miller.{suffix}").read_text("utf-8").rstrip() + "\n"
    assert read(f"\ufeff{text}\ufeff{text}") == read(text) * 2


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("(ROOT (SENT (NP (DET 0=Le) (NC 1=chat)) (VN (V 2=dort))))", ["GN Le chat", "NV dort"]),
        ("(SENT (NP (DET 1=le) (NC 2=chat)) (VN (V 0=Dort)))\tnote", ["NV Dort", "GN le chat"]),
        ("(SENT (NP (DET 1) (NC 2)) (VN (V 0)))\tDort le chat", ["NV Dort", "GN le chat"]),
        ("(SENT (NP (NC 1=1)) (VN (V est)))", ["GN 1=1", "NV est"]),
        ("(SENT (NP (DET La) (NC substance-LRB-s-RRB-)))", ["GN La substance(s)"]),
        ("(SENT (NP (NC km\\/h)) (PUNC ,) (PUNC () (@NP (NC vent)))", ["GN km/h", "GN vent"]),
        (
            "(ROOT (SENT (VN (PRON Il) (AUX a) (VERB fini)) (VPinf (ADP de) (VN (VERB lire)))))",
            ["NV Il a", "NV fini", "PV de lire"],
        ),
    ],
)
def test_trees(read, tree, expected):
    assert read(tree) == expected


@pytest.mark.parametrize(
    "failure", ["(())", "()", "(ROOT)", "SENTENCE_SKIPPED_OR_UNPARSABLE", "(ROOT (X (NC Bof)))"]
)
def test_failed_parses_are_counted(read, failure):
    with pytest.warns(TronconWarning, match="f: 2 failed parses .* the first on line 1"):
        assert read(f"{failure}\n(SENT (VN (CLS Il) (V pleut)))\n{failure}\n") == ["NV Il pleut"]


@pytest.mark.parametrize("keeps_tree", [True, False])
def test_ud_without_features_or_lemmas(read, keeps_tree):
    words = "Il PRON 3 nsubj,est AUX 3 aux,venu VERB 0 root,pour ADP 6 mark,les PRON 6 obj"
    words += ",prendre VERB 3 advcl,en ADP 8 mark,riant VERB 6 advcl"
    text = "".join(
        f"{number}\t{form}\t_\t{tag}\t_\t_\t"
        + (f"{head}\t{relation}\t_\t_\n" if keeps_tree else "_\t_\t_\t_\n")
        for number, (form, tag, head, relation) in enumerate(map(str.split, words.split(",")), 1)
    )
    assert read(text) == ["NV Il est", "NV venu", "PV pour les prendre", "PV en riant"]


DEPENDENCIES = [
    ("Grands", "A", "ADJ", "_", 2, "mod"),
    ("chats", "N", "NC", "n=p|g=m|", 3, "suj"),
    ("viennent", "V", "V", "t=P", 0, "root"),
    ("afin_de", "P", "P", "_", 3, "mod"),
    ("voir", "V", "VINF", "m=inf", 4, "obj"),
]


@pytest.mark.parametrize(
    "row",
    [
        "{0} {1} _ {3} {3} {4} {5} {6} {5} {6}",
        "{0} {1} _ {2} {3} {4} {5} {6} _ _",
        "{0} {1} _ {2} {2} {4} {5} {6} _ _",
        "{0} {1} _ _ {3} {4} {5} {6}",
        "{0} {1} _ _ _ {3} _ {4} -1 {5} _ {6} _ _",
    ],
)
@pytest.mark.parametrize("format", [None, "conllx"])
def test_conll_with_the_treebanks_tags(read, row, format):
    text = rows(" / ".join(row.format(n, *word) for n, word in enumerate(DEPENDENCIES, 1)))
    assert read(text, format=format) == ["GN Grands chats", "NV viennent", "PV afin de voir"]


def test_a_users_rules_for_conllu_still_get_such_a_file(read, tmp_path):
    (tmp_path / "my.rules").write_text("for ud\n[rel=suj] -> SUJ")
    text = rows("1 Jean _ NPP NPP _ 2 suj _ _ / 2 dort _ V V _ 0 root _ _")
    assert read(text, projection=tmp_path / "my.rules") == ["SUJ Jean"]


TREETAGGER = rows(
    "<NP> / Ce PRO:DEM ce / chat NOM <unknown> / </NP> / <VN> / se PRO:PER se / lève VER:pres lever"
    " / </VN> / <VPinf> / pour PRP pour / <VN> / boire VER:infi boire / </VN> / </VPinf> / <PP>"
    " / au PRP:det au / <NP> / bol NOM bol / </NP> / </PP> / . SENT ."
)


@pytest.mark.parametrize(
    "text",
    [
        f"<s>\n{TREETAGGER}</s>\n",
        TREETAGGER,
        "".join(line for line in TREETAGGER.splitlines(True) if line[0] != "<"),
    ],
)
def test_treetagger(read, tmp_path, text):
    assert read(text * 2) == ["GN Ce chat", "NV se lève", "PV pour boire", "GP au bol"] * 2
    assert len(list(troncon.read(tmp_path / "f"))) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</PP>\n", "", "f:15: <PP> is never closed"),
        ("<VPinf>\n", "", "f:13: </VPINF> closes nothing"),
        ("bol\tNOM\tbol", "bol", "f:18: the word 'bol' has no tag"),
    ],
)
def test_a_fault_of_treetaggers_has_its_line(read, old, new, message):
    with pytest.raises(TronconError, match=message):
        read(TREETAGGER.replace(old, new))


@pytest.mark.parametrize(
    ("tree", "simple", "full"),
    [
        (  # The two examples of Tellier et al. (2012), section 2.2.
            "(NP (DET La) (NC commercialisation) (AP (ADJ efficace))) (VN (V est))"
            "(AP (ADV plus) (ADJ exigeante)) (PONCT .)",
            "La commercialisation efficace",
            "NP La commercialisation efficace|VN est|AP plus exigeante",
        ),
        (
            "(NP (DET La) (NC commercialisation) (PP (P de) (NP (DET la) (NC marchandise)))"
            "(COORD (CC et) (PP (P+D des) (NP (NC services))))) (VN (V est))",
            "La commercialisation|la marchandise|des services",
            "NP La commercialisation|PP de la marchandise|COORD et des services|VN est",
        ),
        (
            "(NP (DET un) (NC plan) (PP (P de) (NP (NC paix))) (AP (ADV trop) (ADJ vague)))",
            "un plan|paix",
            "NP un plan|PP de paix|AP trop vague",
        ),
        (
            "(COORD (CC Mais) (NP-SUJ (DET le) (NC chat) (AP (ADJ noir) (COORD (CC et)"
            "(AP (ADJ blanc))))) (VN (ADV n') (V a) (ADV pas) (VPP fini)) (ADV hier)"
            "(VPinf (P de) (VN (CLO le) (VINF lire))))",
            "le chat noir et blanc|le",
            "COORD Mais|NP le chat noir et blanc|VN n'a pas fini|AdP hier|PP de le lire",
        ),
    ],
)
def test_the_two_schemes_from_constituents(read, tree, simple, full):
    assert read(f"(SENT {tree})", projection="ftb_to_np") == [f"NP {x}" for x in simple.split("|")]
    assert read(f"(SENT {tree})", projection="ftb_to_ftb") == full.split("|")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"projection": "ud_to_np"}, "--projection has no effect: it is for ud"),
        ({"labels": {"GN": "NP", "XP": "O"}}, "--map has no effect on XP:"),
        ({"layout": {"chunk": 2}}, "--layout has no effect"),
    ],
)
def test_an_option_that_no_file_called_for_is_reported(read, options, message):
    with pytest.warns(TronconWarning, match=message):
        read("(SENT (NP (NC pain)))", **options)


@pytest.mark.parametrize("first", ["En P BGP", "Mot NC _", "En BGP", "Forme NC BGN"])
def test_a_first_token_that_could_name_a_column_is_refused_with_its_bad_tag(read, first):
    rest = " / mer NC B-GN" if first.count(" ") == 2 else " / mer B-GN"
    with pytest.raises(TronconError, match=r":1: .* is not a chunk tag"):
        read(rows(first + rest * 3))


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("misc", ["_", "Chunk=B-GN"])
@pytest.mark.parametrize(("format", "expected"), [("csv", ";s-7"), ("vrt", ' sent_id="s-7"')])
def test_a_table_made_from_conllu_has_its_sent_id(tmp_path, format, expected, misc, jobs):
    tree = "# sent_id = s-7\n" + rows(f"1 Pain pain NOUN _ _ 0 root _ {misc}")
    (path := tmp_path / "a.conllu").write_text(tree, "utf-8")
    troncon.convert(path, output := tmp_path / "out", format=format, jobs=jobs)
    assert expected in output.read_text("utf-8")

"""The shipped grammar on cases with known results. Outside the paper's, they are model-labelled."""

import unicodedata

import pytest

import troncon
from tests.cases import found, has_path, stated, unbracketed

FIGURE_1 = (
    "[GP Pour cent francs] [GP par an], [NV elle faisait] [GN la cuisine] et [GN le ménage], "
    "[NV cousait], [NV lavait], [NV repassait], [NV savait] [NV brider] [GN un cheval], "
    "[NV engraisser] [GN les volailles], [NV battre] [GN le beurre], et [NV resta] [GA fidèle] "
    "[GP à sa maîtresse]..."
)
PAPER = [
    "[GN la petite brise] [NV la glace]",
    "[GN la petite] [NV brise] [GN la glace]",
    "[NV donne] [GN le bras] [GP à Marie]",
    "[NV donne le] [GP à Marie]",
    "[GN des bas] [GA gris]",
    "[GN des bas gris]",
    "[GN le surnaturel] [NV est] [GR tout] [GA simple]",
    "[GN tout] [NV change]",
    "[GR en fait]",
    "[NV en fait]",
    FIGURE_1,
]
FUNCTION_WORDS_AS_NOUNS = [
    "[GN le son] [GP du cor]",
    "[GN un vers] [GP de Racine]",
    "[NV il donne] [GN le la]",
    "[GP à l'est]",
    "[GN un pas] [GP de danse]",
    "[GN le pour] et [GN le contre]",
    "[GN de l'or]",
    "[GN le car] [NV part]",
    "[GN un son] [GA grave]",
    "[GN le ton] [NV monte]",
    "[GP sur ce ton]",
    "[GN ses vers] [NV riment]",
    "[GP à grands pas]",
    "[GN le premier pas] [NV coûte]",
    "[GN les cent pas]",
    "[GP en or]",
    "[GN une montre] [GP d'or]",
    "[NV il prend] [GN le car]",
    "[GN le vent] [GP de l'est]",
    "[GN l'été] [NV arrive]",
    "[GP en été]",
    "[GN un être] [GA humain]",
    "[GN un avoir] [NV suffit]",
    "[GN les avions] [NV décollent]",
    "[GN un as] [GP du volant]",
    "[GN des sommes] [GA folles]",
    "[GN une aura] [GA étrange]",
    "[GN la une] [GP du journal]",
    "[GN le moi] [NV est] [GA haïssable]",
    "[GN un rien] [NV l'amuse]",
    "[GN le tout] [NV tient]",
    "[GN une personne] [NV attend]",
    "[GN un point] [GA rouge]",
    "[GP à l'avant] [GP du bateau]",
    "[GN le devant] [GP de la maison]",
    "[GN son derrière] [NV dépasse]",
    "[GN l'envers] [GP du décor]",
    "[GN une outre] [GA pleine]",
    "[GN le pendant] [GP du tableau]",
    "[NV il chante] [GN un si]",
    "[GN le pourquoi] et [GN le comment]",
    "[GN ses sous] [NV dorment]",
]
WORDS = [
    "[GR Où] [NV range-t-on] [GN les bocaux] ?",
    "[NV Sers-t'en] [GR demain].",
    "Lorsqu'[NV il pleut], [GN l'eau] [NV couvre] [GN la presqu'île].",
    "[GR Là-haut], [GN le pousse-seringue] [NV fuit].",
    "[NV Il a] [NV noyé] [GN 12\u202f500 plants].",
    "[NV Il a] [NV noyé] [GN 12\u00a0500 plants].",
    "[GN Le seau] [NV coûte] [GN 8,50 €], soit [GN 4 %] [GP de plus].",
    "[NV Il pèse] [GN 3 kg] et [NV vaut] [GN 12 $].",
    "[NV Il vaut] [GN 7£].",
    "[NV Elle scie] [GN les planches].",
    "[NV Il cueille] [GN des prunes].",
    "[NV Il revient] [GP des champs].",
    "[GP A l'Ecole], [GN l’élève] [NV lit].",
    "[GN Le maraîcher] [NV sème] [GN des œillets].",
    "[GN LE MARAÎCHER] [NV SÈME] [GN DES ŒILLETS].",
    "[GN LE MARAICHER] [NV SEME] [GN DES OEILLETS].",
    "[GN Le maraicher] [NV sème] [GN des oeillets].",
    unicodedata.normalize("NFD", "[GN Le maraîcher] [NV sème] [GN des œillets]."),
]
SCHEME = [
    "[NV elle ne l'a] [GR pas] [NV lu]",
    "[NV dort-il]",
    "[NV ne pas courir]",
    "[NV voilà]",
    "[PV pour les aider]",
    "[PV de ne pas tomber]",
    "[PV en marchant]",
    "[GN les deux vieux ponts]",
    "[GN cela]",
    "[GN qui]",
    "[GN Anne Morel]",
    "[GN une très longue et triste nuit]",
    "[GP sous la table]",
    "[GP près de la gare]",
    "[GP de chez elle]",
    "[GP dont]",
    "[GN un mur] [GA blanc]",
    "[NV il est] [GR très] [GA las]",
    "[GR hier]",
    "[GR tout à fait]",
    "[GR pourquoi]",
    "[NV il ne boit] [GR que] [GN du lait]",
    "[GP à partir de lundi]",
    "[GN du pain]",
    "[GN le docteur] [GN Morel]",
    "[GN un mot] [GN clé]",
    "[GN le 3 mai 1902]",
    "[GN beaucoup de monde]",
    "[GN la plus grande]",
    "[GR toute] [GA surprise]",
    "[GP comme un chat]",
    "comme [GN un chat]",
    "[NV Je chantais] et [NV dansais]",
    "[NV Peux] [GR pas] [NV venir]",
    "[NV Y'a] [GN des étudiant·es] et [GN des salarié(e)s]",
    "[NV Il fait] [GN 20 °C] [GP chez Me Morel]",
    "[GP à 5 mg/kg]",
    "euh [GN la euh récolte] ben",
    "[GP dans « la grange]»",
]


@pytest.mark.parametrize("case", PAPER + FUNCTION_WORDS_AS_NOUNS + WORDS + SCHEME)
def test_the_optimal_lattice_has_the_path(case):
    assert has_path(case), found(unbracketed(case))


@pytest.mark.parametrize("case", ["[NV il la porte]", "[GN les deux premiers] [NV la frôlaient]"])
def test_no_spurious_ambiguity_is_left(case):
    assert found(unbracketed(case)) == stated(case)


def test_function_words_attach_to_their_right():
    assert {("GN", "la"), ("NV", "brise la")}.isdisjoint(found("la petite brise la glace"))
    assert ("NV", "donne le") not in found("donne le bras à Marie")


def test_unamb_adds_the_verb_with_its_clitic():
    text = "la petite brise la glace"
    assert set(found(text, "unamb")) - set(found(text)) == {("NV", "brise la")}


def test_longest_loses_the_noun_before_its_adjective():
    assert ("GN", "des bas") not in found("des bas gris", "longest")


@pytest.mark.parametrize("text", ["des prunes", "des champs"])
def test_des_keeps_both_labels(text):
    assert {("GN", text), ("GP", text)} <= set(found(f"Il rêve {text}."))


def test_a_repeated_function_word_may_stay_outside():
    assert ("GN", "la récolte") in found("la la récolte")


def test_chunks_know_their_head_and_rule():
    chunks = troncon.chunk("Dort-il dans la très vieille grange ?", "longest").chunks
    assert [(c.head, c.rule) for c in chunks] == [("Dort", "inverted"), ("grange", "prepositional")]


@pytest.mark.parametrize(
    ("split", "mode", "recall", "precision"),
    [("dev", "all", 0.978, 0.25), ("dev", "optimal", 0.956, 0.66), ("guide", "all", 0.98, 0.25)],
)
def test_the_lattice_keeps_its_floors(shared, split, mode, recall, precision):
    score = troncon.evaluate(shared / "corpora" / "easy" / split, mode=mode)
    assert score.recall >= recall
    assert score.precision >= precision

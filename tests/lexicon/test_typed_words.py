"""Words as people type them. The cases are model-labelled; brackets mark the chunks that count."""

import pytest

import troncon
from tests.cases import found, stated, unbracketed
from training.as_typed import respelled

APOSTROPHES = [
    "Le facteur a déposé [GN l enveloppe] sous le paillasson.",
    "Le moteur [NV s arrête] dans les virages.",
    "[NV J ai] besoin [GP d un marteau].",
    "Je crois qu [NV il pleut], mais [NV ce n est] pas grave.",
    "[GN L`usine] ferme et [NV on s`inquiète].",
    "Je pense que [NV cest] une erreur.",
    "[NV Jai] perdu [GN ladresse] [GP dun ami].",
    "[NV Il nest] pas là, [NV il sappelle] Paul.",
    "[NV Cétait] bien.",
    "Elle attend [GP jusqu au soir] et [NV l ouvre].",
    "Il part [GR aujourd hui] [GP avec de l eau].",
    "Versez [GN 2 l] environ ; [GN la vitamine] C [NV est] utile.",
    "[NV Il ma] parlé [GP dune erreur] [GP sur la dune].",
    "[GN Lévêque] est venu.",
]
HYPHENS = [
    "Ils réparent [GN la canali-\nsation] depuis lundi.",
    "Elle avance [GR prudem-\r\n  ment] sur la glace.",
    "Il viendra [GR peut-\nêtre] [GP sur la pla-\nce].",
    "Que [NV dit-\nil] [GP de l'arc-en-\nciel] ?",
    "[NV Il par-\nle] [GP de Saint-\nÉtienne] et [GP du rendez-\nvous].",
    "[NV Prends-\nle] [GR aujour-\nd'hui].",
]
INCLUSIVE = [
    "[GN Les adhérent.e.s] votent ce soir.",
    "Le club cherche [GN un.e trésorier.ère].",
    "Vous êtes tous [GA prêt.e.s].",
    "[GN Les lecteur•rice•s] et [GN les client∙es] sont [GA content‧e‧s].",
    "[GN Tou.te.s les citoyen.ne.s] sont [NV invité.es] [GP par les élu-e-s].",
    "Merci [GP aux agriculteur.trice.s] et [GP aux salarié(e)s].",
]
FILES = [
    "Les réglages sont [GP dans config.yaml].",
    "Le serveur lit [GN index.php] au démarrage.",
    "Le bogue vient [GP de calcul_taxes.py].",
    "Ouvrez [GN README.md], puis copiez [GN archive-2.tar.gz] [GP dans /etc/nginx/sites].",
    "Il a supprimé [GN .gitignore] hier.",
    "Il compile [GN src/main.c] et envoie [GN IMG_0042.JPG].",
]
MEASURES = [
    "Le flacon est dosé [GP à 60 UI/ml].",
    "La nappe contient [GN 48mg/l] de nitrates.",
    "Il roule [GP à 130 km/h] et paie [GN 12 €/m²].",
    "On donne [GN 2,5 mg/kg/jour] au malade.",
    "Les ventes ont progressé [GP de +7 %].",
    "Le gel descend [GP à -12 °C] et le solde [GP à −3,5 points].",
    "Il habite [GP au n°4] et cite [GN L. 143-10].",
    "L'eau est polluée [GP par E. coli] et [GP par S. aureus].",
    "[GP En 1990] [GN Paris] comptait deux millions d'habitants.",
    "[GP Depuis 2010] [GN Airbus] vend plus.",
    "[GN Le 3 mai] [GN Pierre] est parti.",
    "[GN Le 12 janvier 2004] [GN Renault] a vendu son usine.",
]
ACCENTS = [
    "Cette valise est facile [PV a porter].",
    "Nous sommes [NV restes] dehors.",
    "Je vais [GP a la gare] dès demain.",
    "Le moulin [GP a vent] tournait.",
    "Il a [NV mange] une pomme et il a [NV du] partir.",
    "Elle est [NV arrivee] [GR tres] [GR tot] [GP a l'ecole].",
    "Voici la ville [GP ou] il habite.",
    "Il est [GR la].",
    "Paul [NV a] un chien, et celui qui parle [NV a] raison.",
    "Il a [GN du courage] et elle a [GN envie] de partir.",
    "Elle est [GA calme].",
]
CAPITALS = [
    "2) [NV Éplucher] les carottes.",
    "a) [NV Vérifier] la pression des pneus.",
    "§§ [NV Choisir] une peinture",
    "1.2 [NV Installer] le logiciel",
    "3/ [NV Versez] le lait.",
    "B. [NV Préparer] la salle",
    "✅ [NV Ranger] le garage",
    "(iv) [NV Signez] le contrat.",
    "[GN Les Pompiers] [NV Sauvent] [GN Un Cheval]",
    "[GN Le Gouvernement] [NV Annonce] [GN Une Réforme]",
    "Pourquoi [GN Les Abeilles] [NV Disparaissent]",
    "Comment [NV Réussir] [GN Son Entretien] [GP D'Embauche]",
    "[GN La Ville] [NV Ferme] [GN ses Écoles]",
    "[GN Anne Marie Morel]",
]
CHAT = [
    "j'ai un cadeau [GP pr ta soeur]",
    "il y a [GN bcp de monde] [GP ds le train]",
    "[NV jsuis] [GR tjrs] en retard pcq [NV ya] [GN un pb]",
    "[NV c] [GR pas] grave, [NV g] [GN tt mon temps]",
    "[GR pk] [NV tu viens] [GR pa] [GP avc moi] ?",
    "[NV vs venez] qd ?",
    "[GN Le Pr Morel] répond [GP en 5 ms].",
]
CASES = [*APOSTROPHES, *HYPHENS, *INCLUSIVE, *FILES, *MEASURES, *ACCENTS, *CAPITALS, *CHAT]


@pytest.mark.parametrize("case", CASES)
def test_the_best_path_holds_the_chunks(case):
    assert set(stated(case)) - set(found(unbracketed(case), "best")) == set()


def test_a_sentence_is_read_the_same_in_any_batch():
    texts = [unbracketed(case) for case in CASES if "\n" not in case]
    together = troncon.Chunker().chunk("\n".join(texts), "all", lines=True)
    alone = troncon.Chunker()
    for text, sentence in reversed([*zip(texts, together, strict=True)]):
        assert alone.chunk(text, "all", lines=True).chunks == sentence.chunks


def test_a_word_of_a_users_lexicon_is_no_misspelling(tmp_path):
    (tmp_path / "mine.txt").write_text("N+masc: cest, ds")
    chunks = found(
        "Le cest et le ds brillent.", "optimal", troncon.Chunker(lexicon=tmp_path / "mine.txt")
    )
    assert {("GN", "Le cest"), ("GN", "le ds")} <= set(chunks)


def test_training_copies_keep_their_chunks_on_the_same_words():
    (sentence,) = troncon.chunk("Après l'été, elle part toujours à Nîmes.")
    copies = {copy.text: copy for copy in respelled([sentence] * 200)}
    assert {
        "Apres l'ete, elle part toujours a Nimes.",
        "Après lété, elle part toujours à Nîmes.",
    } < {*copies}
    for text, copy in copies.items():
        assert [c.text for c in copy.chunks] == [text[c.start : c.end] for c in copy.chunks]
        assert [c.text[-2:] for c in copy.chunks][1::2] == ["rt", "es"]

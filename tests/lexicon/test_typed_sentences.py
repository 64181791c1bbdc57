"""Sentence ends in text as people type it. A bar marks each end; the cases are model-labelled."""

import textwrap

import pytest

from troncon.lexicon.sentences import sentence_spans

HEADINGS = [
    "Entretien du jardin|\nLes rosiers se taillent à la fin de l'hiver.",
    "Chapitre 4|\nLa neige tombait depuis le matin.",
    "Article 3|\nNul ne peut entrer.",
    "Chapitre II|\nGaspard ouvrit.",
    "Introduction|\nDarwin naquit en 1809.",
    "Le retour du loup|\nGaspard Morel élève des brebis depuis vingt ans dans le Vercors.",
    "CONDITIONS GÉNÉRALES DE VENTE ET DE LIVRAISON|\nToute commande est ferme.",
    "Compte rendu de la réunion du conseil du 3 mars|\nLa séance ouvre à midi.",
    "Acheter du pain|\nAppeler le plombier|\nRéserver le train",
    "Ingrédients|\n200 g de farine|\n3 œufs|\nSel",
    "Ingrédients :|\nFarine de blé tamisée deux fois",
    "Anne Morel|\nDirectrice des ventes|\nLyon",
    "Il pleut.|\nBilan de la saison|\r\n  Cette année fut sèche.",
    "Résultats|\n« Nous avons gagné », dit le maire à ses adjoints.",
    "Montage|\na) Visser le pied|\nb) Poser le plateau",
    "Préparation de la pâte à tarte sablée|\nMélangez la farine et le sucre.",
    "Recette de la tarte|\nPréchauffez le four.",
    "Les Abeilles En Hiver|\nElles restent groupées.",
]
WRAPPED = [
    "Nous avons rencontré\nMarie Dupont à la gare.",
    "Hier nous avons visité\nRouen avec sa sœur et ses deux cousins de Lyon.",
    "Le train part de\nParis à midi et arrive le soir même à Marseille.",
    "Le conseil a reçu hier soir le président du syndicat\nJacques Morel, qui a plaidé sa cause.",
    "Il lisait chaque matin, en buvant son café, le journal\nLe Monde et quelques revues.",
    "Il pleut.| Le président\nMorel ouvre la séance devant une salle presque vide.",
    "La ferme comptait à cette époque un peu plus de\n300 vaches.",
    "Il se tourna vers la porte du salon et dit à voix basse :\nJe reviendrai demain.",
    "LE LOCATAIRE DOIT RENDRE LES CLÉS DU LOGEMENT\nLE JOUR DE SON DÉPART.",
    "Elle a écrit à M.\nMorel.",
]
NO_SPACE = [
    "Le train est parti en retard.|Nous avons attendu.",
    "Quelle récolte !|Les paniers débordent.",
    "Tu viens?|Oui.|C'est loin...|Tant pis.",
    "Il sèche vite.|Bon produit.|À recommander.",
    "Il est né en 1912.|Sa mère cousait.",
    "Il vit à Paris.|Il y travaille (le soir).|Elle non.",
    "Le colis est arrivé.|Amazon a remboursé.",
    "Prix : 5 €.|Livraison offerte.|A demain.",
    "Des clous, des vis, etc.|Le reste attendra.",
    "Écrivez à anne.Morel@exemple.fr ou à M.Morel, J.Dupont, St.Malo.",
    "Voir https://exemple.fr/page?Nom=1 et java.util.List ou System.Out.",
]
FOOTNOTES = [
    "Le moulin est vieux.[2]| Il tourne.",
    "Elle niche ici.[14][15]| Elle migre.",
    "La mine ferma.(4)| Le bourg se vida.",
    "La mine ferma.¹²| Le bourg se vida.*| Il mourut.",
    "Elle ferma brutalement.12| Le bourg se vida.",
    "Il dit : « Non. »[3]| Elle sortit.[note 1]| Fin. [4]| Oui.[réf. nécessaire]| Non.",
    "Il naquit à Metz.12| Sa mère cousait.[1],[2]| Elle reste.",
    "Voir Morel et al.[3] pour la suite.",
]
DOTS = [
    "Je voudrais . . . un peu de silence.",
    "La nuit tombait . . .| Personne ne parlait.",
    "Des poires, des noix. . .| Le cellier était plein.",
    "Il hésita longtemps. . . puis il sortit . . . .| Fin.",
    "Il dit [. . .] que non.",
]
LAW = [
    "Il doit respecter l'art. L. 217-4 du code.| Il répond des défauts.",
    "Le juge applique l'art. R412-6 et les art. D. 12 et s. du code.",
    "La cour suit Cass. crim. 4 mai 2011 sur ce point.",
    "Voir Cass. Civ. 1re, 3 mai 2001, Bull. civ. I, n° 12, et Cass. com. 2 juin 1999.",
    "Selon l'art. 1240 C. civ. et l'art. 3, al. 2, C. proc. pén., il paie.",
    "Voir Cass. ass. plén. 9 mai 1984 et Cons. const. 16 juill. 1971.",
    "Il aime l'art.| Le reste l'ennuie.",
]
CHAT = [
    "tu viens ce soir ?| on commande des pizzas",
    "Tu viens?| j'attends",
    "ça va ??| moi oui",
    "trop bien ce film !| faut le revoir",
    "Quoi ? dit-il.| Où ? demanda Anne.| Quand ? nous demanda-t-elle.",
    "quoi ? dit-il",
    "Pourquoi ? parce que.",
    "Il part (où ? je l'ignore) demain.",
    "Le gâteau est raté 😭| Je recommence.",
    "Bravo ! 🎉🎉| Tu as gagné.❤️| Merci. :)| À demain",
    "J'ai raté le bus 😅| Paul vient.| Trop bien :)| Je viens.",
    "trop drôle 😂| on y retourne",
    "👉 Le lien est ici, j'adore ❤️ Lyon et la 🍕 Margherita.",
]


def cut(text):
    return [text[start:end] for start, end in sentence_spans(text)]


@pytest.mark.parametrize("marked", [*HEADINGS, *WRAPPED, *NO_SPACE, *FOOTNOTES, *DOTS, *LAW, *CHAT])
def test_sentences_end_at_the_bars(marked):
    assert cut(marked.replace("|", "")) == [part.strip() for part in marked.split("|")]


def test_prose_keeps_its_sentences_at_any_width():
    sentences = [
        "Le maire de Brest a reçu hier Anne Morel, qui dirige le Conseil National du Bruit.",
        "Son frère Pierre, arrivé en 1998 avec 300 francs, lisait Le Figaro au Café Riche.",
        "Ils ont parlé de la Révolution française, puis du général Leclerc et de sa fille Rose.",
    ]
    for width in range(36, 100):
        wrapped = textwrap.fill(" ".join(sentences), width)
        assert [one.replace("\n", " ") for one in cut(wrapped)] == sentences, width

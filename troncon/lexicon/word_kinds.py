"""What rules need to know of a word before it is a token. The dictionary opens on demand."""

from functools import lru_cache

from troncon.lexicon import dela
from troncon.lexicon.index import shared_index
from troncon.lexicon.spelling import folded, plain


def words_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


#: With a capital, these start a sentence even after an initial or an abbreviation.
STARTERS = words_of(
    """Il Ils Elle Elles On Je J' Tu Nous Vous Ce C' Cela Ça Cet Cette Ces Les Un Une Mais Et
    Or Puis Dans En Pour Si Quand Son Sa Ses Après Depuis Alors"""
)
MAY_START_A_NAME = words_of("Le La L' De Du Des")
#: The other function words, which have a capital only where they start something.
OTHER_STARTERS = words_of(
    """Au Aux Avec Avant Chez Contre Dès Entre Lors Malgré Par Parmi Pendant Sans Selon Sous Sur
    Vers Afin Mon Ma Mes Ton Ta Tes Notre Nos Votre Vos Leur Leurs Chaque Chacun Plusieurs Quelques
    Certains Certaines Aucun Aucune Tout Toute Tous Toutes Qui Que Qu' Quel Quelle Quels Quelles
    Où Ceci Celui Celle Ceux Ne N' Se S' D' Car Comme Lorsque Lorsqu' Voici Voilà"""
)
#: No sentence ends with one of these.
DANGLING = words_of(
    """le la les un une des du de au aux à a ce cet cette ces mon ma mes ton ta tes sa ses notre nos
    votre vos leur leurs chaque et ou ni mais que qui dont où si comme quand car en dans par pour
    sur sous vers chez avec sans entre contre selon parmi depuis dès je tu il ils on ne se me te y
    est sont ont était très monsieur madame mademoiselle messieurs mme mlle mr dr me saint sainte"""
)


@lru_cache(maxsize=1 << 12)
def common_categories(word: str) -> frozenset[str]:
    """What a word is in everyday French, whatever its case. A name is nothing."""
    return _categories(word, only_common=True)


def _categories(word: str, *, only_common: bool) -> frozenset[str]:
    lower = plain(word).lower()
    listings = shared_index().find(folded(lower))
    return frozenset(
        dela.translate(code).split()[0].partition("+")[0]
        for form in ([lower] if lower in listings else filter(str.islower, listings))
        for code in listings[form][0].split("|")
        if dela.is_common(code) or not only_common
    )


def is_order(word: str) -> bool:
    """Whether a word can only be a verb, in a form that opens instructions."""
    if not word.endswith(("er", "ir", "re", "ez", "ons")):
        return False
    return (common_categories(word) or _categories(word, only_common=False)) == {"V"}


def is_verb(word: str) -> bool:
    """Whether a word in lower case is more likely a verb than anything else."""
    categories = common_categories(word) if word.islower() else frozenset()
    return "V" in categories and ("N" not in categories or word.endswith(("é", "it")))

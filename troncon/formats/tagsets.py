"""The parts of speech and the labels by which other tools' files are recognised, in capitals."""

from collections.abc import Collection, Iterable


def _set(names: str) -> frozenset[str]:
    return frozenset(names.split())


UD = _set("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X SPACE")
#: Both tag sets of the French Treebank.
FTB = _set(
    """A ADJ ADJWH ADV ADVWH C CC CL CLO CLR CLS CS D DET DETWH ET I N NC NPP P P+D P+PRO PONCT
    PREF PRO PROREL PROWH V VIMP VINF VPP VPR VS"""
)
TREETAGGER = _set(
    """ABR ADJ ADV DET:ART DET:POS INT KON NAM NOM NUM PRO PRO:DEM PRO:IND PRO:PER PRO:POS PRO:REL
    PRP PRP:DET PUN PUN:CIT SENT SYM VER:COND VER:FUTU VER:IMPE VER:IMPF VER:INFI VER:PPER
    VER:PPRE VER:PRES VER:SIMP VER:SUBI VER:SUBP"""
)
PARTS_OF_SPEECH = UD | FTB | TREETAGGER | {"PUNC", "CONJ"}

SEM_CHUNKS = _set("NP VN PP AP ADP CONJ COORD")
CHUNKS = SEM_CHUNKS | _set("NV PV GN GP GA GR VP ADJP ADVP SBAR PRT __UNKNOWN__")
ENTITIES = _set(
    """PER PERS PERSON PERSONNE LOC LOCATION LIEU GPE FAC POI ORG ORGANIZATION ORGANISATION COMPANY
    PROD PRODUCT FICTIONCHARACTER MISC EVENT DATE TIME HOUR FUNC AMOUNT MONEY PERCENT NORP"""
)


def mostly(values: Iterable[str], known: Collection[str]) -> bool:
    """Whether over half of some values are known. SEM puts `_` before a tag inside a compound."""
    found = [value in known or value.lstrip("_") in known for value in map(str.upper, values)]
    return 2 * sum(found) > len(found)

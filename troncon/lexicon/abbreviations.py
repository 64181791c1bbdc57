"""Abbreviations, by what their full stop can mean. All in lower case, without the stop."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


#: Something always follows these, so their stop never ends a sentence.
LEADING = _words("m mm mr mrs mme mmes mlle mlles mgr dr pr st ste cf vs resp av bd boul")

#: Those of the law, which come in chains: *Cass. crim.*, *C. civ.*, *art. L. 217-4*.
_LEGAL = _words(
    "cass civ crim pén plén req préc obs trav proc const adm décr circ trib corr ord soc"
    " comm envir rur éduc urb rép concl doctr ss"
)
_LEGAL_WORDS = _words("com ass bull cons rec pal rev")

#: These are not words: the stop belongs to them, and may end the sentence as well.
CERTAIN = _LEGAL | _words(
    "etc p pp apr chap fig éd édit tél réf env ibid id op cit al sq sqq suiv coll trad"
    " dir janv févr fév avr juil juill oct nov déc hab dép dépt ann bibl arr cie inc ltd"
)

#: These are also words or units, so the stop is a token of its own.
POSSIBLE = _LEGAL_WORDS | _words(
    "vol art arts min max ex sept sec col sect liv tom tit ch no app temp réd fr h"
)

#: After another abbreviation, these go on with the same reference, even with a capital.
CHAINED = _LEGAL | _LEGAL_WORDS | _words("art ch sect al")

#: None has over five letters. *Prof.* is one only with its capital.
ALL = LEADING | CERTAIN | POSSIBLE | {"prof"}

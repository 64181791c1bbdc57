"""Abbreviations, by what their full stop can mean. All in lower case, without the stop."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


#: Something always follows these, so their stop never ends a sentence.
LEADING = _words("m mm mr mrs mme mmes mlle mlles mgr dr pr st ste cf vs resp av bd boul")

#: These are not words: the stop belongs to them, and may end the sentence as well.
CERTAIN = _words(
    "etc p pp apr chap fig éd édit tél réf env ibid id op cit al sq sqq suiv coll trad"
    " dir janv févr fév avr juil juill oct nov déc hab dép dépt ann bibl arr cie inc ltd"
)

#: These are also words or units, so the stop is a token of its own.
POSSIBLE = _words("vol art min max ex sept sec col sect liv tom ch no app temp réd fr h")

#: None has over five letters. *Prof.* is one only with its capital.
ALL = LEADING | CERTAIN | POSSIBLE | {"prof"}

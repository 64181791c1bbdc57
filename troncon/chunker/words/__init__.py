"""The lemma, part of speech and features of each word, chosen once the chunks are known."""

#: Verbs that the treebanks also tag as auxiliaries, though the grammar need not tell them apart.
CAUSATIVES = frozenset({"faire"})

"""From the counts of a corpus to its terms, in order."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from troncon.corpus.search import Match
from troncon.corpus.terms.counts import Candidate, Counts
from troncon.corpus.terms.headwords import headword
from troncon.corpus.terms.ranking import Scorer
from troncon.corpus.terms.reference import Reference

SORTS = ("score", "count")
#: In words. In a corpus below this, many terms occur only once.
SMALL_CORPUS = 100_000


@dataclass(frozen=True, slots=True)
class Term:
    """A term of a corpus.

    Attributes:
        term: Its dictionary form.
        forms: Its forms as they stand in the text, commonest first.
        count: How often it occurs, inside longer terms too.
        documents: How many files hold it.
        score: How specific it is and how well it holds together. Only the order means much.
        kind: That of its pattern: `noun`, `name`, `acronym`, `adjective` or `verb` in ours.
        contexts: Some of its occurrences, if they were asked for.
    """

    term: str
    forms: tuple[str, ...]
    count: int
    documents: int
    score: float
    kind: str
    contexts: tuple[Match, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The term as `jsonl` has it.

        Returns:
            Its attributes, with `contexts` only if it has some.
        """
        own = {
            "term": self.term,
            "forms": list(self.forms),
            "count": self.count,
            "documents": self.documents,
            "score": self.score,
            "kind": self.kind,
        }
        return own | {"contexts": [c.to_dict() for c in self.contexts]} if self.contexts else own


class Scored(NamedTuple):
    candidate: Candidate
    score: float

    def term(self, contexts: Sequence[Match] = ()) -> Term:
        one, forms = self.candidate, self.candidate.forms()
        spelled, score = tuple(form for form, _ in forms), round(self.score, 2)
        term = headword(one, forms)
        return Term(term, spelled, one.count, one.documents, score, one.kind, tuple(contexts))


def ranked(
    counts: Counts, kinds: Sequence[str], reference: Reference, min_count: int | None, sort: str
) -> list[Scored]:
    if min_count is None:
        min_count = 1 if counts.size < SMALL_CORPUS else 2
    # Every longer term that recurs bears on a score, so that a threshold changes none.
    candidates = counts.candidates(kinds, min(min_count, 2))
    scorer = Scorer(counts, candidates, reference)
    scored = [
        Scored(one, score)
        for one in candidates.values()
        if one.count >= min_count and (score := scorer.score(one)) is not None
    ]
    scored.sort(key=lambda one: (-one.score, -one.candidate.count, one.candidate.key))
    if sort == "count":
        scored.sort(key=lambda one: -one.candidate.count)
    return scored

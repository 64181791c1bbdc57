"""`learned`: a probability for each candidate, then the likeliest set that does not overlap."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence

from troncon.combiner.ballot import Ballot, Candidate, Elected
from troncon.combiner.methods import logistic
from troncon.combiner.methods.features import describe


def elect(ballot: Ballot, weights: Mapping[str, float], threshold: float) -> Elected:
    probabilities = [logistic.predict(weights, features) for features in describe(ballot)]
    return best_set(ballot.candidates, probabilities, threshold)


def best_set(
    candidates: Sequence[Candidate], probabilities: Sequence[float], threshold: float
) -> Elected:
    """The candidates, none overlapping, with the highest sum of probability minus threshold."""
    scored = zip(candidates, probabilities, strict=True)
    worthy = sorted((pair for pair in scored if pair[1] > threshold), key=lambda pair: pair[0].end)
    ends = [candidate.end for candidate, _ in worthy]
    earlier = [bisect_right(ends, candidate.start) for candidate, _ in worthy]
    totals = [0.0]  # the best sum among the first i
    for (_, probability), before in zip(worthy, earlier, strict=True):
        totals.append(max(totals[-1], totals[before] + probability - threshold))
    elected, count = {}, len(worthy)
    while count:
        if totals[count] > totals[count - 1]:
            candidate, probability = worthy[count - 1]
            elected[candidate], count = probability, earlier[count - 1]
        else:
            count -= 1
    return elected

"""The matcher's work on a short text, in plain Python: arrays cost too much for a few tokens."""

from collections import defaultdict

import numpy as np

from troncon.arrays import Ints
from troncon.grammars.automaton import DEAD, START, Automaton
from troncon.lexicon.vocabulary import Tokens

#: In tokens. For more, arrays are faster.
FEW = 120
#: Only an odd grammar has longer matches, or more under way. They are left to the arrays.
_MAX_STEPS, _MAX_RUNS = 40, 4 * FEW

#: A match under way: its start, position, state and marks.
_Run = tuple[int, int, int, int]
#: A start, end, label, rule, merit, and the start and end of a head.
_Match = tuple[int, ...]


def few_matches(
    automaton: Automaton, tokens: Tokens, symbols: Ints, labels: list[int]
) -> Ints | None:
    """The columns of a lattice, given each type's symbol and each rule's label."""
    read, units = symbols[tokens.type].tolist(), _units(tokens, symbols)
    runs: list[_Run] = [(at, at, START, 0) for at in range(len(read))]
    best: dict[tuple[int, int, int], _Match] = {}
    for _ in range(_MAX_STEPS):
        edges = [(run, read[run[1]], run[1] + 1) for run in runs]
        edges += [(run, *unit) for run in runs if run[1] in units for unit in units[run[1]]]
        moves = automaton.step_few([(run[2], symbol) for run, symbol, _ in edges])
        runs = []
        for ((start, _, _, marks), _, end), move in zip(edges, moves, strict=True):
            if move:
                state, gain, matches = automaton.outcome(move)
                marks += gain
                for rule, more, head_offset, head_length in matches:
                    key, merit = (start, end, labels[rule]), marks + more
                    if key not in best or (merit, best[key][3]) > (best[key][4], rule):
                        head_end = end + head_offset
                        best[key] = (*key, rule, merit, head_end - head_length, head_end)
                if state != DEAD:
                    runs.append((start, end, state, marks))
        if not runs:
            return np.array(sorted(best.values()), np.int64).reshape(-1, 7).T.copy()
        if len(runs) > _MAX_RUNS:
            break
    return None


def _units(tokens: Tokens, symbols: Ints) -> dict[int, list[tuple[int, int]]]:
    """The symbol and end of those that some test accepts, by their start."""
    units = defaultdict(list)
    columns = tokens.unit_start, symbols[tokens.unit_type], tokens.unit_end
    for start, symbol, end in zip(*(column.tolist() for column in columns), strict=True):
        if symbol:
            units[start].append((symbol, end))
    return units

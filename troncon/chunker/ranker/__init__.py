"""The ranker: a semi-Markov CRF that scores the paths through the lattice of all matches."""

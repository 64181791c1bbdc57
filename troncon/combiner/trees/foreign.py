"""A warning for a voter whose labels the others do not use, and which so can agree with none."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain, islice

from troncon.combiner.trees.label_maps import GOLD
from troncon.combiner.trees.parses import BLANK, Parse
from troncon.errors import warn
from troncon.projection import ud

#: How many sentences of each side are looked at.
_SENTENCES = 50

_UD_RELATIONS = frozenset(
    "acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse "  # noqa: SIM905
    "dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan "
    "parataxis punct reparandum root vocative xcomp".split()
)
_COLUMNS = {"category": ("categories", ud.TAGS), "relation": ("relations", _UD_RELATIONS)}
#: The share of a voter's labels that must be foreign.
_TELLING = 0.15
_SHOWN = 3


def check_labels(sides: Mapping[str, Iterable[Parse]]) -> None:
    """Warn of each side with many labels that are neither UD's nor those of some other side."""
    samples = {name: list(islice(parses, _SENTENCES)) for name, parses in sides.items()}
    found: dict[str, list[str]] = {name: [] for name in samples}
    for field, (plural, universal) in _COLUMNS.items():
        counts = {name: _counted(parses, field) for name, parses in samples.items()}
        for name, own in counts.items():
            for other in filter(None, counts.values()):
                foreign = [one for one, _ in own.most_common() if one not in {*universal, *other}]
                if sum(map(own.__getitem__, foreign)) > _TELLING * own.total():
                    found[name].append(f"{plural} ({', '.join(x[:20] for x in foreign[:_SHOWN])})")
                    break
    for name, kinds in found.items():
        if kinds:
            warn(
                f"{name}: its {' and '.join(kinds)} look foreign, and will match nothing: map them "
                f"with --tree-map {name}=FILE, or {name}=ftb if they are the French Treebank's"
            )


def checked_against(
    gold: Iterable[Parse], voters: Mapping[str, Iterable[Parse]]
) -> tuple[Iterable[Parse], dict[str, Iterable[Parse]]]:
    """The same gold and voters, once their labels are checked. Each is read only once."""
    streams = [iter(side) for side in (gold, *voters.values())]
    heads = [list(islice(stream, _SENTENCES)) for stream in streams]
    check_labels(dict(zip((GOLD, *voters), heads, strict=True)))
    gold, *others = map(chain, heads, streams)
    return gold, dict(zip(voters, others, strict=True))


def _counted(parses: Iterable[Parse], field: str) -> Counter[str]:
    counts = Counter(getattr(word, field) for parse in parses for word in parse.words)
    del counts[BLANK]
    return counts

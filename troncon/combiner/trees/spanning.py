"""The maximum spanning tree with a single root, by Chu, Liu and Edmonds's contractions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush

from troncon.combiner.trees.parses import ROOT, has_cycle

#: What an arc costs, its head, and its dependant.
_Arc = tuple[int, int, int]


def best_tree(weights: Sequence[Mapping[int, int]], floors: Sequence[int]) -> list[int]:
    """The head of each word in the tree of highest total.

    `weights[i]` weighs some heads of word `i + 1`. Any other weighs `floors[i]`, which is less.
    """
    heads = [max(own, key=own.__getitem__, default=ROOT) for own in weights]
    if heads.count(ROOT) == 1 and not has_cycle(heads):
        return heads
    if not heads:
        return []
    # One extra node stands for "any other word", which keeps the graph sparse. An arc from the
    # root costs more than all else can gain, so that only one is taken.
    hub = len(weights) + 1
    rows = list(enumerate(zip(weights, floors, strict=True), 1))
    toll = 1 + sum(max(own.values(), default=floor) - floor for _, (own, floor) in rows)
    incoming: dict[int, list[_Arc]] = {hub: [(0, word, hub) for word, _ in rows]}
    for word, (own, floor) in rows:
        options = {ROOT: floor, hub: floor, **own}.items()
        incoming[word] = [(toll * (head == ROOT) - weight, head, word) for head, weight in options]
    parents = _cheapest_arborescence(incoming)
    heads = [parents[word] for word, _ in rows]
    root = heads.index(ROOT) + 1
    return [root if head == hub else head for head in heads]


@dataclass(eq=False)
class _Group:
    """A node, or a cycle of groups contracted to one."""

    #: A heap of the arcs that may enter it. Each costs `discount` less than it says.
    arcs: list[_Arc]
    discount: int = 0
    members: list["_Group"] = field(default_factory=list)
    chosen: _Arc | None = None
    container: "_Group | None" = None
    #: Some group above, to reach the outermost quickly.
    shortcut: "_Group | None" = None
    is_rooted: bool = False

    def outermost(self) -> "_Group":
        group = self
        while above := group.shortcut:
            group.shortcut = above.shortcut or above
            group = group.shortcut
        return group


def _cheapest_arborescence(incoming: Mapping[int, list[_Arc]]) -> dict[int, int]:
    nodes = {node: _Group(arcs) for node, arcs in incoming.items()}
    for group in nodes.values():
        heapify(group.arcs)
    nodes[ROOT] = _Group([], is_rooted=True)
    for node in incoming:
        _climb_to_root(nodes[node].outermost(), nodes)
    return _expanded(nodes)


def _climb_to_root(group: _Group, nodes: Mapping[int, _Group]) -> None:
    """Follow the cheapest arcs up, contracting each cycle that is met."""
    path = []
    while not group.is_rooted:
        arc = heappop(group.arcs)
        above = nodes[arc[1]].outermost()
        if above is group:
            continue
        group.chosen, group.discount = arc, arc[0]
        path.append(group)
        if above.chosen and not above.is_rooted:
            cycle = [path.pop()]
            while cycle[-1] is not above:
                cycle.append(path.pop())
            above = _contracted(cycle)
        group = above
    for group in path:
        group.is_rooted = True


def _contracted(cycle: list[_Group]) -> _Group:
    largest = max(cycle, key=lambda member: len(member.arcs))
    group = _Group(largest.arcs, largest.discount, cycle)
    for member in cycle:
        member.container = member.shortcut = group
        if member is not largest:
            for cost, head, word in member.arcs:
                heappush(group.arcs, (cost - member.discount + group.discount, head, word))
    return group


def _expanded(nodes: Mapping[int, _Group]) -> dict[int, int]:
    """The arc that enters a cycle replaces one of its arcs, and the others are kept."""
    parents = {}
    pending = list({node.outermost() for node in nodes.values()})
    while pending:
        group = pending.pop()
        if group.chosen:
            _, head, word = group.chosen
            parents[word], entered = head, nodes[word]
            while entered is not group and entered.container:
                pending += (one for one in entered.container.members if one is not entered)
                entered = entered.container
    return parents

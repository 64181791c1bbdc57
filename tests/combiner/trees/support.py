"""Trees in one line: `Le/DET/2/det chat/NOUN/0/root/Gender=Masc`, and `du=2` before a range."""

from troncon.api.trees import combine_trees
from troncon.combiner.trees import parses
from troncon.combiner.trees.rates import TreeRates, VoterRates
from troncon.files import conllu


def text_of(*sentences):
    """CoNLL-U. `~` is a space inside a form."""
    lines = []
    for sentence in sentences:
        number = 1
        for item in sentence.split():
            form, _, size = item.rpartition("=")
            if size.isdigit() and "/" not in form:
                lines.append(str(conllu.Row(f"{number}-{number + int(size) - 1}", form)))
                continue
            form, upos, head, deprel, feats = [*item.split("/"), *"____"][:5]
            row = conllu.Row(
                str(number), form.replace("~", " "), "_", upos, "_", feats, head, deprel
            )
            lines.append(str(row))
            number += 1
        lines.append("")
    return "".join(f"{line}\n" for line in lines)


def trees_of(*sentences):
    return list(conllu.parse(text_of(*sentences).splitlines(), "test"))


def parses_of(*sentences):
    return list(parses.of_trees(trees_of(*sentences)))


def shown(tree):
    rows = ((w.form.replace(" ", "~"), w.upos, w.head, w.deprel, w.feats) for w in tree.words)
    return " ".join("/".join(row).rstrip("/_") for row in rows)


def combined(voters, **options):
    """The trees elected by voters that each give sentences parted by ` || `."""
    given = {name: trees_of(*text.split(" || ")) for name, text in voters.items()}
    return list(combine_trees(given, **options))


def misc(tree, number):
    return conllu.parse_pairs(tree.words[number - 1].misc)


def relation_rates(**voters):
    return TreeRates(1, 0.4, {name: VoterRates(1, {}, {}, own) for name, own in voters.items()})


def is_tree(heads):
    """The slow and obvious test: one root, which every word reaches."""

    def reaches_root(word):
        for _ in heads:
            word = word and heads[word - 1]
        return word == 0

    return list(heads).count(0) == 1 and all(reaches_root(n + 1) for n in range(len(heads)))

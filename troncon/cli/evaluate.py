import json
from collections.abc import Iterator, Mapping
from typing import Any

import click

from troncon.api.chunking import files_of
from troncon.api.evaluation import derived_scheme, evaluate, evaluate_trees
from troncon.cli import gold_kind, idle, options, tables, tree_maps, voter_options
from troncon.cli.progress import progress
from troncon.combiner.trees import label_maps
from troncon.combiner.trees.scoring import TreeScore
from troncon.errors import warn
from troncon.evaluation.gold import gold_files
from troncon.evaluation.scoring import Mistake, Score
from troncon.files.guard import guarding
from troncon.files.writing import write_text


class _ManySystems(click.Command):
    """Lets `--system` take all the files after it, as a shell pattern gives them."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        valued = [one for one in self.params if isinstance(one, click.Option) and not one.is_flag]
        with_value = {name for option in valued for name in option.opts}
        spelled = [""]
        has_gold = False  # in `--system out.bio gold.xml`, the second file can only be the gold
        for argument in args:
            if spelled[-1] not in with_value and (argument == "-" or not argument.startswith("-")):
                after_system = spelled[-2:-1] == ["--system"]
                if has_gold and after_system:
                    spelled.append("--system")
                has_gold = True
            spelled.append(argument)
        return super().parse_args(ctx, spelled[1:])


@click.command("evaluate", cls=_ManySystems)
@click.argument("gold", nargs=-1, required=True, type=click.Path(readable=False))
@options.mode
@click.option("--system", metavar="FILE...", multiple=True, help="Score these files, not a mode.")
@voter_options.stated_format("system_format", "the system's files")
@voter_options.layout("--layout", "the system's files")
@voter_options.gold_layout
@options.encoding
@voter_options.projection
@voter_options.labels
@click.option("--strict", is_flag=True, help="Read BIO tags as strict IOB2: only B- opens a chunk.")
@click.option("--confusions", is_flag=True, help="Show which labels were taken for which.")
@click.option("--mistakes", is_flag=True, help="Show the missed and wrong chunks in context.")
@gold_kind.trees
@tree_maps.option
@click.option("--json", "as_json", is_flag=True, help="Write JSON instead of tables.")
@options.output
@options.chunker
def command(
    gold: tuple[str, ...],
    system: tuple[str, ...],
    confusions: bool,
    trees: bool,
    as_json: bool,
    output: str | None,
    **others: Any,
) -> None:
    """Give precision, recall and F against gold files or folders, per label and per file.

    A chunk is right when its label and both its ends match. Tokenisation plays no part.

    If the gold is CoNLL-U trees, give the UPOS, features, UAS and LAS of --system, as the
    CoNLL 2018 shared task defines them.

    \b
    Examples:
      troncon evaluate gold.xml
      troncon evaluate gold/ --mode optimal --confusions --mistakes
      troncon evaluate gold/*.xml --system parsed/*.conllu --json
      troncon evaluate treebank.conllu --system parsed.conllu
      troncon evaluate treebank.conllu --scheme np
    """
    if others["mode"] not in (None, "best"):
        idle.idle("model", "in this mode, which ranks nothing: use --mode best")
    if as_json:
        idle.idle("confusions", "with --json, which always has them")
    elif (output or "").lower().endswith(".json"):
        warn(f"{output}: this is written as tables, tree_maps, whatever its name: add --json")
    maps = others.pop("tree_maps")
    inputs = gold_files(gold), system, others["projection"], files_of(others["chunker"])
    score: Score | TreeScore
    # Nothing is printed before the end, so a bar is in no result's way.
    with guarding(output, *inputs, label_maps.files_of(maps)), progress((), output or "-"):
        wants_chunks = derived_scheme(others["chunker"]) and not trees
        if not wants_chunks and gold_kind.is_trees(gold, trees, "system", "as_json", "tree_maps"):
            if not system:
                raise click.UsageError("this gold holds trees: give a parser's with --system FILE")
            score = evaluate_trees(gold, system=system, encoding=others["encoding"], tree_maps=maps)
            report = _tree_report(score)
        else:
            idle.idle("tree_maps", "on chunks, whose labels --map renames")
            score = evaluate(gold, system=system or None, **others)
            report = _report(score, confusions)
    if as_json:
        write_text([json.dumps(score.to_dict(), ensure_ascii=False, indent=2), "\n"], output)
    else:
        write_text((f"{line}\n" for line in report), output)


def _report(score: Score, confusions: bool) -> Iterator[str]:
    yield from tables.measures("Label", tables.by_label(score))
    yield ""
    yield from tables.measures("File", list(score.files.items()))
    if confusions:
        yield ""
        yield from _confusions(score.confusions)
    for kind, mistakes in ("missed", score.missed), ("wrong", score.wrong):
        if mistakes:
            yield ""
            yield from (_mistake(kind, mistake) for mistake in mistakes)


def _tree_report(score: TreeScore) -> Iterator[str]:
    units = [("Sentences", score.sentences), ("Words", score.words)]
    tags = [("UPOS", score.upos), ("Features", score.features)]
    yield from tables.measures("Measure", [*units, *tags, ("UAS", score.uas), ("LAS", score.las)])
    yield ""
    yield from tables.measures("Relation", list(score.relations.items()))


def _confusions(counts: Mapping[tuple[str, str], int]) -> Iterator[str]:
    rows = [[*labels, str(count)] for labels, count in counts.items()]
    return tables.table([["Gold", "Found", "Count"], *rows])


def _mistake(kind: str, mistake: Mistake) -> str:
    return f"{kind:6}  {mistake.sentence.source}, sentence {mistake.number}: {mistake.context}"

"""Scoring chunks and trees against gold."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, cast

from troncon.api.arguments import checked
from troncon.api.chunking import Chunker, pipeline_of
from troncon.api.references import References
from troncon.api.systems import on_gold, sentences_of
from troncon.combiner.trees import label_maps, parses, scoring
from troncon.combiner.trees.foreign import checked_against
from troncon.combiner.trees.label_maps import GOLD, TreeMaps
from troncon.combiner.trees.network import Layer, networks
from troncon.combiner.trees.parses import Parse
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.unparsed import Unparsed
from troncon.errors import TronconError, error_at, warn
from troncon.evaluation.alignment import Aligned
from troncon.evaluation.gold import gold_files, gold_name, stem, stored_files
from troncon.evaluation.scoring import Score, score
from troncon.files.conllu import Tree
from troncon.files.reading import Paths, StrPath, one_or_many, source_name
from troncon.formats.bio_columns import Layout
from troncon.formats.building import GROUPS
from troncon.learning.gold import SCHEME_RULES
from troncon.projection.sources import Reader

#: The name by which the trees that are scored are given a map.
_SYSTEM = "system"


@checked
def evaluate(
    gold: Paths,
    *,
    mode: str | None = None,
    system: Paths | Iterable[Sentence] | None = None,
    mistakes: bool = False,
    system_format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
    chunker: Chunker | None = None,
    strict: bool = False,
    layout: Layout | None = None,
    gold_layout: Layout | None = None,
) -> Score:
    """Score a mode of our chunker, or else a system's chunks, against gold.

    Args:
        gold: Files and folders of gold chunks.
        mode: `best` (the default), `optimal`, `unamb`, `longest`, `shortest` or `all`.
        system: Files or sentences to score instead. Files are paired with the gold's by name,
            or else in order; any number of them may also hold all the text between them.
        mistakes: Keep the missed and the wrong chunks in the score.
        system_format: The format of the system's files, if it is not detected.
        projection: Files of rules that project other parsers' analyses, in place of ours.
        labels: Renames labels as they are read, or drops those that it maps to `O`.
        encoding: That of the system's files, if it is not detected.
        chunker: One with another scheme, grammar, lexicon or model than the default.
        strict: Read BIO tags as strict IOB2, in which only `B-` opens a chunk.
        layout: For files of BIO tags, the columns of the `word`, its `tag` and its `chunk`, where
            they are not detected: a number from 1, or a name in the header.
        gold_layout: The same, for the gold. With no `system`, `layout` is for the gold too.

    Returns:
        Precision, recall and F: in all, by label and by file.

    Raises:
        TronconError: If an option is wrong, a file cannot be read, or the texts differ.
    """
    files = _gold(gold)
    scheme = derived_scheme(chunker)
    if not scheme and parses.hold_trees(files):
        raise error_at(files[0], None, "this gold holds trees, not chunks: use evaluate_trees")
    gold_layout = gold_layout or (layout if system is None else None)
    references = References(gold_layout, strict=strict, scheme=scheme)
    readers = [references.reader]
    if system is None:
        if system_format or projection or labels or encoding:
            raise TronconError("--from, --projection, --map and --encoding need --system")
        gold_sentences = references.read(files, lambda: _gives_groups(chunker))
        aligned = _chunked(gold_sentences, chunker, mode)
    elif mode is not None or chunker is not None:
        raise TronconError("give --system, or else --mode and the chunker's options, not both")
    else:
        options: dict[str, Any] = {
            "format": system_format,
            "projection": projection,
            "labels": labels,
        }
        readers.append(Reader(**options, encoding=encoding, layout=layout, strict=strict))
        aligned = _system(files, references, system, readers[1], not any(options.values()))
    result = score(aligned, mistakes=mistakes)
    if not result.files:
        raise error_at(gold_name(files), None, "no sentence to score: give a file of chunks")
    for reader in readers:
        reader.report_unused()
    if strict and not any(reader.has_read("bio", "conllu") for reader in readers):
        warn("--strict has no effect: no chunk was read from BIO tags")
    _check_labels(result, gold_name(files))
    return result


@checked
def evaluate_trees(
    gold: Paths,
    *,
    system: Paths | Iterable[Tree],
    encoding: str | None = None,
    tree_maps: TreeMaps | None = None,
) -> scoring.TreeScore:
    """Score a parser's trees against gold trees, as the CoNLL 2018 shared task does.

    Args:
        gold: CoNLL-U files and folders.
        system: CoNLL-U files, paired with the gold's as in `evaluate`, or trees.
        encoding: That of the system's files, if it is not detected.
        tree_maps: A file that renames the system's labels, or `ftb` for the shipped one; or a
            dictionary from `system` and `gold` to their maps.

    Returns:
        The scores of sentences, words, tags, features, UAS and LAS.

    Raises:
        TronconError: If a file cannot be read, or the texts differ.
    """
    files = _gold(gold)
    maps = label_maps.by_name(tree_maps, [_SYSTEM], has_gold=True)
    given, own = list(one_or_many(system)), maps.get(_SYSTEM)
    if all(isinstance(one, Tree) for one in given):
        sides = [(files, "the system", parses.of_trees(cast(list[Tree], given), own))]
    else:
        paired = _pairs(files, stored_files(cast(list[StrPath], given)))
        sides = [
            (references, _name(others) or "the system", parses.read(others, encoding, own))
            for references, others in paired
        ]
    result = scoring.score(
        pair
        for references, name, found in sides
        for pair in _layers(parses.read(references, None, maps.get(GOLD)), found, name)
    )
    if not result.words.gold:
        raise error_at(gold_name(files), None, "no word to score: give a file of trees")
    return result


def _layers(
    gold: Iterable[Parse], found: Iterable[Parse], name: str
) -> Iterator[tuple[Layer, Layer]]:
    gold, sides = checked_against(gold, {_SYSTEM: found})
    return ((one.base, one.layers[name]) for one in networks(gold, {name: sides[_SYSTEM]}))


def derived_scheme(chunker: Chunker | None) -> str | None:
    """The chunker's scheme, if it is one whose gold is derived from trees."""
    scheme = chunker and pipeline_of(chunker).resources.scheme
    return scheme if scheme in SCHEME_RULES else None


def _gold(paths: Paths) -> list[str]:
    if files := gold_files(paths):
        return files
    raise TronconError("there is no gold: give a file or a folder")


def _chunked(
    gold: Iterable[Sentence], chunker: Chunker | None, mode: str | None
) -> Iterator[Aligned]:
    for group in batched(one for one in gold if not isinstance(one, Unparsed)):
        found = pipeline_of(chunker).run([Sentence(one.text) for one in group], mode)
        for reference, sentence in zip(group, found, strict=True):
            yield Aligned(reference, sentence.chunks)


def _gives_groups(chunker: Chunker | None) -> bool:
    return chunker is None or set(chunker.labels) <= set(GROUPS)


def _system(
    gold: list[str],
    references: References,
    system: Paths | Iterable[Sentence],
    reader: Reader,
    is_plain: bool,
) -> Iterator[Aligned]:
    items = iter(one_or_many(system))
    first = next(items, None)
    if first is None or isinstance(first, Sentence):
        sentences = cast(Iterable[Sentence], chain([first], items) if first else ())
        yield from on_gold(gold, references, sentences, "the system")
        return
    for own, files in _pairs(gold, stored_files(cast(list[StrPath], [first, *items]))):
        found = sentences_of(files, reader, references, is_plain)
        yield from on_gold(own, references, found, _name(files), may_fail=reader.may_fail(files))


def _check_labels(result: Score, gold: str) -> None:
    ours = [label for label, tally in result.labels.items() if tally.gold]
    theirs = [label for label, tally in result.labels.items() if tally.found]
    if result.labels and set(ours).isdisjoint(theirs):
        warn(
            f"{gold}: the gold ({', '.join(ours) or 'no chunk'}) shares no label with the system "
            f"({', '.join(theirs) or 'no chunk'}), so every score is 0: "
            "use --scheme, --projection or --map"
        )


def _pairs(gold: list[str], system: list[str]) -> list[tuple[list[str], list[str]]]:
    """The gold files and the system's files that hold the same text."""
    by_stem = {stem(file): file for file in system}
    stems = [stem(file) for file in gold]
    if len(by_stem) == len(system) and sorted(stems) == sorted(by_stem):
        system = [by_stem[name] for name in stems]
    if len(gold) == len(system):
        return [([one], [other]) for one, other in zip(gold, system, strict=True)]
    return [(gold, system)]


def _name(files: list[str]) -> str | None:
    return source_name(files[0]) if len(files) == 1 else None

"""Tronçon, a chunker for raw French. The names below are its whole public interface."""

from importlib import import_module

from troncon.documents import finders as _finders

TYPE_CHECKING = False  # `typing` is slow to import, and Ctrl-C has no handler of ours yet

if TYPE_CHECKING:
    from troncon.api.chunking import Chunker as Chunker
    from troncon.api.chunking import chunk as chunk
    from troncon.api.combination import calibrate as calibrate
    from troncon.api.combination import combine as combine
    from troncon.api.conversion import convert as convert
    from troncon.api.conversion import read as read
    from troncon.api.conversion import write as write
    from troncon.api.evaluation import evaluate as evaluate
    from troncon.api.evaluation import evaluate_trees as evaluate_trees
    from troncon.api.exploration import explain as explain
    from troncon.api.exploration import explore as explore
    from troncon.api.jobs import chunk_files as chunk_files
    from troncon.api.pictures import draw as draw
    from troncon.api.searching import search as search
    from troncon.api.searching import search_files as search_files
    from troncon.api.terminology import terms as terms
    from troncon.api.training import Training as Training
    from troncon.api.training import train as train
    from troncon.api.tree_pictures import draw_tree_votes as draw_tree_votes
    from troncon.api.trees import calibrate_trees as calibrate_trees
    from troncon.api.trees import combine_trees as combine_trees
    from troncon.api.vote_pictures import draw_votes as draw_votes
    from troncon.combiner.rates import Rates as Rates
    from troncon.combiner.trees.rates import TreeRates as TreeRates
    from troncon.combiner.trees.scoring import TreeScore as TreeScore
    from troncon.corpus.search import Match as Match
    from troncon.corpus.terms.listing import Term as Term
    from troncon.documents.chunk import Chunk as Chunk
    from troncon.documents.document import Document as Document
    from troncon.documents.document import Sentence as Sentence
    from troncon.documents.word import Word as Word
    from troncon.errors import TronconError as TronconError
    from troncon.errors import TronconWarning as TronconWarning
    from troncon.evaluation.scoring import Score as Score
    from troncon.files.conllu import Tree as Tree
    from troncon.pictures.svg import Picture as Picture
    from troncon.reports.findings import Findings as Findings


def _shipped_pipeline(scheme: str) -> object:
    from troncon.chunker.pipeline import shipped_pipeline

    return shipped_pipeline(scheme)


_finders.of_scheme = _shipped_pipeline

# Each name is imported when first used, so that a command starts with only what it needs.
_HOMES = {
    "api.chunking": ["Chunker", "chunk"],
    "api.combination": ["calibrate", "combine"],
    "api.conversion": ["convert", "read", "write"],
    "api.evaluation": ["evaluate", "evaluate_trees"],
    "api.exploration": ["explain", "explore"],
    "api.jobs": ["chunk_files"],
    "api.pictures": ["draw"],
    "api.searching": ["search", "search_files"],
    "api.terminology": ["terms"],
    "api.training": ["Training", "train"],
    "api.tree_pictures": ["draw_tree_votes"],
    "api.trees": ["calibrate_trees", "combine_trees"],
    "api.vote_pictures": ["draw_votes"],
    "combiner.rates": ["Rates"],
    "combiner.trees.rates": ["TreeRates"],
    "combiner.trees.scoring": ["TreeScore"],
    "corpus.search": ["Match"],
    "corpus.terms.listing": ["Term"],
    "documents.chunk": ["Chunk"],
    "documents.document": ["Document", "Sentence"],
    "errors": ["TronconError", "TronconWarning"],
    "documents.word": ["Word"],
    "evaluation.scoring": ["Score"],
    "files.conllu": ["Tree"],
    "pictures.svg": ["Picture"],
    "reports.findings": ["Findings"],
}
if not TYPE_CHECKING:
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("troncon")
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"troncon.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'troncon' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__

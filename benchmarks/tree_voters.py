"""Three parsers' trees for some lines of text, made once and kept in the cache folder."""

import sys
from collections.abc import Iterator, Sequence
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from ufal import udpipe

from benchmarks.common import UD, scratch
from troncon.combiner.spacy_voter import SpacyVoter
from troncon.documents.document import Sentence
from troncon.files.conllu import Row, Tree
from troncon.files.writing import replacing, write_text
from troncon.projection.sources import Reader

TREEBANK = UD / "sequoia" / "fr_sequoia-ud-train.conllu"
#: The tokeniser, tagger and parser, cut down from UDPipe's defaults to train in minutes.
TRAINING = (
    "epochs=3;batch_size=50;dimension=16",
    "models=1;iterations=2",
    "iterations=3;hidden_layer=64;structured_interval=0;embedding_form_mincount=2",
)


def parses(lines: Sequence[str]) -> dict[str, Path]:
    """A CoNLL-U file for each parser. A line ends a sentence, and a parser may split it further."""
    model, files = udpipe_model(), {}
    for name in "sm", "md", "udpipe":
        package = f"fr_core_news_{name}"
        maker = model.name if name == "udpipe" else (version("spacy"), version(package))
        files[name] = scratch(f"trees-{name}-{_key(maker, lines)}.conllu")
        if not files[name].exists():
            trees = _udpipe(model, lines) if name == "udpipe" else _spacy(package, lines)
            write_text(trees, files[name])
    return files


def udpipe_model() -> Path:
    treebank = TREEBANK.read_text(encoding="utf-8")
    path = scratch(f"sequoia-{_key(version('ufal.udpipe'), TRAINING, treebank)}.udpipe")
    if not path.exists():
        model = train(treebank)
        with replacing(path) as file:
            file.write(model)
    return path


def train(treebank: str) -> bytes:
    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(treebank)
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.push_back(sentence)
    held_out = udpipe.Sentences()
    model = udpipe.Trainer.train("morphodita_parsito", sentences, held_out, *TRAINING, error)
    if error.occurred():
        sys.exit(f"UDPipe failed to train: {error.message}")
    return model


def _key(*inputs: object) -> str:
    return sha256(repr(inputs).encode()).hexdigest()[:12]


def _udpipe(path: Path, lines: Sequence[str]) -> Iterator[str]:
    model, default = udpipe.Model.load(str(path)), udpipe.Pipeline.DEFAULT
    yield udpipe.Pipeline(model, "tokenize", default, default, "conllu").process("\n\n".join(lines))


def _spacy(model: str, lines: Sequence[str]) -> Iterator[str]:
    for doc in SpacyVoter(model, Reader()).parse(map(Sentence, lines)):
        for sentence in doc.sents:
            rows = [
                Row(
                    str(token.i - sentence.start + 1),
                    token.text,
                    token.lemma_,
                    token.pos_,
                    feats=str(token.morph) or "_",
                    head="0" if token.head == token else str(token.head.i - sentence.start + 1),
                    deprel=token.dep_.lower(),
                    misc="_" if token.whitespace_ else "SpaceAfter=No",
                )
                for token in sentence
            ]
            yield str(Tree([f"# text = {sentence.text}"], rows))

"""Training a CRF on gold sentences."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence

from troncon.crf.chains import Example, fit
from troncon.crf.features import PRESETS, TAGGER, Preset
from troncon.crf.model import Chain, CrfModel
from troncon.crf.traits import Described, Describer, TaggedSentence, with_tags
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.tokenizer import Span

Progress = Callable[[float], object]


def train_crf(
    sentences: Sequence[Sentence],
    *,
    preset: Preset = PRESETS["default"],
    lexicon: Lexicon | None = None,
    on_progress: Progress = lambda _: None,
) -> CrfModel:
    """Learn chunks from raw text, with the lexicon's categories."""
    pairs = _described(sentences, lexicon)
    examples = ((described, bio_tags(one, described.spans)) for one, described in pairs)
    return CrfModel(fit(examples, preset.with_lexicon, preset, on_progress))


def train_tagged_crf(
    sentences: Sequence[TaggedSentence],
    tagger: Chain,
    *,
    preset: Preset = PRESETS["default"],
    on_progress: Progress = lambda _: None,
) -> CrfModel:
    """Learn chunks from given tags. The tagger only goes along, for text that has none."""
    examples = (
        (with_tags(one.text, one.spans, one.tags), bio_tags(one, one.spans)) for one in sentences
    )
    return CrfModel(fit(examples, preset.with_tags, preset, on_progress), tagger)


def train_tagger(
    sentences: Sequence[TaggedSentence],
    *,
    lexicon: Lexicon | None = None,
    on_progress: Progress = lambda _: None,
) -> Chain:
    """Learn to give raw text the tags of some sentences, as the paper's first step does."""
    return fit(_tagging_examples(sentences, lexicon), TAGGER.with_lexicon, TAGGER, on_progress)


def bio_tags(sentence: Sentence, spans: Sequence[Span]) -> list[str]:
    """A token that two chunks share goes to the first."""
    tags = ["O"] * len(spans)
    ends = [end for _, end in spans]
    for chunk in sorted(sentence.chunks, key=lambda chunk: chunk.start):
        prefix = "B"
        for token in range(bisect_right(ends, chunk.start), len(spans)):
            if spans[token][0] >= chunk.end:
                break
            if tags[token] == "O":
                tags[token], prefix = f"{prefix}-{chunk.label}", "I"
    return tags


def _described(
    sentences: Sequence[Sentence], lexicon: Lexicon | None
) -> Iterator[tuple[Sentence, Described]]:
    describer = Describer(lexicon or Lexicon())
    for group in batched(sentences):
        yield from zip(group, describer.describe(group), strict=True)


def _tagging_examples(
    sentences: Sequence[TaggedSentence], lexicon: Lexicon | None
) -> Iterator[Example]:
    """Each of our tokens has the tag of the given token in which it starts."""
    for one, (_, described) in zip(sentences, _described(sentences, lexicon), strict=True):
        starts = [start for start, _ in one.spans]
        places = (max(bisect_right(starts, start) - 1, 0) for start, _ in described.spans)
        yield described, [one.tags[place] for place in places if starts]

"""What writing and reading each format costs, beside Python's `json` on the same chunks.

python -m benchmarks.formats
"""

import json
import time
from collections import deque
from collections.abc import Iterable, Iterator

from benchmarks.common import natural_lines, print_table
from troncon import formats
from troncon.chunker.pipeline import Pipeline
from troncon.documents.batch import Batch, batched
from troncon.documents.document import Sentence

RUNS = [("brackets", "optimal"), ("brackets", "all"), ("jsonl", "optimal")]
RUNS += [(format, "longest") for format in formats.FORMATS]


def cpu_seconds(work: Iterable[object]) -> float:
    started = time.process_time()
    deque(work, maxlen=0)
    return time.process_time() - started


def one_label(batch: Batch) -> Batch:
    """Mode `longest` keeps every label of a span, and most formats hold only one."""
    return Batch.of(
        Sentence(one.text, tuple({chunk.start: chunk for chunk in one.chunks}.values()))
        for one in batch
    )


def rows(sentences: list[Sentence]) -> Iterator[list[object]]:
    pipeline, words = Pipeline.load(), sum(len(one.text.split()) for one in sentences)
    for format, mode in RUNS:
        batches = [pipeline.run(group, mode) for group in batched(sentences)]
        if mode == "longest":
            batches = list(map(one_label, batches))
        lines = "".join(formats.render(batches, "jsonl")).splitlines()
        peer = cpu_seconds(map(json.dumps, list(map(json.loads, lines))))
        writing = min(cpu_seconds(formats.render(batches, format)) for _ in range(3))
        opened = formats.Opened.of(list(formats.render(batches, format)), format)
        reading = cpu_seconds(formats.parse(opened, format))
        figures = 1e6 * writing / words, writing / peer, 1e6 * reading / words
        yield [f"`{format}`", f"`{mode}`", *(f"{figure:.2f}" for figure in figures)]


if __name__ == "__main__":
    header = ["Format", "Mode", "Writing, µs a word", "Against `json.dumps`", "Reading, µs a word"]
    print_table(header, rows([Sentence(line) for line in natural_lines()]))

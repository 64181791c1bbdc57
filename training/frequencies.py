"""Count words and phrases in general French, for `troncon terms` to compare a corpus with.

python -m training.frequencies

A rate is the mean of two: that in the novels, which are many but old, and that in the treebanks,
which are recent but small. A word is not general because one source of the treebanks is about it,
so there its highest rate counts for no more than its second highest.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean

from benchmarks.common import NOVELS, fitting_treebanks
from troncon.api.chunking import pipeline_of
from troncon.api.corpora import batches
from troncon.corpus.terms.candidates import Extraction
from troncon.corpus.terms.counts import Counts
from troncon.corpus.terms.reference import GENERAL, MILLION, Reference
from troncon.files.reading import expand
from troncon.readers.inputs import InputOptions

#: In a million words. What is rarer changes no score much, next to the reference's floor.
LEAST_RATE = 0.5

Rates = Mapping[str, float]

_SENTENCE = re.compile(r"^# sent_id = (.*)\n(?:#.*\n)*?# text = (.*)", re.MULTILINE)


def treebank_texts() -> dict[str, str]:
    """Sequoia is four corpora, which the names of its sentences tell apart."""
    parts = defaultdict(list)
    for path in fitting_treebanks():
        bank = "gsd" if "gsd" in path.name else path.parent.name
        for name, text in _SENTENCE.findall(path.read_text("utf-8")):
            parts[re.split(r"\W|_", name)[0] if bank == "sequoia" else bank].append(text)
    return {name: "\n".join(lines) for name, lines in parts.items()}


def general_rates(novels: Rates, sources: Sequence[Rates]) -> dict[str, float]:
    rates = {key: rate / 2 for key, rate in novels.items()}
    for key in set().union(*sources):
        *others, _ = sorted(source.get(key, 0) for source in sources)
        rates[key] = rates.get(key, 0) + fmean([*others, others[-1]]) / 2
    return {key: rate for key, rate in rates.items() if rate >= LEAST_RATE}


def main() -> None:
    work = Extraction.load(pipeline_of(None))
    novels = Counts(map(work.run, batches(expand(NOVELS / "text"), None, InputOptions())))
    banks = [
        Counts(map(work.run, batches([], text, InputOptions(lines=True))))
        for text in treebank_texts().values()
    ]
    size = sum(bank.size for bank in banks)
    rates = general_rates(Reference.of(novels).rates, [Reference.of(one).rates for one in banks])
    table = Reference(rates)
    table.save(GENERAL)
    print(f"{novels.size / MILLION:.1f} million words of novels, and {size:,} of treebanks")
    print(f"{len(table.rates):,} keys, {GENERAL.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()

"""The report as one HTML page. Figures are written here; the page's script draws the sample."""

from collections.abc import Callable, Iterator, Mapping
from math import log10
from string import Template

from troncon.formats.markup_writing import safe_json
from troncon.grammars.syntax import OUTSIDE
from troncon.pictures.drawing import colours
from troncon.reports import counting, wording
from troncon.reports.findings import Example, Findings, Kind, ModeFigures, Sample
from troncon.reports.kinds import DESCRIPTIONS
from troncon.reports.page_data import page_data
from troncon.reports.parts import as_html, part, style_and_script

_MODES = {
    "all": "Every match of the grammar.",
    "shortest": "From left to right, the shortest match.",
    "longest": "From left to right, the longest match.",
    "unamb": "From left to right, the matches with most initial function words.",
    "optimal": "Every chunk on a path with most coverage, then most initial function words.",
    "best": "The one path that the model scores highest.",
}
_RIVALS = 4
_SCRIPTS = ("page.js", "work.js", "correcting.js", "controls.js")


def page(findings: Findings, sample: Sample, mode: str) -> str:
    """The page opens in `mode`."""
    drawn = (one.chunk.label for s in sample.sentences for one in s.candidates)
    palette = colours([*sample.labels, *drawn])
    return Template(part("page.html")).substitute(
        style_and_script(["page.css", "correcting.css"], _SCRIPTS),
        corpus=as_html(counting.corpus(sample.sources)),
        extent=wording.extent(findings),
        grammar=as_html(sample.grammar),
        charts="".join(_charts(findings.ladder)),
        ladder=_ladder(findings),
        modes="".join(f"<dt>{one}</dt><dd>{_MODES[one]}</dd>" for one in findings.ladder),
        kinds=_kinds(findings, palette),
        sampled=_sampled(sample),
        data=safe_json(page_data(findings, sample, mode, palette)),
    )


def _sampled(sample: Sample) -> str:
    if statement := wording.sampled(sample):
        return f"{statement} Search and filters see only these; the figures above cover them all."
    return "Every sentence of the corpus."


def _charts(ladder: Mapping[str, ModeFigures]) -> Iterator[str]:
    def percent(share: float) -> str:
        return f"{share:.1%}"

    chunks = {mode: figures.chunks_per_word for mode, figures in ladder.items()}
    yield _chart("Chunks per word", chunks, "{:.2f}".format, max(chunks.values()))
    paths = {mode: figures.median_paths for mode, figures in ladder.items()}
    title = "Paths per sentence <small>median, log scale</small>"
    yield _chart(title, paths, wording.paths, max(paths.values()), log10)
    yield _chart("Sentences with one path", {m: r.one_path for m, r in ladder.items()}, percent, 1)
    if scores := {mode: figures.score for mode, figures in ladder.items() if figures.score}:
        yield _chart("Precision", {mode: s.precision for mode, s in scores.items()}, percent, 1)
        yield _chart("Recall", {mode: s.recall for mode, s in scores.items()}, percent, 1)
        yield _chart("F", {mode: s.f for mode, s in scores.items()}, percent, 1)


def _chart(
    title: str,
    values: Mapping[str, float],
    show: Callable[[float], str],
    full: float,
    scale: Callable[[float], float] = float,
) -> str:
    rows = "".join(
        f"<dt>{mode}</dt><dd>{_meter(scale(value), scale(full))}{show(value)}</dd>"
        for mode, value in values.items()
    )
    return f'<figure class="chart"><figcaption>{title}</figcaption><dl>{rows}</dl></figure>'


def _meter(value: float, full: float) -> str:
    return f'<span class="meter" style="--share: {value / (full or 1):.3f}"></span>'


def _ladder(findings: Findings) -> str:
    header, *rows = wording.ladder_table(findings)
    head = "".join(f'<th scope="col">{cell}</th>' for cell in header)
    body = "".join(
        f'<tr><th scope="row">{mode}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
        for mode, *cells in rows
    )
    hint = "<caption>The table scrolls sideways →</caption>" if findings.ladder["all"].score else ""
    return f"{hint}<thead><tr>{head}</tr></thead><tbody>{body}</tbody>"


def _kinds(findings: Findings, palette: Mapping[str, str]) -> str:
    most = max((kind.count for kind in findings.kinds.values()), default=0)
    blocks = [
        Template(part("kind.html")).substitute(
            number=number,
            open="open" * (number == 0),
            name=as_html(name),
            meter=_meter(kind.count, most),
            count=f"{kind.count:,}",
            commonest=as_html(", ".join(list(kind.words)[:5])),
            description=DESCRIPTIONS.get(name, "The word may head a chunk of either label."),
            words=counting.counted(len(kind.words), "different word"),
            rate=f"{1000 * kind.count / findings.words:.1f}",
            examples="".join(_examples(kind, palette)),
        )
        for number, (name, kind) in enumerate(findings.kinds.items())
    ]
    return "".join(blocks) or "<p>None: every sentence has one path.</p>"


def _examples(kind: Kind, palette: Mapping[str, str]) -> Iterator[str]:
    for word, examples in kind.examples.items():
        yield (
            f'<tr><th scope="row" lang="fr">{as_html(word)}</th><td>{kind.words[word]:,}</td>'
            f'<td lang="fr">{"".join(_example(one, palette) for one in examples)}</td></tr>'
        )


def _example(example: Example, palette: Mapping[str, str]) -> str:
    context = (
        f"{as_html(example.before)}<mark>{as_html(example.word)}</mark>{as_html(example.after)}"
    )
    rivals = [
        f'<li style="--colour: {palette.get(label, "currentColor")}">'
        f"<b>{'outside' if label == OUTSIDE else as_html(label)}</b> {as_html(text)}</li>"
        for label, text in example.rivals[:_RIVALS]
    ]
    if (more := len(example.rivals) - _RIVALS) > 0:
        rivals.append(f'<li class="more" lang="en">and {more} more</li>')
    return f'<div class="example"><p>{context}</p><ul>{"".join(rivals)}</ul></div>'

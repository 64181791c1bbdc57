"""The time and memory of combining three files, at a quarter of a million words and at a million.

python -m benchmarks.combiner_scale
"""

from pathlib import Path

from benchmarks.common import EASY, SHARED, TRONCON, measure, print_table, scratch
from benchmarks.parses import spacy_folder
from troncon.api.combination import calibrate
from troncon.api.conversion import convert

SIZES = (250_000, 1_000_000)


def voter_texts() -> dict[str, str]:
    """Three formats, with two tokenisations and two sentence splits, on the text of train."""
    chunks = scratch("sm.jsonl")
    convert(spacy_folder("sm", "train"), chunks, format="jsonl")
    folders = {"md": spacy_folder("md", "train"), "sem": SHARED / "voters" / "sem" / "train"}
    return {"sm": chunks.read_text("utf-8")} | {
        name: "".join(f"{path.read_text('utf-8')}\n" for path in sorted(folder.iterdir()))
        for name, folder in folders.items()
    }


def repeated(texts: dict[str, str], times: int) -> list[Path]:
    paths = [scratch(f"{name}.voter") for name in texts]
    for path, text in zip(paths, texts.values(), strict=True):
        with path.open("w", encoding="utf-8") as file:
            file.writelines([text] * times)
    return paths


def main() -> None:
    texts, rates, rows = voter_texts(), scratch("scale-rates.json"), []
    once = sum(len(path.read_text("utf-8").split()) for path in (EASY / "train").glob("*.txt"))
    calibrate(EASY / "train", repeated(texts, 1), output=rates)
    for size in SIZES:
        times = -(-size // once)
        paths = repeated(texts, times)
        for method in "peas", "learned":
            options = [f"--method={method}", f"--rates={rates}", *(f"--voter={p}" for p in paths)]
            seconds, _, megabytes = measure([*TRONCON, "combine", "--format=jsonl", *options])
            words = times * once
            rows.append([method, f"{words:,}", seconds, 1e6 * seconds / words, megabytes])
        for path in paths:
            path.unlink()
    print_table(
        ["Method", "Words", "CPU seconds", "Microseconds a word", "Peak MB"],
        sorted(rows, key=lambda row: row[0]),
    )


if __name__ == "__main__":
    main()

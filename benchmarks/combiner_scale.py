"""The time and memory of combining three files, at 100,000 words and at a million.

python -m benchmarks.combiner_scale
"""

from pathlib import Path

from benchmarks.common import EASY, SHARED, TRONCON, measure, print_table, scratch
from benchmarks.parses import spacy_folder
from troncon.api.combination import calibrate
from troncon.api.conversion import convert

SIZES = (100_000, 1_000_000)


def prepare(rates: Path) -> dict[str, str]:
    """Write rates, and give three voters on train: three formats, with two tokenisations."""
    chunks = scratch("sm.jsonl")
    convert(spacy_folder("sm", "train"), chunks, format="jsonl")
    folders = {"md": spacy_folder("md", "train"), "sem": SHARED / "voters" / "sem" / "train"}
    calibrate(EASY / "train", {"sm": chunks, **folders}, output=rates)
    return {"sm": chunks.read_text("utf-8")} | {
        name: "".join(f"{path.read_text('utf-8')}\n" for path in sorted(folder.iterdir()))
        for name, folder in folders.items()
    }


def repeated(name: str, text: str, times: int) -> Path:
    path = scratch(f"{name}.voter")
    with path.open("w", encoding="utf-8") as file:
        file.writelines([text] * times)
    return path


def main() -> None:
    rates, rows = scratch("scale-rates.json"), []
    texts = prepare(rates)
    once = sum(len(path.read_text("utf-8").split()) for path in (EASY / "train").glob("*.txt"))
    for size in SIZES:
        times = -(-size // once)
        paths = [repeated(name, text, times) for name, text in texts.items()]
        options = ["--method=learned", f"--rates={rates}", *(f"--voter={path}" for path in paths)]
        seconds, _, megabytes = measure([*TRONCON, "combine", "--format=jsonl", *options])
        rows.append([f"{times * once:,}", seconds, 1e6 * seconds / (times * once), megabytes])
        for path in paths:
            path.unlink()
    print_table(["Words in each file", "CPU seconds", "Microseconds a word", "Peak MB"], rows)


if __name__ == "__main__":
    main()

"""The time that `troncon explore` takes on a million words, and the size of its page."""

from benchmarks.common import TRONCON, measure, natural_text, print_table, scratch

WORDS = 1_000_000


def main() -> None:
    text, words = natural_text(WORDS)
    page = scratch("report.html")
    measure([*TRONCON, "chunk", "--text", "Il dort."])  # so that neither run indexes the lexicon
    chunking = measure([*TRONCON, "chunk", text, "--lines"])
    exploring = measure([*TRONCON, "explore", text, "--lines", "--output", page])
    ratio = exploring.cpu_seconds / chunking.cpu_seconds
    usage = exploring.cpu_seconds, ratio, exploring.peak_megabytes, page.stat().st_size / 1e6
    header = ["Words", "CPU seconds", "Times `troncon chunk`", "Peak memory, MB", "Page, MB"]
    print_table(header, [[f"{words:,}", *usage]])


if __name__ == "__main__":
    main()

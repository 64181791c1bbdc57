"""The teacher: a transformer fine-tuned as a BIO tagger, which labels raw French for the ranker.

    python training/teacher.py fit GOLD.jsonl TREEBANKS.jsonl FOLDER
    python training/teacher.py label FOLDER TEXT.txt LABELS.jsonl

It needs `torch` and `transformers`, and nothing of Tronçon: it reads and writes our `jsonl`.
Either step, if interrupted, goes on from where it stopped.
"""

import argparse
import json
import random
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import torch
import transformers

ENCODER = "FacebookAI/xlm-roberta-base"
TAGS = ["O", *(f"{p}-{label}" for label in ("GN", "GP", "NV", "PV", "GA", "GR") for p in "BI")]
EPOCHS, LEARNING_RATE, BATCH, SEED = 4, 1e-4, 12, 0
#: Syntax is in the middle layers. Dropping the top ones and freezing the first halves the time.
LAYERS, FROZEN_LAYERS = 8, 3
STEPS_BETWEEN_CHECKPOINTS = 50
MAX_PIECES = 510
IGNORED = -100
WORD = re.compile(r"[^\W_]+['’]?|[^\s_]")

Span = tuple[int, int]


def encode(tokenizer: Any, texts: Sequence[str]) -> tuple[Any, list[dict[int, Span]]]:
    """The encoder's input, and for each text the span of the word that each piece opens."""
    plain = [text.replace("’", "'") for text in texts]
    pieces = tokenizer(
        plain, padding=True, truncation=True, max_length=MAX_PIECES, return_tensors="pt"
    )
    words: list[dict[int, Span]] = [{} for _ in texts]
    for row, text in enumerate(texts):
        for word in WORD.finditer(text):
            piece = pieces.char_to_token(row, word.start())
            if piece is not None:
                words[row][piece] = (words[row].get(piece, word.span())[0], word.end())
    return pieces, words


def gold_tag(chunks: Sequence[dict[str, Any]], start: int) -> int:
    for chunk in chunks:
        if chunk["start"] <= start < chunk["end"]:
            return TAGS.index(f"{'B' if start == chunk['start'] else 'I'}-{chunk['label']}")
    return 0


def shuffled_batches(sentences: list[Any], rng: random.Random) -> list[list[Any]]:
    """Batches of sentences of about one length, so that little time goes on padding."""
    ordered = sorted(sentences, key=lambda s: s["pieces"] * rng.uniform(0.95, 1.05))
    batches = [ordered[i : i + BATCH] for i in range(0, len(ordered), BATCH)]
    rng.shuffle(batches)
    return batches


def read_sentences(path: Path, tokenizer: Any) -> list[Any]:
    sentences = map(json.loads, path.read_text("utf-8").splitlines())
    return [
        sentence | {"pieces": len(tokenizer.tokenize(sentence["text"].replace("’", "'")))}
        for sentence in sentences
        if WORD.search(sentence["text"])
    ]


def lessons(gold: list[Any], treebanks: list[Any]) -> list[list[Any]]:
    """Treebanks teach grammar in the first epoch; the later ones teach the gold's conventions."""
    rng = random.Random(SEED)
    epochs = [gold + treebanks, *[gold] * (EPOCHS - 1)]
    return [batch for sentences in epochs for batch in shuffled_batches(sentences, rng)]


def summed_loss(model: Any, tokenizer: Any, batch: list[Any]) -> Any:
    """A sum, so that a word weighs the same in a batch of short sentences as of long ones."""
    pieces, words = encode(tokenizer, [sentence["text"] for sentence in batch])
    tags = torch.full_like(pieces["input_ids"], IGNORED)
    for row, sentence in enumerate(batch):
        for piece, (start, _) in words[row].items():
            tags[row, piece] = gold_tag(sentence["chunks"], start)
    logits = model(**pieces).logits.flatten(0, 1)
    return torch.nn.functional.cross_entropy(logits, tags.flatten(), reduction="sum")


def fit(gold: Path, treebanks: Path, folder: Path) -> None:
    torch.manual_seed(SEED)
    tokenizer = transformers.AutoTokenizer.from_pretrained(ENCODER)
    sentences = read_sentences(gold, tokenizer)
    batches = lessons(sentences, read_sentences(treebanks, tokenizer))
    model = transformers.AutoModelForTokenClassification.from_pretrained(
        ENCODER, num_labels=len(TAGS), num_hidden_layers=LAYERS
    )
    model.base_model.embeddings.requires_grad_(False)
    model.base_model.encoder.layer[:FROZEN_LAYERS].requires_grad_(False)
    trained = {name: value for name, value in model.named_parameters() if value.requires_grad}
    optimizer = torch.optim.AdamW(trained.values(), lr=LEARNING_RATE, fused=True)
    schedule = transformers.get_linear_schedule_with_warmup(
        optimizer, len(batches) // 20, len(batches)
    )
    checkpoint = folder.with_suffix(".checkpoint")
    if checkpoint.exists():
        weights, moments, progress = torch.load(checkpoint)
        model.load_state_dict(weights, strict=False)
        optimizer.load_state_dict(moments)
        schedule.load_state_dict(progress)
    mean_words = BATCH * sum(len(WORD.findall(s["text"])) for s in sentences) / len(sentences)
    model.train()
    for step in range(schedule.last_epoch, len(batches)):
        torch.manual_seed(SEED + step)
        (summed_loss(model, tokenizer, batches[step]) / mean_words).backward()
        torch.nn.utils.clip_grad_norm_(trained.values(), 1.0)
        optimizer.step()
        schedule.step()
        optimizer.zero_grad()
        if (step + 1) % STEPS_BETWEEN_CHECKPOINTS == 0:
            draft = checkpoint.with_suffix(".draft")
            torch.save([trained, optimizer.state_dict(), schedule.state_dict()], draft)
            draft.replace(checkpoint)
            print(f"step {step + 1} of {len(batches)}", flush=True)
    model.save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    checkpoint.unlink(missing_ok=True)


def decode(words: dict[int, Span], probabilities: Any) -> list[dict[str, Any]]:
    """Chunks from the likeliest tag of each word; a chunk is as sure as its least sure word."""
    confidences, tags = (values.tolist() for values in probabilities.max(-1))
    chunks: list[dict[str, Any]] = []
    previous = ""
    for piece, (start, end) in words.items():
        position, _, label = TAGS[tags[piece]].partition("-")
        confidence = round(confidences[piece], 3)
        if position == "I" and previous:
            chunks[-1].update(end=end, confidence=min(confidence, chunks[-1]["confidence"]))
        elif label:
            chunks.append({"start": start, "end": end, "label": label, "confidence": confidence})
        previous = label
    return chunks


def labelled(model: Any, tokenizer: Any, texts: Sequence[str]) -> Iterator[dict[str, Any]]:
    order = sorted(range(len(texts)), key=lambda i: len(tokenizer.tokenize(texts[i])))
    chunks = {}
    for first in range(0, len(order), 16):
        batch = order[first : first + 16]
        pieces, words = encode(tokenizer, [texts[i] for i in batch])
        probabilities = model(**pieces).logits.softmax(-1)
        chunks |= {i: decode(words[row], probabilities[row]) for row, i in enumerate(batch)}
    return ({"text": text, "chunks": chunks[i]} for i, text in enumerate(texts))


def label(folder: Path, source: Path, output: Path) -> None:
    """Label a file of one sentence a line."""
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder)
    model = transformers.AutoModelForTokenClassification.from_pretrained(folder).eval()
    lines: Iterator[str] = (line for line in source.read_text("utf-8").splitlines() if line.strip())
    partial = output.with_suffix(".partial")
    done = partial.read_bytes().rpartition(b"\n")[0].splitlines() if partial.exists() else []
    partial.write_bytes(b"".join(line + b"\n" for line in done))
    lines = islice(lines, len(done), None)
    with partial.open("a", encoding="utf-8") as out, torch.inference_mode():
        while texts := list(islice(lines, 1024)):
            for sentence in labelled(model, tokenizer, texts):
                print(json.dumps(sentence, ensure_ascii=False), file=out, flush=True)
    partial.replace(output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["fit", "label"])
    parser.add_argument("paths", type=Path, nargs="+")
    arguments = parser.parse_args()
    (fit if arguments.action == "fit" else label)(*arguments.paths)

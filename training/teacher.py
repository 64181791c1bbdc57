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
#: It tags in two ways at once, so that the treebanks' conventions never blur the gold's.
AS_GOLD, AS_TREEBANKS = WAYS = range(2)
#: For each epoch on the gold, the share of the treebanks that is learned with it.
TREEBANK_SHARES = (1, 0.6, 0.2, 0.2)
LEARNING_RATE, BATCH_PIECES, SEED = 8e-5, 400, 0
#: Syntax is in the middle layers. Dropping the top ones and freezing the first saves time.
LAYERS, FROZEN_LAYERS = 10, 2
#: Several times faster on a processor that has `bfloat16`, and slower on another.
HAS_BFLOAT = torch.cpu._is_avx512_bf16_supported()
STEPS_BETWEEN_CHECKPOINTS = 100
MAX_PIECES = 510
IGNORED = -100
WORD = re.compile(r"[^\W_]+['’]?|[^\s_]")
#: The words whose use the treebanks settle exactly, and the gold does not.
SETTLED = re.compile(r"du|des|de|que|(?:d|qu)['’]", re.I)

Span = tuple[int, int]


def plain(text: str) -> str:
    return text.replace("’", "'")


def encode(tokenizer: Any, texts: Sequence[str]) -> tuple[Any, list[dict[int, Span]]]:
    """The encoder's input, and for each text the span of the word that each piece opens."""
    pieces = tokenizer(
        [*map(plain, texts)],
        padding=True,
        truncation=True,
        max_length=MAX_PIECES,
        return_tensors="pt",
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
    batches: list[list[Any]] = [[]]
    for sentence in sorted(sentences, key=lambda s: s["pieces"] * rng.uniform(0.95, 1.05)):
        if len(batches[-1]) * sentence["pieces"] >= BATCH_PIECES:
            batches.append([])
        batches[-1].append(sentence)
    rng.shuffle(batches)
    return batches


def read_sentences(path: Path, way: int, tokenizer: Any) -> list[Any]:
    sentences = map(json.loads, path.read_text("utf-8").splitlines())
    return [
        sentence | {"way": way, "pieces": len(tokenizer.tokenize(plain(sentence["text"])))}
        for sentence in sentences
        if WORD.search(sentence["text"])
    ]


def lessons(gold: list[Any], treebanks: list[Any]) -> list[list[Any]]:
    rng = random.Random(SEED)
    epochs = [
        gold + rng.sample(treebanks, int(share * len(treebanks))) for share in TREEBANK_SHARES
    ]
    return [batch for sentences in epochs for batch in shuffled_batches(sentences, rng)]


def logits_of(model: Any, pieces: Any) -> Any:
    """By sentence, piece, way and tag."""
    return model(**pieces).logits.float().unflatten(-1, (len(WAYS), len(TAGS)))


def summed_loss(model: Any, tokenizer: Any, batch: list[Any]) -> Any:
    """A sum, so that a word weighs the same in a batch of short sentences as of long ones."""
    pieces, words = encode(tokenizer, [sentence["text"] for sentence in batch])
    tags = torch.full_like(pieces["input_ids"], IGNORED)
    for row, sentence in enumerate(batch):
        for piece, (start, _) in words[row].items():
            tags[row, piece] = gold_tag(sentence["chunks"], start)
    with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT):
        both = logits_of(model, pieces)
    logits = both[range(len(batch)), :, [sentence["way"] for sentence in batch]].flatten(0, 1)
    return torch.nn.functional.cross_entropy(logits, tags.flatten(), reduction="sum")


def fit(gold: Path, treebanks: Path, folder: Path) -> None:
    torch.manual_seed(SEED)
    tokenizer = transformers.AutoTokenizer.from_pretrained(ENCODER)
    sentences = read_sentences(gold, AS_GOLD, tokenizer)
    batches = lessons(sentences, read_sentences(treebanks, AS_TREEBANKS, tokenizer))
    model = transformers.AutoModelForTokenClassification.from_pretrained(
        ENCODER,
        num_labels=len(WAYS) * len(TAGS),
        num_hidden_layers=LAYERS,
        attention_probs_dropout_prob=0.0,
        attn_implementation="eager",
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
    model.train()
    for step in range(schedule.last_epoch, len(batches)):
        torch.manual_seed(SEED + step)
        (summed_loss(model, tokenizer, batches[step]) / BATCH_PIECES).backward()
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


def believed(text: str, words: dict[int, Span], both: Any) -> Any:
    """The probabilities of each piece's tags: as the gold has them, or else in both ways."""
    probabilities = both[:, AS_GOLD].clone()
    settled = [piece for piece, span in words.items() if SETTLED.fullmatch(text, *span)]
    probabilities[settled] = both[settled].mean(dim=1)
    return probabilities


def labelled(model: Any, tokenizer: Any, texts: Sequence[str]) -> Iterator[dict[str, Any]]:
    order = sorted(range(len(texts)), key=lambda i: len(tokenizer.tokenize(texts[i])))
    chunks = {}
    for first in range(0, len(order), 16):
        batch = order[first : first + 16]
        pieces, words = encode(tokenizer, [texts[i] for i in batch])
        for i, own, both in zip(batch, words, logits_of(model, pieces).softmax(-1), strict=True):
            chunks[i] = decode(own, believed(texts[i], own, both))
    return ({"text": text, "chunks": chunks[i]} for i, text in enumerate(texts))


def label(folder: Path, source: Path, output: Path) -> None:
    """Label a file of one sentence a line."""
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder)
    model = transformers.AutoModelForTokenClassification.from_pretrained(folder).eval()
    model.to(torch.bfloat16 if HAS_BFLOAT else torch.float32)
    lines: Iterator[str] = (line for line in source.read_text("utf-8").splitlines() if line.strip())
    partial = output.with_suffix(".partial")
    done = partial.read_bytes().rpartition(b"\n")[0].splitlines() if partial.exists() else []
    partial.write_bytes(b"".join(line + b"\n" for line in done))
    lines = islice(lines, len(done), None)
    with partial.open("a", encoding="utf-8") as out, torch.inference_mode():
        while texts := list(islice(lines, 2048)):
            for sentence in labelled(model, tokenizer, texts):
                print(json.dumps(sentence, ensure_ascii=False), file=out, flush=True)
    partial.replace(output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["fit", "label"])
    parser.add_argument("paths", type=Path, nargs="+")
    arguments = parser.parse_args()
    (fit if arguments.action == "fit" else label)(*arguments.paths)

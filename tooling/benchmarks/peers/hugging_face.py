"""Times training of Hugging Face's BltForCausalLM on a dense model folder saved by entropy-moe. Prints one JSON line."""

import argparse
import json
import statistics
import time

import numpy as np
import torch
from transformers import BltForCausalLM

BYTE_OFFSET, MEAN_PATCH_LENGTH = 4, 4.5


def patch_ends(text: np.ndarray) -> np.ndarray:
    """Flags the bytes after which the next one is hardest to guess from the last two."""
    pairs = text[:-2] * 256 + text[1:-1]
    counts = np.bincount(pairs * 256 + text[2:], minlength=256**3).reshape(-1, 256) + 1e-3
    shares = counts / counts.sum(1, keepdims=True)
    entropies = np.pad(-(shares * np.log(shares)).sum(1)[pairs], 1)
    return entropies > np.quantile(entropies, 1 - 1 / MEAN_PATCH_LENGTH)


def patch_lengths(ends: np.ndarray) -> torch.Tensor:
    rows = [torch.from_numpy(np.diff([0, 1, *(np.flatnonzero(row[1:]) + 2), len(row)])) for row in ends]
    return torch.nn.utils.rnn.pad_sequence(rows, batch_first=True)


def train(model: BltForCausalLM, text: np.ndarray, args: argparse.Namespace) -> float:
    """Whole updates, with the patches worked out before the clock starts."""
    ends, random = patch_ends(text), np.random.default_rng(0)
    weights = [weight for name, weight in model.named_parameters() if ".patcher." not in name]
    optimizer = torch.optim.AdamW(weights, 1e-3, (0.9, 0.95), weight_decay=0.1, fused=True)
    model.train()
    seconds = []
    for _ in range(args.steps):
        at = random.integers(len(text) - args.length, size=(args.rows, 1)) + np.arange(args.length)
        ids, lengths = torch.from_numpy(text[at] + BYTE_OFFSET), patch_lengths(ends[at])
        start = time.perf_counter()
        model(input_ids=ids, patch_lengths=lengths, labels=ids, use_cache=False).loss.backward()
        torch.nn.utils.clip_grad_norm_(weights, 1.0, foreach=True)
        optimizer.step()
        optimizer.zero_grad()
        seconds.append(time.perf_counter() - start)
    return args.rows * args.length / statistics.median(seconds[2:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("text")
    for flag in ("rows", "length", "steps"):
        parser.add_argument(f"--{flag}", type=int)
    args = parser.parse_args()
    model = BltForCausalLM.from_pretrained(args.model, dtype=torch.float32)
    text = np.fromfile(args.text, np.uint8).astype(np.int64)
    print(json.dumps({"bytesPerSecond": train(model, text, args)}))


if __name__ == "__main__":
    main()

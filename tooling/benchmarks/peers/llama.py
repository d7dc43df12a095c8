"""Times llama.cpp's decoding of a random Llama in 8 bits (Q8_0), and prints its speed and the bytes that it reads per token.

usage: llama.py LLAMA_BENCH FILE LAYERS WIDTH FFN_WIDTH POSITIONS TOKENS THREADS
The model is written to FILE unless that exists. Its cache holds POSITIONS on average while TOKENS are timed.
"""

import json
import random
import struct
import subprocess
import sys
from pathlib import Path

program, file = sys.argv[1], Path(sys.argv[2])
layers, width, ffn_width, positions, tokens, threads = map(int, sys.argv[3:])
VOCABULARY, ALIGNMENT, FLOAT32, Q8_0 = 260, 32, 0, 8

block = {"attn_norm": [width], "ffn_norm": [width], "ffn_down": [ffn_width, width]}
block |= {f"attn_{name}": [width, width] for name in ("q", "k", "v", "output")}
block |= {f"ffn_{name}": [width, ffn_width] for name in ("gate", "up")}
shapes = {"token_embd": [width, VOCABULARY], "output_norm": [width], "output": [width, VOCABULARY]}
shapes |= {f"blk.{layer}.{name}": shape for layer in range(layers) for name, shape in block.items()}


def text(value):
    return struct.pack("<Q", len(value)) + value.encode()


def padded(data):
    return data + bytes(-len(data) % ALIGNMENT)


def values_of(shape):
    if len(shape) == 1:
        return struct.pack("<f", 1) * shape[0]
    # 32 weights share a scale.
    row = b"".join(struct.pack("<e", 0.01 / shape[0] ** 0.5) + random.randbytes(32) for _ in range(shape[0] // 32))
    return row * shape[1]


def write_gguf():
    numbers = {"vocab_size": VOCABULARY, "context_length": 4096, "block_count": layers, "embedding_length": width}
    numbers |= {"feed_forward_length": ffn_width, "attention.head_count": width // 64}
    fields = [text(f"llama.{key}") + struct.pack("<II", 4, value) for key, value in numbers.items()]
    fields.append(text("llama.attention.layer_norm_rms_epsilon") + struct.pack("<If", 6, 1e-5))
    for key, value in (("general.architecture", "llama"), ("tokenizer.ggml.model", "no_vocab")):
        fields.append(text(key) + struct.pack("<I", 8) + text(value))
    header, data = b"GGUF" + struct.pack("<IQQ", 3, len(shapes), len(fields)) + b"".join(fields), bytearray()
    for name, shape in shapes.items():
        kind = FLOAT32 if len(shape) == 1 else Q8_0
        header += text(f"{name}.weight") + struct.pack(f"<I{len(shape)}QIQ", len(shape), *shape, kind, len(data))
        data += padded(values_of(shape))
    file.write_bytes(padded(header) + data)


if not file.exists():
    write_gguf()
flags = {"-m": file, "-p": 0, "-n": tokens, "-d": positions - tokens // 2, "-t": threads, "-fa": "0,1", "-r": 5, "-o": "json"}
command = [program, *(str(word) for flag in flags.items() for word in flag)]
runs = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
weights = sum(shape[0] * shape[1] for name, shape in shapes.items() if len(shape) == 2 and name != "token_embd")
cache = layers * positions * 2 * width * 2
speed = max(sorted(run["samples_ts"])[2] for run in runs)
print(json.dumps({"bytesPerSecond": speed, "weights": weights, "read": weights * 34 / 32 + cache}))

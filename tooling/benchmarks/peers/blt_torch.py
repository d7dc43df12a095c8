"""A tuned eager-PyTorch BLT / EntropyMoE: the training speed to beat on a CPU.

    python blt_torch.py TEXT --size bench-s --router entropy --steps 30

Prints one JSON line. Times whole updates (forward, backward, clip, AdamW) in float32, or with --bfloat16;
entropies come from an order-2 count table and are computed before the clock starts.
Module names follow the Hugging Face layout, so a saved dense model's weights load into `Blt` by name.
Axes: B rows, T bytes, P patches, K cross-attention vectors, H heads.
"""

import argparse
import ctypes
import json
import math
import statistics
import sys
import time
from dataclasses import dataclass

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

VOCAB, OFFSET, EXPERTS, TOP_K, BALANCE = 260, 4, 8, 2, 0.02


@dataclass
class Size:
    local: int
    local_ffn: int
    local_heads: int
    encoder_layers: int
    decoder_layers: int
    global_ffn: int
    global_heads: int
    global_layers: int
    hash_sizes: tuple[int, ...]
    hash_vocab: int
    rows: int
    length: int
    k: int = 2


SIZES = {
    "bench-xs": Size(64, 176, 2, 1, 2, 352, 4, 3, (2, 3, 4), 4096, 8, 128),
    "bench-s": Size(128, 352, 4, 1, 2, 704, 4, 6, (3, 4, 5), 8192, 8, 256),
    "bench-m": Size(256, 704, 4, 1, 3, 1408, 8, 8, (3, 4, 5), 8192, 6, 1024),
}


def linear(inputs: int, outputs: int) -> nn.Linear:
    layer = nn.Linear(inputs, outputs, bias=False)
    nn.init.normal_(layer.weight, std=inputs**-0.5)
    return layer


def spare(count: int, step: int) -> int:
    """oneDNN builds a bfloat16 kernel for every new shape, so those runs round their shapes up."""
    return -count % step


def rotate(x: Tensor) -> Tensor:
    length, width = x.shape[1], x.shape[3]
    angles = torch.arange(length)[:, None, None] * 500000.0 ** (-torch.arange(0, width, 2) / width)
    if torch.compiler.is_compiling():  # Inductor has no complex kernels
        (a, b), cos, sin = x.unflatten(-1, (-1, 2)).unbind(-1), angles.cos(), angles.sin()
        return torch.stack((a * cos - b * sin, a * sin + b * cos), -1).flatten(3).to(x.dtype)
    pairs = torch.view_as_complex(x.float().unflatten(-1, (-1, 2)))
    return torch.view_as_real(pairs * torch.polar(torch.ones_like(angles), angles)).flatten(3).to(x.dtype)


class Attention(nn.Module):
    def __init__(self, width: int, heads: int):
        super().__init__()
        self.heads = heads
        self.q_proj, self.k_proj, self.v_proj, self.o_proj = (linear(width, width) for _ in range(4))

    def split(self, x: Tensor) -> Tensor:
        return x.unflatten(-1, (self.heads, -1))

    def forward(self, x: Tensor) -> Tensor:
        q, k, v = rotate(self.split(self.q_proj(x))), rotate(self.split(self.k_proj(x))), self.split(self.v_proj(x))
        y = F.scaled_dot_product_attention(*(t.transpose(1, 2) for t in (q, k, v)), is_causal=True)
        return self.o_proj(y.transpose(1, 2).flatten(2))


class CrossAttention(Attention):
    def __init__(self, width: int, heads: int):
        super().__init__(width, heads)
        self.q_norm, self.k_norm = nn.RMSNorm(width, 1e-5), nn.RMSNorm(width, 1e-5)

    def project(self, queries: Tensor, context: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        q, context = self.split(self.q_proj(self.q_norm(queries))), self.k_norm(context)
        return q * q.shape[-1] ** -0.5, self.split(self.k_proj(context)), self.split(self.v_proj(context))

    def pool(self, patches: Tensor, bytes_: Tensor, patch_of: Tensor) -> Tensor:
        q, k, v = (t.float() for t in self.project(patches, bytes_))
        scores = (q.index_select(0, patch_of) * k[:, None]).sum(-1)  # [BT, K, H]
        peak = scores.new_zeros(q.shape[:3]).index_reduce(0, patch_of, scores.detach(), "amax", include_self=False)
        weights = (scores - peak.index_select(0, patch_of)).exp()
        total = torch.zeros_like(peak).index_add(0, patch_of, weights).clamp_min(1e-9)
        y = torch.zeros_like(q).index_add(0, patch_of, weights[..., None] * v[:, None]) / total[..., None]
        return 2 * patches + self.o_proj(y.flatten(2))

    def spread(self, bytes_: Tensor, patches: Tensor, reads: Tensor) -> Tensor:
        q, k, v = self.project(bytes_, patches)
        weights = (q[:, None] * k.index_select(0, reads)).sum(-1).softmax(1)
        return 2 * bytes_ + self.o_proj((weights[..., None] * v.index_select(0, reads)).sum(1).flatten(1))


class SwiGlu(nn.Module):
    def __init__(self, width: int, hidden: int):
        super().__init__()
        self.gate_proj, self.up_proj, self.down_proj = linear(width, hidden), linear(width, hidden), linear(hidden, width)

    def forward(self, x: Tensor, *_: Tensor) -> Tensor:
        return self.down_proj(F.silu(self.gate_proj(x)) * self.up_proj(x))


class Moe(nn.Module):
    """Half-width experts, so that the active parameters equal the dense block's."""

    def __init__(self, width: int, hidden: int, router: str):
        super().__init__()
        self.experts = nn.ModuleList(SwiGlu(width, hidden // TOP_K) for _ in range(EXPERTS))
        self.hidden = linear(width, EXPERTS) if router != "entropy" else None
        self.entropy = nn.Linear(1, EXPERTS) if router != "hidden" else None

    def forward(self, x: Tensor, entropy: Tensor, lengths: Tensor) -> Tensor:
        valid = lengths.nonzero()[:, 0]
        flat, lengths = x.flatten(0, 1), lengths[valid]
        logits = (self.hidden(flat[valid]) if self.hidden else 0) + (self.entropy(entropy[valid, None]) if self.entropy else 0)
        mass = lengths @ logits.softmax(-1) / lengths.sum()
        self.imbalance = EXPERTS * (mass - 1 / EXPERTS).square().sum()
        top, chosen = logits.topk(TOP_K)
        order = chosen.flatten().argsort()
        rows = valid[order // TOP_K]
        groups = flat.index_select(0, rows).split(chosen.flatten().bincount(minlength=EXPERTS).tolist())
        y = torch.cat([expert(F.pad(group, (0, 0, 0, spare(len(group), 32))))[: len(group)] if torch.is_autocast_enabled("cpu")
                       else expert(group) for expert, group in zip(self.experts, groups) if len(group)])
        return torch.zeros_like(flat).index_add(0, rows, y * top.float().softmax(-1).flatten()[order, None]).view_as(x)


class Block(nn.Module):
    def __init__(self, width: int, hidden: int, heads: int, router: str = "dense"):
        super().__init__()
        self.input_layernorm, self.post_attention_layernorm = nn.RMSNorm(width, 1e-5), nn.RMSNorm(width, 1e-5)
        self.self_attn = Attention(width, heads)
        self.mlp = SwiGlu(width, hidden) if router == "dense" else Moe(width, hidden, router)

    def forward(self, x: Tensor, *routing: Tensor) -> Tensor:
        x = x + self.self_attn(self.input_layernorm(x))
        return x + self.mlp(self.post_attention_layernorm(x), *routing)


class Blt(nn.Module):
    def __init__(self, s: Size, router: str):
        super().__init__()
        self.size, wide = s, s.k * s.local

        def local(layers: int, crosses: int, inputs: int, **more: nn.Module) -> nn.ModuleDict:
            return nn.ModuleDict({
                "layers": nn.ModuleList(Block(s.local, s.local_ffn, s.local_heads) for _ in range(layers)),
                "cross_attn_layers": nn.ModuleList(CrossAttention(s.local, s.local_heads) for _ in range(crosses)),
                "patch_embedding_projection": linear(inputs, wide), **more})

        self.local_encoder = local(s.encoder_layers, 1, s.local, embed_tokens=nn.Embedding(VOCAB, s.local))
        self.local_decoder = local(s.decoder_layers, s.decoder_layers, wide, norm=nn.RMSNorm(s.local, 1e-5))
        self.global_transformer = nn.ModuleDict({"layers": nn.ModuleList(
            Block(wide, s.global_ffn, s.global_heads, router) for _ in range(s.global_layers))})
        self.encoder_hash_tok_embedding = nn.Embedding(len(s.hash_sizes) * s.hash_vocab, s.local)
        self.lm_head = linear(s.local, VOCAB)
        for table in (self.local_encoder.embed_tokens, self.encoder_hash_tok_embedding):
            nn.init.normal_(table.weight, std=s.local**-0.5)

    def embed(self, ids: Tensor) -> Tensor:
        x = self.local_encoder.embed_tokens(ids)
        for table, n in enumerate(self.size.hash_sizes):
            hashes = (F.pad(ids, (n - 1, 0)).unfold(1, n, 1) * 1000000007 ** torch.arange(n)).sum(-1)
            x = x + self.encoder_hash_tok_embedding(hashes % self.size.hash_vocab + table * self.size.hash_vocab)
        return x

    def forward(self, ids: Tensor, entropies: Tensor, threshold: float) -> Tensor:
        (rows, length), s, encoder, decoder = ids.shape, self.size, self.local_encoder, self.local_decoder
        ends = entropies > threshold
        ends[:, 0] = True
        after = ends.cumsum(1)  # the patch that holds t + 1
        count = int((after - ends.long()).max()) + 1
        count += spare(count, 8) if torch.is_autocast_enabled("cpu") else 0
        base = torch.arange(rows)[:, None] * count
        patch_of, reads = (after - ends.long() + base).flatten(), (after - 1 + base).flatten()
        lengths = patch_of.bincount(minlength=rows * count).float()
        mean = torch.zeros_like(lengths).index_add(0, patch_of, entropies.flatten()) / lengths.clamp_min(1)

        h = self.embed(ids)
        for block in encoder.layers:
            h = block(h)
        flat = h.flatten(0, 1)
        pooled = flat.new_zeros(rows * count, s.local).index_reduce(0, patch_of, flat, "amax", include_self=False)
        queries = encoder.patch_embedding_projection(pooled).unflatten(1, (s.k, -1))
        g = encoder.cross_attn_layers[0].pool(queries, flat, patch_of).view(rows, count, -1).float()
        for block in self.global_transformer.layers:
            g = block(g, (mean - 2.0) / 0.5, lengths)
        patches = decoder.patch_embedding_projection(g).view(rows * count, s.k, -1)
        for cross, block in zip(decoder.cross_attn_layers, decoder.layers):
            h = block(cross.spread(h.flatten(0, 1), patches, reads).view(rows, length, -1))
        return self.lm_head(decoder.norm(h))


def order2_entropies(ids: np.ndarray, fitted: int) -> Tensor:
    contexts = np.roll(ids, 1) * VOCAB + ids
    counts = np.full((VOCAB * VOCAB, VOCAB), 1e-3, np.float32)
    np.add.at(counts, (contexts[: fitted - 1], ids[1:fitted]), 1)
    p = counts / counts.sum(1, keepdims=True)
    return torch.from_numpy(-(p * np.log(p)).sum(1)[contexts])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("text")
    parser.add_argument("--size", choices=SIZES, default="bench-s")
    parser.add_argument("--router", choices=["dense", "entropy", "hidden", "hybrid"], default="entropy")
    parser.add_argument("--steps", type=int, default=30)
    parser.add_argument("--rate", type=float, default=3e-3)
    parser.add_argument("--seed", type=int, default=42)
    parser.add_argument("--bfloat16", action="store_true", help="mixed precision, through autocast")
    parser.add_argument("--compile", action="store_true", help="torch.compile all but the expert dispatch")
    parser.add_argument("--evaluate", action="store_true", help="also score the last tenth of the text")
    args = parser.parse_args()
    if sys.platform == "linux":  # keep freed blocks in the heap, or each step faults its pages in again
        for option, value in ((-1, 2**31 - 1), (-2, 2**28), (-4, 0)):  # trim threshold, top pad, mmap count
            ctypes.CDLL(None).mallopt(option, value)
    torch.manual_seed(args.seed)
    size, raw = SIZES[args.size], np.fromfile(args.text, np.uint8).astype(np.int64) + OFFSET
    split = len(raw) * 9 // 10
    ids, entropies = torch.from_numpy(raw), order2_entropies(raw, split)
    threshold = float(entropies[:split].quantile(1 - 1 / 4.5))
    model = Blt(size, args.router)
    sparse = [m for m in model.modules() if isinstance(m, Moe)]
    if args.compile:
        torch._dynamo.config.recompile_limit = 64
        for module in model.modules():
            if isinstance(module, CrossAttention):
                module.spread = torch.compile(module.spread, dynamic=True)
            elif isinstance(module, Block) and not isinstance(module.mlp, Moe):
                module.compile()
            elif isinstance(module, Block):
                for part in (module.self_attn, module.input_layernorm, module.post_attention_layernorm, *module.mlp.experts):
                    part.compile(dynamic=True)
    optimizer = torch.optim.AdamW(model.parameters(), args.rate, (0.9, 0.95), weight_decay=0.1, fused=True)

    def loss_at(starts: Tensor) -> Tensor:
        at = starts[:, None] + torch.arange(size.length)
        with torch.autocast("cpu", torch.bfloat16, args.bfloat16):
            logits = model(ids[at], entropies[at], threshold)
        return F.cross_entropy(logits.float().flatten(0, 1), ids[at + 1].flatten())

    seconds, order = [], torch.Generator().manual_seed(args.seed)
    for step in range(args.steps):
        began = time.perf_counter()
        optimizer.param_groups[0]["lr"] = args.rate * min((step + 1) / 50, 1, 2 * (1 - step / args.steps))
        loss = loss_at(torch.randint(split - size.length - 1, (size.rows,), generator=order))
        (loss + BALANCE * sum(m.imbalance for m in sparse) / max(len(sparse), 1)).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 1.0, foreach=True)
        optimizer.step()
        optimizer.zero_grad()
        seconds.append(time.perf_counter() - began)
    result = {"size": args.size, "router": args.router, "parameters": sum(p.numel() for p in model.parameters()),
              "bytesPerSecond": round(size.rows * size.length / statistics.median(seconds[2:])), "seconds": round(sum(seconds), 1)}
    if args.evaluate:
        with torch.no_grad():
            batches = torch.arange(split, len(raw) - size.length - 1, size.length).split(size.rows)
            nats = sum(float(loss_at(b)) * len(b) for b in batches) / sum(map(len, batches))
        result["bitsPerByte"] = round(nats / math.log(2), 4)
    print(json.dumps(result))


if __name__ == "__main__":
    main()

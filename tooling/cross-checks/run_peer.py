"""Runs the PyTorch peer and PyTorch's optimisers for tooling/test/peer.test.ts.

Usage: run_peer.py JOBS.json RESULTS.json. Each job has the `folder` of a saved model and `batches`. Without `training`,
its result is the logits, loss and gradients of the first batch; with it, each step's figures and the final weights.
"""

import contextlib
import json
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

import torch
import torch.nn.functional as F
from safetensors.torch import load_file
from torch import Tensor, nn

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parents[1] / "benchmarks" / "peers"))
from blt_torch import BALANCE, Blt, Moe, Size  # noqa: E402


def takes_muon(name: str) -> bool:
    """Which of the peer's parameters Muon updates. Each expert's matrices are 2-D parameters of their own."""
    return role_of(name) in ("matrix", "output")


def role_of(name: str) -> str:
    patterns = {
        "hash": r"hash_tok_embedding",
        "embedding": r"embed_tokens",
        "head": r"lm_head",
        "norm": r"norm\.weight",
        "router": r"\.mlp\.(hidden|entropy)\.",
        "output": r"\.(o|down)_proj\.",
    }
    return next((role for role, pattern in patterns.items() if re.search(pattern, name)), "matrix")


def part_of(stored: dict[str, Tensor], name: str) -> Tensor:
    """A view of the part of our tensors that holds one of the peer's parameters."""
    name = name if name.startswith("lm_head") else f"model.{name}"
    if expert := re.fullmatch(r"(.*\.experts)\.(\d+)\.(.*)", name):
        return stored[f"{expert[1]}.{expert[3]}"][int(expert[2])]
    if line := re.fullmatch(r"(.*\.mlp)\.entropy\.(weight|bias)", name):
        slopes_and_biases = stored[f"{line[1]}.router.scalar.weight"]
        return slopes_and_biases[:, :1] if line[2] == "weight" else slopes_and_biases[:, 1]
    return stored[name.replace(".mlp.hidden.", ".mlp.router.hidden.")]


class Peer:
    def __init__(self, job: dict):
        self.threshold = job["threshold"]
        self.stored = load_file(Path(job["folder"], "model.safetensors"))
        self.model = Blt(Size(**job["size"]), job["router"])
        self.model.load_state_dict({name: part_of(self.stored, name) for name in self.model.state_dict()})

    def backward(self, batch: list[dict]) -> tuple[Tensor, dict[str, float]]:
        """Leaves the gradients of the training objective in the model, and returns the logits and both terms."""
        ids, entropies, targets = (torch.tensor([row[key] for row in batch]) for key in ("ids", "entropies", "targets"))
        logits = self.model(ids, entropies, self.threshold)
        loss = F.cross_entropy(logits.flatten(0, 1), targets.flatten())
        penalties = [layer.imbalance for layer in self.model.modules() if isinstance(layer, Moe)]
        balance = torch.stack(penalties).mean() if penalties else torch.zeros(())
        self.model.zero_grad()
        (loss + BALANCE * balance).backward()
        return logits, {"loss": loss.item(), "balance": balance.item()}

    def in_our_layout(self, values_of: Callable[[nn.Parameter], Tensor | None]) -> dict[str, list[float]]:
        tensors = {name: torch.zeros_like(tensor) for name, tensor in self.stored.items()}
        for name, weight in self.model.named_parameters():
            if (values := values_of(weight)) is not None:
                part_of(tensors, name).copy_(values.detach())
        return {name: tensor.flatten().tolist() for name, tensor in tensors.items()}


def drop_zero_gradients(model: Blt) -> None:
    """An expert chosen only by a row's unfinished patch, which no byte reads, has a zero gradient. We count it unused."""
    for name, weight in model.named_parameters():
        if ".experts." in name and weight.grad is not None and not weight.grad.any():
            weight.grad = None


@contextlib.contextmanager
def sparing_unused(adamw: torch.optim.AdamW) -> Iterator[None]:
    """Our one departure from AdamW: a hash row or an expert that a step did not use keeps its values and moments.

    PyTorch decays and moves such a row. It skips such an expert, but then corrects that expert's bias by the count of
    its own updates, where we count the run's. So both take the step with a zero gradient, and are put back after it.
    """

    def state_of(weight: nn.Parameter) -> list[Tensor]:
        moments = (adamw.state[weight].get(key, torch.zeros_like(weight)) for key in ("exp_avg", "exp_avg_sq"))
        return [weight.data, *moments]

    spared = []
    for group in adamw.param_groups:
        [name], [weight] = group["param_names"], group["params"]
        if ".experts." in name and weight.grad is None:
            weight.grad = torch.zeros_like(weight)
            rows = torch.arange(len(weight))
        elif role_of(name) == "hash":
            rows = (weight.grad == 0).all(1)
        else:
            continue
        spared.append((weight, rows, [tensor[rows] for tensor in state_of(weight)]))
    yield
    for weight, rows, before in spared:
        for tensor, values in zip(state_of(weight), before):
            tensor[rows] = values


def muon_precision(job: dict) -> contextlib.AbstractContextManager:
    """PyTorch's Muon orthogonalises in bfloat16, and ours in float32. With its one cast undone, the same code does too."""
    return contextlib.nullcontext() if job.get("bfloat16") else mock.patch.object(Tensor, "bfloat16", Tensor.clone)


def train(peer: Peer, job: dict) -> dict:
    settings = job["training"]
    groups = {"rate": [], "muonRate": []}
    for name, weight in peer.model.named_parameters():
        rate = "muonRate" if settings["optimizer"] == "muon" and takes_muon(name) else "rate"
        groups[rate].append({
            "params": [(name, weight)],
            "lr": settings[rate] * settings["rateFactors"][role_of(name)],
            "weight_decay": settings["weightDecay"] * settings["weightDecayFactors"][role_of(name)],
        })
    adamw = torch.optim.AdamW(groups["rate"], betas=(settings["beta1"], settings["beta2"]), eps=settings["epsilon"])
    optimizers = [adamw]
    if groups["muonRate"]:
        # An unused expert has no gradient, so PyTorch's Muon skips it by itself.
        optimizers.append(torch.optim.Muon(groups["muonRate"], momentum=settings["beta1"]))
    warm_ups = [
        torch.optim.lr_scheduler.LambdaLR(optimizer, lambda done: min(1, (done + 1) / settings["warmupSteps"]))
        for optimizer in optimizers
    ]
    steps = []
    for batch in job["batches"]:
        _, terms = peer.backward(batch)
        norm = nn.utils.clip_grad_norm_(peer.model.parameters(), settings["clipNorm"])
        steps.append({**terms, "gradientNorm": norm.item()})
        drop_zero_gradients(peer.model)
        with sparing_unused(adamw), muon_precision(job):
            for part in [*optimizers, *warm_ups]:
                part.step()
    return {"steps": steps, "weights": peer.in_our_layout(lambda weight: weight)}


def run(job: dict) -> dict:
    peer = Peer(job)
    if "training" in job:
        return train(peer, job)
    logits, terms = peer.backward(job["batches"][0])
    return {**terms, "logits": logits.flatten().tolist(), "gradients": peer.in_our_layout(lambda weight: weight.grad)}


torch.set_num_threads(1)
jobs = json.loads(Path(sys.argv[1]).read_text())
Path(sys.argv[2]).write_text(json.dumps({name: run(job) for name, job in jobs.items()}))

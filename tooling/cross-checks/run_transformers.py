"""Runs Hugging Face's BltForCausalLM for packages/blt-model/test/transformers.slow.test.ts.

Usage: run_transformers.py JOBS.json RESULTS.json. Each job has a `folder` and `ids`. With a `config`, a random model
is first saved there. The result of each is the logits of the model in the folder, or the error on opening it.
A job with `prompts` in place of `ids` gets the ids that `generate` adds to each.
"""

import json
import sys

import torch
from transformers import BltConfig, BltForCausalLM


def save_random_model(job):
    torch.manual_seed(0)
    model = BltForCausalLM(BltConfig(**job["config"]))
    for name, weight in model.named_parameters():
        if weight.dim() == 1:
            weight.uniform_(0.5, 1.5)
        else:
            gain = 5 if "patcher.lm_head" in name else 1
            weight.normal_(std=gain * weight.shape[-1] ** -0.5)
    model.to(getattr(torch, job["dtype"])).save_pretrained(job["folder"], max_shard_size=job["shard"])


def answer(model, prompt):
    return model.generate(torch.tensor([prompt]), max_new_tokens=20)[0, len(prompt) :].tolist()


def run(job):
    if "config" in job:
        save_random_model(job)
    try:
        model, report = BltForCausalLM.from_pretrained(job["folder"], dtype=torch.float32, output_loading_info=True)
    except Exception as error:
        return {"error": str(error)}
    if "prompts" in job:
        return {"answers": [answer(model.eval(), prompt) for prompt in job["prompts"]]}
    logits = model.eval()(torch.tensor([job["ids"]]), use_cache=False).logits
    return {"logits": logits.flatten().tolist(), "complaints": [str(x) for found in report.values() for x in found]}


torch.set_num_threads(1)
with open(sys.argv[1]) as jobs, open(sys.argv[2], "w") as results, torch.no_grad():
    json.dump({name: run(job) for name, job in json.load(jobs).items()}, results)

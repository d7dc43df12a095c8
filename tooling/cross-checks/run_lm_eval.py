"""Scores local task files with lm-evaluation-harness through a running server, for lm-eval.ts.

Usage: run_lm_eval.py BASE_URL ROWS OUT.json NAME=FILE... The harness's own task definitions are used, with only their
data source replaced. For each task, OUT.json gets every row's choice scores, and the harness's acc and acc_norm.
"""

import json
import sys
import tempfile
from pathlib import Path

import lm_eval
from lm_eval.tasks import TaskManager

base_url, rows, out, *sources = sys.argv[1:]
files = dict(source.split("=", 1) for source in sources)
built_in = Path(lm_eval.__file__).parent / "tasks"

with tempfile.TemporaryDirectory() as folder:
    for name, file in files.items():
        task = {
            "include": str(next(built_in.glob(f"*/{name}.yaml"))),
            "task": f"local_{name}",
            "tag": [],
            "dataset_path": "json",
            "dataset_name": None,
            "dataset_kwargs": {"data_files": {"test": file}, "cache_dir": folder},
            "training_split": None,
            "validation_split": None,
            "test_split": "test",
        }
        Path(folder, f"{name}.yaml").write_text(json.dumps(task))
    report = lm_eval.simple_evaluate(
        model="local-completions",
        model_args=f"base_url={base_url}/completions,tokenizer_backend=remote",
        tasks=[f"local_{name}" for name in files],
        task_manager=TaskManager(include_path=folder, include_defaults=False),
        limit=int(rows),
        batch_size=8,
        bootstrap_iters=0,
    )


def outcome(task):
    samples = sorted(report["samples"][task], key=lambda sample: sample["doc_id"])
    return {
        "scores": [[score for score, _ in sample["filtered_resps"]] for sample in samples],
        "acc": report["results"][task]["acc,none"],
        "accNorm": report["results"][task]["acc_norm,none"],
    }


Path(out).write_text(json.dumps({name: outcome(f"local_{name}") for name in files}))

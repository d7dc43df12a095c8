"""Times torch.mm. Takes a JSON list of {m, k, n, transposeA, transposeB} and prints the median seconds of each."""

import json
import statistics
import sys
import time

import torch


def median_seconds(product: dict) -> float:
    m, k, n = product["m"], product["k"], product["n"]
    a = torch.randn(k, m).T if product["transposeA"] else torch.randn(m, k)
    b = torch.randn(n, k).T if product["transposeB"] else torch.randn(k, n)
    out, seconds, stop = torch.empty(m, n), [], time.perf_counter() + 0.1
    while len(seconds) < 5 or time.perf_counter() < stop:
        start = time.perf_counter()
        torch.mm(a, b, out=out)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


print(json.dumps([median_seconds(product) for product in json.loads(sys.argv[1])]))

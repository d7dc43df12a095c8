"""Times PyTorch's matrix products. Takes a JSON list of {m, k, n, transposeA, transposeB} and a dtype, and prints the
median seconds of each, by the fastest of the ways that PyTorch has. Its default float32 library is slow on AMD, so
those include the calls that go to oneDNN. Operands are in the dtype and layout of the call before the clock starts.
"""

import ctypes
import json
import statistics
import sys
import time
from collections.abc import Callable

import torch


def median_seconds(work: Callable[[], object]) -> float:
    seconds, stop = [], time.perf_counter() + 0.1
    while len(seconds) < 5 or time.perf_counter() < stop:
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def best_seconds(product: dict, dtype: torch.dtype) -> float:
    m, k, n = product["m"], product["k"], product["n"]
    a = torch.randn(k, m, dtype=dtype).T if product["transposeA"] else torch.randn(m, k, dtype=dtype)
    b = torch.randn(n, k, dtype=dtype).T if product["transposeB"] else torch.randn(k, n, dtype=dtype)
    out = torch.empty(m, n, dtype=dtype)
    ways = [lambda: torch.mm(a, b, out=out)]
    if torch.backends.mkldnn.is_available():
        ways.append(lambda: torch.ops.mkldnn._linear_pointwise(a, b.T, None, "none", [], ""))
    if torch.backends.mkldnn.is_available() and dtype == torch.float32:
        first, second = (x.to_mkldnn() if x.is_contiguous() else x.T.to_mkldnn() for x in (a, b))
        if product["transposeB"]:
            ways.append(lambda: torch._C._nn.mkldnn_linear(first, second))
        elif product["transposeA"]:
            ways.append(lambda: torch.ops.aten.mkldnn_linear_backward_weights(first, second, out, False))
        else:
            ways.append(lambda: torch.ops.aten.mkldnn_linear_backward_input(out.shape, first, b))
    return min(map(median_seconds, ways))


if sys.platform == "linux":  # keep freed blocks in the heap, or each result faults its pages in again
    for option, value in ((-1, 2**31 - 1), (-2, 2**28), (-4, 0)):  # trim threshold, top pad, mmap count
        ctypes.CDLL(None).mallopt(option, value)
print(json.dumps([best_seconds(product, getattr(torch, sys.argv[2])) for product in json.loads(sys.argv[1])]))

"""Prints the median seconds that PyTorch takes to read an array of so many bytes, by the faster of two ways."""

import statistics
import sys
import timeit

import torch

x = torch.ones(int(sys.argv[1]) // 4)
print(min(statistics.median(timeit.repeat(way, number=1, repeat=25)) for way in (x.sum, lambda: x.dot(x))))

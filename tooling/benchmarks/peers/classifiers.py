"""Two usual text classifiers, as peers of the labels template. Each takes the settings that do best on the dev split.

    python classifiers.py FOLDER

FOLDER holds train, dev and test as .jsonl.gz. It prints one JSON object. `seconds` is the training time of the chosen
settings alone.
"""

import gzip
import itertools
import json
import os
import pickle
import sys
import tempfile
import time

import fasttext
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.pipeline import make_pipeline, make_union
from sklearn.svm import LinearSVC


def read(folder, split):
    with gzip.open(os.path.join(folder, f"{split}.jsonl.gz"), "rt", encoding="utf-8") as file:
        rows = [json.loads(line) for line in file]
    return [" ".join(row["prompt"].split()) for row in rows], [row["completion"] for row in rows]


def svm(train, _scratch, C):
    words = TfidfVectorizer(ngram_range=(1, 2), sublinear_tf=True)
    characters = TfidfVectorizer(analyzer="char_wb", ngram_range=(2, 5), sublinear_tf=True)
    model = make_pipeline(make_union(words, characters), LinearSVC(C=C)).fit(*train)
    return model.predict, lambda: len(pickle.dumps(model))


def fast_text(train, scratch, **settings):
    labels = sorted(set(train[1]))
    path = os.path.join(scratch, "train.txt")
    # It reads the file in order, so one that is sorted by label would hurt it.
    rows = sorted(zip(*train), key=lambda row: row[0][::-1])
    with open(path, "w", encoding="utf-8") as file:
        file.writelines(f"__label__{labels.index(label)} {prompt}\n" for prompt, label in rows)
    model = fasttext.train_supervised(path, lr=1.0, bucket=200_000, thread=os.cpu_count(), verbose=0, **settings)

    def size():
        model.save_model(path)
        return os.path.getsize(path)

    return lambda prompts: [labels[int(found[0][len("__label__") :])] for found in model.predict(prompts)[0]], size


def accuracy(predict, split):
    return sum(given == wanted for given, wanted in zip(predict(split[0]), split[1])) / len(split[1])


def best_of(fit, grid, splits, scratch):
    best = None
    for settings in grid:
        began = time.perf_counter()
        predict, size = fit(splits["train"], scratch, **settings)
        seconds = time.perf_counter() - began
        dev = accuracy(predict, splits["dev"])
        if best is None or dev > best[0]:
            best = dev, settings, seconds, predict, size
    _, settings, seconds, predict, size = best
    return {"settings": settings, "exactMatch": accuracy(predict, splits["test"]), "seconds": seconds, "bytes": size()}


def main(folder):
    splits = {split: read(folder, split) for split in ("train", "dev", "test")}
    subwords = [{}, {"minn": 2, "maxn": 5}]
    grid = [{"epoch": 50, "wordNgrams": n, **more} for n, more in itertools.product((1, 2), subwords)]
    with tempfile.TemporaryDirectory() as scratch:
        results = {
            "TF-IDF with an SVM": best_of(svm, [{"C": 0.3}, {"C": 1}], splits, scratch),
            "fastText": best_of(fast_text, grid, splits, scratch),
        }
    print(json.dumps(results))


if __name__ == "__main__":
    main(sys.argv[1])

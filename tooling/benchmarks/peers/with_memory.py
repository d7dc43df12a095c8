"""Runs a script that prints one JSON object, and adds the peak resident memory of the process (Linux)."""

import contextlib
import io
import json
import resource
import runpy
import sys

sys.argv = sys.argv[1:]
with contextlib.redirect_stdout(io.StringIO()) as output:
    runpy.run_path(sys.argv[0], run_name="__main__")
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
print(json.dumps({**json.loads(output.getvalue()), "peakMemoryBytes": peak}))

"""Runs a script that prints one JSON object, and adds the peak resident memory of the process (Linux)."""

import contextlib
import io
import json
import re
import runpy
import sys
from pathlib import Path

sys.argv = sys.argv[1:]
with contextlib.redirect_stdout(io.StringIO()) as output:
    runpy.run_path(sys.argv[0], run_name="__main__")
# getrusage would count what the parent process held when it started this one.
peak = 1024 * int(re.search(r"^VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text(), re.MULTILINE)[1])
print(json.dumps({**json.loads(output.getvalue()), "peakMemoryBytes": peak}))

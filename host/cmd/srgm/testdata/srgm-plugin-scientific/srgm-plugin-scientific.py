#!/usr/bin/env python3
"""Goel and Okumoto's model as a statistician would write it: with SciPy, a module and a data file."""

import json
import os
import sys

import numpy
from only_in_venv import MARK

from likelihood import maximise

with open(os.path.abspath("start.json"), encoding="utf-8") as file:
    START = json.load(file)

# This needs more than a small stack.
assert numpy.allclose(numpy.linalg.inv(2 * numpy.eye(200)), numpy.eye(200) / 2)

description = {"name": "scientific", "version": "0.1.0", "models": [{"name": "go", "summary": MARK, "kinds": ["KIND_TIMES"]}]}
print(json.dumps({"protocol": 1, "description": description}), flush=True)
for line in sys.stdin:
    request = json.loads(line)["fit"]
    for index, job in enumerate(request["jobs"]):
        history = request["histories"][job["history"]]
        end = history["end"]
        a, b, log = maximise(numpy.array(history["times"]), end, START["shape"])
        result = {
            "job": index,
            "status": "STATUS_OK",
            "expected": {"value": a * (numpy.exp(-b * end) - numpy.exp(-b * (end + job["horizon"])))},
            "likelihood": {"log": log, "params": 2},
        }
        print(json.dumps({"results": [result]}), flush=True)

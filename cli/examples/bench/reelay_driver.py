"""Prints the steps of a CSV log at which a Reelay pattern is false. `fields` has a letter for each column."""

import sys

import reelay

pattern, path, fields = sys.argv[1:]
monitor = reelay.discrete_timed_monitor(pattern=pattern, condense=False)
with open(path, encoding="utf-8") as log:
    for step, line in enumerate(log):
        if not monitor.update(dict(zip(fields, line.rstrip().split(","))))["value"]:
            print(step)

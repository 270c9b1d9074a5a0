"""Jobs that misbehave on purpose. They are in a module so that a job's process can import them."""

import os
import time


def hold(workspace, progress):
    """Reports its process id as its progress, and never ends."""
    while True:
        progress(os.getpid())
        time.sleep(0.05)


def stall(workspace, progress):
    """Never reports, and never lets another thread run."""
    return {"sum": sum(range(10**15))}


def fail(workspace, progress):
    raise KeyError("an inner detail")


def describe(workspace, progress):
    return {"niceness": os.nice(0), "pid": os.getpid(), "forkServer": os.getppid()}


JOBS = {job.__name__: job for job in (hold, stall, fail, describe)}

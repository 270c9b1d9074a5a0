"""Slow work, which waits in a queue and runs in a process of its own. See docs/jobs.md."""

import hashlib
from collections.abc import Callable, Mapping

import orjson

from epidash.progress import Progress
from epidash.web.workspace import Workspace

#: Gives a result for the browser. It must be defined at the top level of a module, because the
#: job's process imports it by name.
Job = Callable[[Workspace, Progress], Mapping[str, object]]


def job_key(*inputs: object) -> str:
    """Names a job's inputs. The browser runs the job again when this changes."""
    return hashlib.sha256(orjson.dumps(inputs, option=orjson.OPT_SORT_KEYS)).hexdigest()[:16]

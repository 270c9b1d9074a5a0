"""What another version of epidash left in the temporary folder must not break this one."""

import sys
import types

import pytest

from epidash.web.jobs.queue import Queue
from epidash.web.settings import Settings
from epidash.web.storage import DiskStorage


# diskcache keeps a small value in its database, and a large one in a file.
@pytest.mark.parametrize("size", [10, 100_000])
@pytest.mark.parametrize("lost", ["module", "class"])
def test_a_value_whose_class_has_moved_counts_as_missing(tmp_path, monkeypatch, lost, size):
    module = types.ModuleType("earlier_version")
    module.Table = type("Table", (), {"__module__": module.__name__})
    monkeypatch.setitem(sys.modules, module.__name__, module)
    storage = DiskStorage(tmp_path)
    storage.set("table", (module.Table(), "x" * size), 60)
    assert isinstance(storage.get("table")[0], module.Table)

    if lost == "module":
        monkeypatch.delitem(sys.modules, module.__name__)
    else:
        del module.Table
    assert storage.get("table") is None
    storage.set("table", "parsed again", 60)
    assert storage.get("table") == "parsed again"


def test_a_queue_in_another_form_counts_as_empty(tmp_path):
    storage = DiskStorage(tmp_path)
    storage.set("queue", b'{"entries": [{"id": "old"}]}', 60)
    queue = Queue(storage, Settings())
    assert queue.join("a", b"{}", "A")
    assert queue.claim("A", "run") == "a"

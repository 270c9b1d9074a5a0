"""Replaces multiprocessing's fork server when its socket has gone from the temporary folder.

multiprocessing has no public way to do that, so this module alone uses its private names.
"""

import atexit
import functools
import multiprocessing
import os
import threading
from multiprocessing import forkserver, util
from pathlib import Path
from typing import Any

from epidash.web import temporary_folder


def prepare() -> None:
    """Makes sure that the next process can start. No other thread may be starting one."""
    temporary_folder.make_private(temporary_folder.root())  # TMPDIR itself may have gone.
    _forget_lost_folder()
    _forget_at_exit()
    server: Any = forkserver._forkserver
    if server._forkserver_pid is None:
        return
    socket = Path(server._forkserver_address)
    if temporary_folder.is_own(socket.parent) and socket.exists():
        return
    # It ends after its last job, so those that are running can finish.
    os.close(server._forkserver_alive_fd)
    threading.Thread(target=os.waitpid, args=(server._forkserver_pid, 0), daemon=True).start()
    server._forkserver_pid = server._forkserver_alive_fd = server._forkserver_address = None


def _forget_lost_folder() -> None:
    """The next socket then gets a new folder. Another user may have taken the old name."""
    config = multiprocessing.current_process()._config  # type: ignore[attr-defined]
    folder = config.get("tempdir")
    if folder and not temporary_folder.is_own(Path(folder)):
        config["tempdir"] = None
        for removal in list(util._finalizer_registry.values()):  # type: ignore[attr-defined]
            if folder in (removal._args or ()):
                removal.cancel()


@functools.cache
def _forget_at_exit() -> None:
    """Runs before multiprocessing's own clean-up, which fails on a folder that has gone."""
    atexit.register(_forget_lost_folder)

"""`epidash serve`: gunicorn, or waitress where gunicorn cannot run."""

import gc
import logging.config
import os
import socket
import sys

from flask import Flask

from epidash.errors import InputError
from epidash.web.app import create_app
from epidash.web.server import concurrency
from epidash.web.settings import Settings

# On Windows, Python's select() fails with over 512 sockets, and waitress would stop. It counts
# its own two sockets too. A browser holds six, so this serves 83 browsers.
_WAITRESS_SOCKETS = 500
# Gunicorn takes 1,000 connections in each worker. macOS allows 256 open files unless asked.
_IN_MEMORY = "/dev/shm"
_OPEN_FILES = 4096
_LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "%(asctime)s [%(process)d] %(levelname)s %(message)s"}},
    "handlers": {
        "stdout": {
            "class": "logging.StreamHandler",
            "formatter": "line",
            "stream": "ext://sys.stdout",
        }
    },
    "root": {"level": "WARNING", "handlers": ["stdout"]},
    "loggers": {
        "epidash": {"level": "INFO"},
        "gunicorn.error": {"level": "WARNING", "handlers": [], "propagate": True},
        # A class sends over a hundred requests a second.
        "gunicorn.access": {"level": "WARNING", "handlers": []},
        # It warns of every request that has to wait for a thread.
        "waitress.queue": {"level": "ERROR"},
    },
}


def serve(chosen: Settings) -> None:
    listener = _listen(chosen.host, chosen.port)
    server = create_app().server
    logging.config.dictConfig(_LOGGING)
    logging.captureWarnings(capture=True)
    # Dash finishes setting up at its first request. Done here, all workers share the result.
    server.test_client().get("/_dash-dependencies")
    host = f"[{chosen.host}]" if ":" in chosen.host else chosen.host
    print(f"epidash is at http://{host}:{listener.getsockname()[1]}{chosen.url_prefix}", flush=True)
    if sys.platform == "win32":
        _serve_with_waitress(server, listener)
    else:
        _serve_with_gunicorn(server, listener, chosen.workers)


def _listen(host: str, port: int) -> socket.socket:
    """Binding here turns a port in use into one line, not a server's retries and traceback."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    both = host == "::" and socket.has_dualstack_ipv6()
    try:
        return socket.create_server((host, port), family=family, dualstack_ipv6=both)
    except (OSError, TypeError) as error:  # TypeError: a name that cannot be encoded.
        raise InputError(
            "Cannot listen on {host} port {port}: {reason}. "
            "Choose another with --host or --port, or EPIDASH_HOST or EPIDASH_PORT.",
            code="cannot_listen",
            host=host,
            port=port,
            reason=str(error),
        ) from None


def _serve_with_waitress(server: Flask, listener: socket.socket) -> None:
    import waitress

    waitress.serve(
        server, sockets=[listener], threads=concurrency.THREADS, connection_limit=_WAITRESS_SOCKETS
    )


def _allow_open_files() -> None:
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _serve_with_gunicorn(server: Flask, listener: socket.socket, workers: int) -> None:
    from gunicorn.app.base import BaseApplication
    from gunicorn.glogging import Logger

    class QuietLogger(Logger):  # type: ignore[misc]
        def access(self, *_: object) -> None:
            """No request is logged, so none needs its line made ready."""

    _allow_open_files()
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        # With threads, a browser's idle connection cannot hold up a whole worker.
        "threads": concurrency.THREADS,
        # Long enough that a slider moved after a pause needs no new connection.
        "keepalive": 75,
        "pre_request": concurrency.pre_request,
        "post_request": concurrency.post_request,
        "graceful_timeout": 2,
        "logconfig_dict": _LOGGING,
        "logger_class": QuietLogger,
        # A worker touches a file there at every request, which a disk would make it wait for.
        "worker_tmp_dir": _IN_MEMORY if os.access(_IN_MEMORY, os.W_OK) else None,
        # Otherwise a local client could move the app with a SCRIPT_NAME header.
        "forwarder_headers": "",
        # The socket would be made in the home folder, which may be read-only.
        "control_socket_disable": True,
    }

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name in options.keys() & self.cfg.settings.keys():  # Older versions have fewer.
                self.cfg.set(name, options[name])

        def load(self) -> Flask:
            return server

    # The collector writes to each object it visits, which would copy the shared pages.
    gc.freeze()
    # An answer makes a few thousand objects and frees them itself.
    gc.set_threshold(10_000)
    Application().run()

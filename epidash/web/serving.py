"""`epidash serve`: gunicorn, or waitress where gunicorn cannot run."""

import socket
import sys

from flask import Flask

from epidash.errors import InputError
from epidash.web.app import create_app

_THREADS = 4


def serve(host: str, port: int) -> None:
    # Binding here turns a port in use into one line, not a server's retries and traceback.
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Cannot listen on {host} port {port}: {error}. Choose another with --host or --port."
        ) from None
    server = create_app().server
    shown_host = f"[{host}]" if ":" in host else host
    print(f"epidash is at http://{shown_host}:{listener.getsockname()[1]}/", flush=True)
    if sys.platform == "win32":
        import waitress

        waitress.serve(server, sockets=[listener], threads=_THREADS)
    else:
        _serve_with_gunicorn(server, listener)


def _serve_with_gunicorn(server: Flask, listener: socket.socket) -> None:
    from gunicorn.app.base import BaseApplication

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            self.cfg.set("bind", f"fd://{listener.detach()}")
            self.cfg.set("threads", _THREADS)
            self.cfg.set("loglevel", "warning")
            self.cfg.set("graceful_timeout", 2)

        def load(self) -> Flask:
            return server

    Application().run()

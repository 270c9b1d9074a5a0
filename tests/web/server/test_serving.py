"""A class holds its connections open, on each system's server and within that system's limits."""

import contextlib
import http.client
import multiprocessing
import resource
import select
import socket
import types

import flask

from epidash.web import serving
from epidash.web.settings import Settings
from tests.services import spare_port, until

CONNECTIONS_PER_BROWSER = 6


def serve_as(platform, port):
    """Runs in a fork, which saves importing the app again."""
    server = flask.Flask(__name__)
    server.add_url_rule("/", view_func=lambda: "here")
    serving.create_app = lambda: types.SimpleNamespace(server=server)
    serving.sys = types.SimpleNamespace(platform=platform)
    if platform == "darwin":
        hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (256, hard))
    else:
        real_select = select.select

        def windows_select(*arguments):
            if max(map(len, arguments[:3])) > 512:
                raise ValueError("too many file descriptors in select()")
            return real_select(*arguments)

        select.select = windows_select
    serving.serve(Settings(port=port))


@contextlib.contextmanager
def served_as(platform):
    """Gives a function that opens one more connection, and sends a request on it."""
    port = spare_port()
    process = multiprocessing.get_context("fork").Process(target=serve_as, args=(platform, port))
    process.start()

    def is_listening():
        assert process.is_alive()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    def connect():
        link = http.client.HTTPConnection("127.0.0.1", port, timeout=20)
        links.callback(link.close)
        link.request("GET", "/")
        return link

    try:
        until(is_listening)
        with contextlib.ExitStack() as links:
            yield connect
    finally:
        process.terminate()
        process.join()


def answered(link):
    assert link.getresponse().read() == b"here"
    return link


def test_windows_serves_eighty_browsers_and_outlives_more():
    with served_as("win32") as connect:
        held = [answered(connect()) for _ in range(80 * CONNECTIONS_PER_BROWSER)]
        late = [connect() for _ in range(10 * CONNECTIONS_PER_BROWSER)]
        for link in held[:100]:
            link.request("GET", "/")
            answered(link)
        for link in held[:100]:
            link.close()
        for link in late:
            answered(link)


def test_macos_serves_more_connections_than_its_usual_limit_of_files():
    with served_as("darwin") as connect:
        held = [answered(connect()) for _ in range(50 * CONNECTIONS_PER_BROWSER)]
        assert sum(link.sock is not None for link in held) > 256

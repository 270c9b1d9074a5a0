"""A real `epidash serve` for a test to talk to, stop and start again."""

import os
import subprocess
import sys
import threading
from urllib.parse import urlsplit


class Server:
    def __init__(self, *flags, **environment):
        self._command = [sys.executable, "-m", "epidash", "serve", *flags]
        self._environment = os.environ | environment
        self.port = 0
        self.log = []

    def start(self):
        """On any free port at first, and on the same one after that."""
        self.process = subprocess.Popen(
            [*self._command, "--port", str(self.port)],
            env=self._environment,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.address = self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.address).port
        # A pipe that nobody reads would fill up and stop the server.
        self._reader = threading.Thread(
            target=self.log.extend, args=[self.process.stdout], daemon=True
        )
        self._reader.start()
        return self

    def stop(self):
        self.process.terminate()
        status = self.process.wait(30)
        self._reader.join(5)
        self.process.stdout.close()
        return status

    __enter__ = start

    def __exit__(self, *_):
        self.stop()

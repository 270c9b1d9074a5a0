"""The WSGI entry point: `gunicorn app:server`."""

from epidash.web.app import create_app

app = create_app()
server = app.server

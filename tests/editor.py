"""Drives the model editor's routes as the browser does."""

from typing import Any

from epidash.web.app import create_app

Draft = dict[str, Any]


class Editor:
    def __init__(self) -> None:
        self._client = create_app().server.test_client()

    def post(self, route: str, **body: Any) -> Any:
        return self._client.post(f"/_epidash/{route}", json=body).get_json()

    def opened(self, source: str) -> Any:
        return self.post("build/draft", draft={"source": source})

    def written(self, draft: Draft, **more: Any) -> Any:
        return self.post("build/draft", draft=draft, **more)["source"]

    def shown(self, draft: Draft) -> Any:
        return self.post("live/build", workspace={"build": draft})


def cells(draft: Draft, table: str, row: int) -> Any:
    return draft["tables"][table][row]["cells"]

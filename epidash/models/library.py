"""The built-in models: every file in catalog/ is one, and its name is the id."""

import functools
from collections.abc import Mapping
from pathlib import Path

from epidash.errors import unknown
from epidash.models.definition import Model, parse_model

_CATALOG = Path(__file__).parent / "catalog"


@functools.cache
def all_models() -> Mapping[str, Model]:
    models = {path.stem: parse_model(path.read_text("utf-8")) for path in _CATALOG.glob("*.toml")}
    return dict(sorted(models.items(), key=lambda item: (item[1].order, item[0])))


def get_model(model_id: str) -> Model:
    if model_id not in all_models():
        raise unknown("model", model_id, all_models())
    return all_models()[model_id]


@functools.lru_cache(maxsize=32)
def own_model(source: str) -> Model:
    """A user's model. The cache is bounded because anyone can send a new one."""
    return parse_model(source)

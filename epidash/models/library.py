"""The models on offer: every file in catalog/ or an operator's folder, by the file's name."""

import functools
from collections.abc import Mapping
from pathlib import Path

from epidash import content
from epidash.errors import unknown
from epidash.models.definition import Model, parse_model
from epidash.text_files import decode_text

_CATALOG = Path(__file__).parent / "catalog"


@functools.cache
def all_models() -> Mapping[str, Model]:
    models = content.load("models", _CATALOG, parse_model)
    return dict(sorted(models.items(), key=lambda item: (item[1].order, item[0])))


def get_model(model_id: str) -> Model:
    if model_id not in all_models():
        raise unknown("model", model_id, all_models())
    return all_models()[model_id]


def model_source(model_id: str) -> str:
    get_model(model_id)
    return decode_text(content.files("models", _CATALOG)[model_id].read_bytes())


@functools.lru_cache(maxsize=32)
def own_model(source: str) -> Model:
    """A user's model. The cache is bounded because anyone can send a new one."""
    return parse_model(source)

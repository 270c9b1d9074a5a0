"""Model files written as equations, from a line of text."""

from typing import Any

from epidash.models.definition import Model, check_model


def file_of(equations: str, values: str, **keys: Any) -> dict[str, Any]:
    """Equations as "S = …; I = …", and parameters as "b=0.3 g=0.1"."""
    lines = (line.split("=") for line in equations.split(";"))
    numbers = {name: float(value) for name, value in (each.split("=") for each in values.split())}
    return {
        "name": "Typed",
        "equations": {name.strip(): formula.strip() for name, formula in lines},
        "parameters": {
            name: {"default": value, "range": [0, max(1, 2 * value)]}
            for name, value in numbers.items()
        },
        **keys,
    }


def model_of(data: dict[str, Any]) -> Model:
    model = check_model(data)
    assert isinstance(model, Model), model
    return model

"""The base of every file format: strict pydantic models whose errors read as plain sentences."""

import numbers
from collections.abc import Mapping
from typing import Annotated, Any, Self

import pydantic
from pydantic_core import ErrorDetails

from epidash.errors import InputError, dotted, quote, unknown


def _require_number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"must be a number, not {quote(value)}")
    return value


Number = Annotated[float, pydantic.BeforeValidator(_require_number)]
WholeNumber = Annotated[int, pydantic.BeforeValidator(_require_number)]
Label = Annotated[str, pydantic.Field(max_length=120)]
Prose = Annotated[str, pydantic.Field(max_length=2000)]

_EXPECTED = {
    "finite_number": "must be a finite number",
    "int_from_float": "must be a whole number",
    "dict_type": "must be a table of names and values",
    "model_type": "must be a table of names and values",
    "tuple_type": "must be a list",
    "list_type": "must be a list",
    "string_type": "must be text",
    "greater_than": "must be above {gt:,.12g}",
    "greater_than_equal": "must be at least {ge:,.12g}",
    "less_than": "must be below {lt:,.12g}",
    "less_than_equal": "must be at most {le:,.12g}",
    "literal_error": "must be {expected}",
}


class Schema(pydantic.BaseModel):
    model_config = pydantic.ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _refuse_unknown_fields(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known:
                    raise unknown("field", key, known)
        return data

    @classmethod
    def read(cls, data: object, what: str) -> Self:
        """Validate `data`, which a message calls `what` when no single field is at fault."""
        try:
            return cls.model_validate(data)
        except pydantic.ValidationError as error:
            raise explained(error.errors()[0], what) from None

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True, exclude_none=True)


def explained(details: ErrorDetails, what: str) -> InputError:
    error = InputError(_sentence(details, what)).at(*details["loc"])
    if isinstance(cause := details.get("ctx", {}).get("error"), InputError):
        error.unknown = cause.unknown
    return error


def _sentence(error: ErrorDetails, what: str) -> str:
    field = dotted(error["loc"]) or what
    context = error.get("ctx", {})
    match error["type"]:
        case "missing":
            return f"{field} is required."
        case "value_error" if isinstance(context["error"], InputError):
            return f"{field}: {context['error']}"
        case "value_error":
            return f"{field} {context['error']}."
        case "too_long":
            return f"{field} may hold at most {context['max_length']:,} entries."
        case "too_short":
            return f"{field} must hold at least {context['min_length']}."
        case "string_too_long":
            return f"{field} may be at most {context['max_length']:,} characters long."
        case kind if kind in _EXPECTED:
            return f"{field} {_EXPECTED[kind].format(**context)}, not {quote(error['input'])}."
    return f"{field}: {error['msg']} (got {quote(error['input'])})."

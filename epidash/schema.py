"""The base of every file format: strict pydantic models whose errors read as plain sentences."""

import numbers
from collections.abc import Mapping
from typing import Annotated, Any, Self

import pydantic
from pydantic_core import ErrorDetails

from epidash.error_codes import ErrorCode
from epidash.errors import THIS_FIELD, InputError, Place, unknown


def _require_number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(
            "{field} must be a number, not {value!r}.",
            code="not_a_number",
            field=THIS_FIELD,
            value=value,
        )
    return value


Number = Annotated[float, pydantic.BeforeValidator(_require_number)]
WholeNumber = Annotated[int, pydantic.BeforeValidator(_require_number)]
Label = Annotated[str, pydantic.Field(max_length=120)]
Prose = Annotated[str, pydantic.Field(max_length=2000)]

# Our code and message for each of pydantic's types of error. Its context gives the limits.
_BY_TYPE: dict[str, tuple[ErrorCode, str]] = {
    "missing": ("required", "{field} is required."),
    "too_long": ("too_many_entries", "{field} may hold at most {max_length:,} entries."),
    "too_short": ("too_few_entries", "{field} must hold at least {min_length}."),
    "string_too_long": ("text_too_long", "{field} may be at most {max_length:,} characters long."),
    "finite_number": ("not_finite", "{field} must be a finite number, not {value!r}."),
    "int_from_float": ("not_whole", "{field} must be a whole number, not {value!r}."),
    "dict_type": ("not_a_table", "{field} must be a table of names and values, not {value!r}."),
    "model_type": ("not_a_table", "{field} must be a table of names and values, not {value!r}."),
    "tuple_type": ("not_a_list", "{field} must be a list, not {value!r}."),
    "list_type": ("not_a_list", "{field} must be a list, not {value!r}."),
    "string_type": ("not_text", "{field} must be text, not {value!r}."),
    "greater_than": ("not_above", "{field} must be above {gt:,.12g}, not {value!r}."),
    "greater_than_equal": ("too_small", "{field} must be at least {ge:,.12g}, not {value!r}."),
    "less_than": ("not_below", "{field} must be below {lt:,.12g}, not {value!r}."),
    "less_than_equal": ("too_large", "{field} must be at most {le:,.12g}, not {value!r}."),
    "literal_error": ("not_a_choice", "{field} must be {expected}, not {value!r}."),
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
    """One of pydantic's errors as ours. `what` names the data, if no single field is at fault."""
    path = details["loc"]
    return _error_in(Place(path) if path else what, details).at(*path)


def _error_in(field: Place | str, details: ErrorDetails) -> InputError:
    context = details.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, InputError):
        if cause.values.get("field") == THIS_FIELD:
            return cause.map_values(lambda value: field if value is THIS_FIELD else value)
        return cause.within("{field}: {error}", field=field)
    if details["type"] == "value_error":
        return InputError("{field} {reason}.", code="refused", field=field, reason=str(cause))
    if details["type"] in _BY_TYPE:
        code, template = _BY_TYPE[details["type"]]
        given = {"value": details["input"]} if "{value!r}" in template else {}
        return InputError(template, code=code, field=field, **given, **context)
    error = InputError(
        "{reason} (got {value!r}).", code="invalid", reason=details["msg"], value=details["input"]
    )
    return error.within("{field}: {error}", field=field)

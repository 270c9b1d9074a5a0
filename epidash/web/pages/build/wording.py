"""Words a model's errors for the Build page. The core words them for a model file."""

from epidash.error_codes import ErrorCode
from epidash.errors import THIS_FIELD, InputError, Message, Place
from epidash.web.pages.build.places import Cell

# For a section that is missing or too short, by its key in the file.
_FOR_EMPTY_SECTION = {
    "flows": "Add a flow, such as S → I at the rate beta * S * I / N.",
    "compartments": "A model needs at least two compartments.",
    "infected": "Mark at least one compartment as infected.",
    "prevalence": "Mark at least one compartment as ill (prevalence).",
}
# For errors whose own words are those of a file. The fields are the error's values.
_FOR_CELL: dict[ErrorCode, str] = {
    "flow_ends_equal": "A flow needs a From or a To, and they must differ.",
    "range_reversed": "It needs a slider whose first end is below its second.",
    "range_negative": "It cannot have a slider below 0 as a duration or on a log scale.",
    "prevalence_mixes_units": (
        "Those who count as ill are added up, but {units} cannot be added. "
        "Tick “Counts as ill” for compartments of one unit only."
    ),
}
# For a name that is taken, by the section that has it.
_FOR_TAKEN_NAME = {
    "compartments": "{name!r} is already a compartment.",
    "parameters": "{name!r} is already a parameter.",
}


def worded(error: InputError, cell: Cell | None) -> str:
    """An error's message. Beside a cell it has the words of the tables, and no path."""
    if sentence := _for_empty_section(error, cell):
        return sentence
    if cell is None or cell.row is None:
        return str(error)
    if template := _template_for_cell(error, cell):
        return str(Message(template, error.values))
    text = str(error.message.map_values(_as_this_field))
    # What follows a path and a colon starts in lower case.
    return text[:1].upper() + text[1:] if error.prefixes else text


def without_hints(error: InputError) -> InputError:
    """An error with only the sentence that says what is wrong, where it has that as a value."""
    problem = error.values.get("problem")
    return error.reworded(problem, error.prefixes) if isinstance(problem, Message) else error


def _as_this_field(value: object) -> object:
    return THIS_FIELD if isinstance(value, Place) else value


def _for_empty_section(error: InputError, cell: Cell | None) -> str | None:
    match error.code, error.path:
        case "too_few_entries", ("prevalence",) if cell:
            return "Mark at least one compartment as ill."
        case "too_few_entries", (str(section),):
            return _FOR_EMPTY_SECTION.get(section)
        case "required", ("flows" | "compartments" as section,):
            return _FOR_EMPTY_SECTION[section]
    return None


def _template_for_cell(error: InputError, cell: Cell) -> str | None:
    match error.code:
        case "required" if cell.column == "default":
            return "It needs a value."
        case "name_taken":
            return _FOR_TAKEN_NAME.get(str(error.values["section"]))
        case "default_out_of_bounds":
            return _template_for_bounds(error.values["low"], error.values["high"])
    return _FOR_CELL.get(error.code)


def _template_for_bounds(low: object, high: object) -> str:
    if (low, high) == (0, 1):
        return "Its value and its slider's ends must be between 0% and 100%."
    if high == float("inf"):
        return "Its value and its slider's ends must be at least {low:g}."
    return (
        "Its value and its slider's ends, as the text writes them, must be between {low:g} and "
        "{high:g}."
    )

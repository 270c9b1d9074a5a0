"""The edits of a scenario that need the server, and that every page can ask for."""

from epidash.web.workspace.commands import ages, choices, pins_and_files, what_if
from epidash.web.workspace.commands.command import Command

SCENARIO_COMMANDS: tuple[Command, ...] = (
    choices.choose_model,
    choices.choose_preset,
    choices.choose_country,
    ages.use_country_ages,
    ages.switch_ages_off,
    ages.toggle_band,
    ages.paste_groups,
    what_if.add_change,
    what_if.switch_effect,
    what_if.set_series,
    pins_and_files.pin,
    pins_and_files.open_link,
    pins_and_files.load_file,
)

"""The parts of the model editor."""

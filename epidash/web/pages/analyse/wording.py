"""Wording that several views share."""


def in_sentence(label: str) -> str:
    """A label without its opening capital, unless that starts an abbreviation."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label

"""The figures that only the Analyse page draws."""

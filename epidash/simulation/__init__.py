"""From a scenario to curves and indicators."""

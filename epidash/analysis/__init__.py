"""Why a scenario behaves as it does: structure, long run and sensitivity."""

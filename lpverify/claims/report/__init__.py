"""The reports of `check` and `sweep`, drawn from their certificates."""

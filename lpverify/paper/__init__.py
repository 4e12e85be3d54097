"""The paper: its formulations, the maps between them, and its claims."""

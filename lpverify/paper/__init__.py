"""Q, U and S, and the maps between them, as the paper defines them. docs/architecture.md has a table."""

"""The paper's claims about one code or a family of codes: `check`, `sweep` and `sizes`."""

"""The paper's constructions, as maps between points of its polytopes."""

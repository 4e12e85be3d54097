"""The LP decoder of equation (2): what it decodes, how often it errs, and what it guarantees."""

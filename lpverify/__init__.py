"""Exact, replayable verification of LP decoding polytopes for codes over finite rings.

The names in `__init__.pyi` are the public API. Everything in the subpackages may change.
"""

import lazy_loader

__version__ = "0.4.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

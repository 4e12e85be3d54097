"""Have the independent checker replay a certificate."""

from lpverify.certificates.documents import Document
from lpverify.checker import main as checker
from lpverify.checker.reading import Budget, OverLimit, Rejected, parse
from lpverify.errors import LimitExceeded, ProofError
from lpverify.limits import Limits, option
from lpverify.runtime import progress

_STEPS_PER_VARIABLE = 100  # the checker's own limit is only a backstop here: the provers keep to Limits


def replayed(certificate: str, limits: Limits) -> Document:
    """What the independent checker accepts of a certificate. Raises ProofError if it rejects it."""
    steps = max(checker.DEFAULT_STEPS, limits.replay * _STEPS_PER_VARIABLE)
    budget = Budget(steps, lambda spent: progress.update(f"replaying the certificate: {spent:,} steps"))
    try:
        return checker.replay(parse(certificate.encode()), budget).result
    except Rejected as error:
        raise ProofError(f"the checker rejected the certificate: {error}") from error
    except OverLimit as error:
        size = budget.spent // _STEPS_PER_VARIABLE + 1
        raise LimitExceeded("work of the checker", size, limits.replay, option("replay")) from error

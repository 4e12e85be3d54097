"""What every public function does around its work: it refuses unknown keywords, and keeps `time_limit`."""

import functools
import inspect
from collections.abc import Callable, Collection
from typing import Any, ParamSpec, TypeVar, cast, get_args

from lpverify.errors import Interrupted, OutOfTime, UnknownArgument
from lpverify.runtime import stopping
from lpverify.runtime.arguments import seconds

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def entry_point(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Make `function` public. If it declares `time_limit`, it is stopped then, and returns what it has."""

    @functools.wraps(function)
    def public(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        _refuse_unknown(function, keywords)
        work = functools.partial(_with_own_result, function, arguments, keywords)
        if keywords.get("time_limit") is None:
            return work()
        return within(seconds(keywords["time_limit"], "time_limit"), work)

    return public


def _with_own_result(
    function: Callable[..., Result], arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> Result:
    """What another public function found on the way, such as a check within a sweep, is not our result."""
    try:
        return function(*arguments, **keywords)
    except Interrupted as interruption:
        if interruption.raised_by is not None:
            raise KeyboardInterrupt from None
        interruption.raised_by = function.__name__
        raise


def within(time_limit: float, work: Callable[[], Result]) -> Result:
    """The result of `work`, or what it has at the time limit. Raises OutOfTime if that is nothing."""
    job = stopping.Job(time_limit)
    try:
        with stopping.watched(job):
            return work()
    except KeyboardInterrupt as interruption:
        if not (job.is_out_of_time and job.was_interrupted):
            raise
        if isinstance(interruption, Interrupted):
            return cast(Result, interruption.result)
        raise OutOfTime(time_limit) from None


def _refuse_unknown(function: Callable[..., object], keywords: Collection[str]) -> None:
    known = _keywords_of(function)
    for keyword in keywords:
        if keyword not in known:
            import difflib

            [nearest] = difflib.get_close_matches(keyword, known, n=1, cutoff=0)
            raise UnknownArgument(
                f"{function.__name__}() has no argument {keyword!r}; the nearest is {nearest!r}"
            )


@functools.cache
def _keywords_of(function: Callable[..., object]) -> list[str]:
    """Those of the signature. `**options: Unpack[Options]` stands for the keys of that TypedDict."""
    known: list[str] = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            [options] = get_args(parameter.annotation)
            known.extend(options.__annotations__)
        else:
            known.append(name)
    return known

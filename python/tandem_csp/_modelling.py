"""What CPMpy and PyCSP3 share: their users write a model, and never see the command line."""

import re
from collections.abc import Mapping

from ._results import Result, Status


def pass_on_interrupt(result: Result, optimising: bool) -> None:
    """Raise Ctrl-C again, unless it only cut short the search for a better solution.

    Their solve has no way to say "interrupted", and a loop would take its answer for "no solution".
    """
    if result.interrupted and not (optimising and result.status is Status.SATISFIABLE):
        raise KeyboardInterrupt


def in_keywords(message: str, keywords: Mapping[str, str]) -> str:
    """Speak of keywords where the program speaks of flags. `keywords` has those that are not named like their flag."""

    def keyword(flag: str) -> str:
        return keywords.get(flag, flag.replace("-", "_"))

    if clash := re.search(r"none of the others can be; \[(.*)\] were all set", message):
        return " and ".join(map(keyword, clash[1].split())) + " do not go together"
    message = re.sub(r"; see 'tandem \w+ --help'", "", message).replace("unknown flag:", "unknown keyword")
    message = re.sub(r'invalid argument (".*") for "(--[\w-]+)" flag(: strconv\..*)?', r"\2 cannot be \1", message)
    return re.sub(r"(?<![\w-])--([a-z][\w-]*)", lambda flag: keyword(flag[1]), message)

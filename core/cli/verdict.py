"""The verdict, as the commands print it."""

from ..job.job import Job
from ..study.result import Result
from ..study.verdict.goal_table import goal_words, worst_case
from ..study.verdict.plain_words import mass_words


def print_verdict(job: Job, result: Result) -> None:
    """A tile has a case for each direction, of which only the worst is of interest."""
    weighed = mass_words(result)
    if result.plain_wins:
        print("\n  ".join(weighed))
    for case in [worst_case(result)] if job.tile and result.verdict else range(len(result.verdict)):
        headline, *reasons = result.verdict[case].splitlines()
        print(f"{result.cases[case]}: {headline}" if result.cases[case] else headline)
        for line in (*reasons, *(f"Note: {each}" for each in result.caveats[case].splitlines())):
            print(f"  {line}")
    if weighed and not result.plain_wins:
        print("\n  ".join(weighed))
    for first, *others in goal_words(job, result):
        print("\n  ".join([first, *others]))

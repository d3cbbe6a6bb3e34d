"""What an example comment can say of a difference."""

from grammar_core.comparison.results import Difference, DifferenceKind
from grammar_core.project.example_comments import fits_comment


def claims_for(difference: Difference) -> dict[str, bool]:
    """The claims that a comment can make about a difference's sentence, and whether the new version passes each."""
    if difference.alone or not (
        difference.text is None or (difference.is_whole_text and fits_comment(difference.text))
    ):
        return {}
    if difference.unread:  # a comment counts an input that is not read to its end as rejected
        return {"rejects": True} if difference.kind is DifferenceKind.LOST else {}
    if difference.kind is DifferenceKind.REGROUPED:
        return {"accepts": True}
    is_accepted = difference.kind is DifferenceKind.GAINED
    return {"accepts": is_accepted, "rejects": not is_accepted}

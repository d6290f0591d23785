from eustime_fst.events.clauses import Clauses
from eustime_fst.events.mentions import Mention
from eustime_fst.model import Timex

def share_anchors(sentence: Clauses, previous: Mention | None, dateline: Timex | None) -> None:
    """Hand each time on to its event's partners.

    `previous` is the verb whose time the sentence keeps, and `dateline` a date that opens a story.
    """

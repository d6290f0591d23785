from eustime_fst.events.clauses import Clauses

def judge(sentence: Clauses) -> None:
    """Add the sentence's SLINKs and ALINKs to its bonds, and give every mention its factuality."""

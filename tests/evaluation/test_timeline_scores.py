from stories import report

from eustime_fst.evaluation.scores import Scores
from eustime_fst.evaluation.timeline_scores import score_timeline


def test_dates_subjects_and_order_are_counted():
    rest = "zen, [joan|when=2019] zen, [hil|when=2030-01-02T10:00] zen eta [ahaztu|] zen."
    doc, scores, noted = report("Ane Agirre", "jaio", "2020", rest=rest), Scores(), []
    labels = [("2020", ["Ane Agirre"]), ("2021", ["Ane Agirre"]), ("2030-01-02", None), (None, None)]
    verbs = [
        {"start": event.start, "end": event.end, "when": when, "who": who}
        for event, (when, who) in zip(doc.events, labels, strict=True)
    ]
    score_timeline(
        verbs, doc, lambda name, *counts: scores.tallies[name].count(*counts), lambda *n: noted.append(n[:3])
    )
    assert {name: (t.gold, t.found, t.recalled) for name, t in scores.tallies.items()} == {
        "timeline.when": (3, 3, 2),
        "timeline.who": (2, 1, 1),
        "timeline.order": (3, 3, 2),
    }
    assert noted == [("timeline.when", "2021", "2019"), ("timeline.who", "Ane Agirre", None)]

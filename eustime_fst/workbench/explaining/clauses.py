"""A text's clauses: how they nest, and when and by whom each one's verb is done."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from eustime_fst.events.mentions import Mention
from eustime_fst.model import Document
from eustime_fst.pipeline import Pipeline


def clause_rows(pipeline: Pipeline, document: Document) -> Iterator[Sequence[str]]:
    """A row for each verb that heads a clause."""
    batch, mentions = pipeline.engine.batch([document]), dict[int, Mention]()
    (doc,) = pipeline.annotate_batch(batch, [document], ("mwus", "timex", "signals", "entities", "events"))
    pipeline.events.annotate(batch, [doc], mentions)
    names = {entity.id: entity.name for entity in doc.entities}
    for event, mention in zip(doc.events, mentions.values(), strict=True):
        if mention.clause != "NONE":
            governor = f" under {batch.form(mention.governor.token)}" if mention.governor else ""
            when = f"when {event.when} ({event.whenBasis})" if event.when else ""
            yield event.text, mention.clause + governor, when, f"who {names[event.who]}" if event.who else ""

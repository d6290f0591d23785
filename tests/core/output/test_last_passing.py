"""Writers that free a batch's results as they go, and hand on their bytes in pieces."""

import json

import pytest

import eustime_fst
from eustime_fst.core.output.batch_docs import expendable
from eustime_fst.formats.jsonl import Writer
from eustime_fst.model import Document

TEXT = 'Ane Agirre atzo iritsi zen, eta "kaixo" esan zuen. '
DOCUMENTS = [Document(TEXT * (number % 40), number, "2024-03-13") for number in range(45)]


@pytest.fixture(scope="module")
def pipeline():
    return eustime_fst.load(layers="all")


def test_a_batch_is_used_up_only_if_it_is_expendable(pipeline):
    writer, docs = Writer(pipeline.layers), pipeline.annotate_in_place(DOCUMENTS)
    data = writer.documents(docs, [])
    assert len(data) > 1 << 18
    assert list(map(json.loads, data.splitlines())) == [
        json.loads(json.dumps(doc.to_dict())) for doc in pipeline.pipe(DOCUMENTS)
    ]
    assert writer.documents(expendable(docs), []) == data
    assert len(docs) == 0

"""No input ends the process with a signal. Each case runs in a process of its own, so that a crash is a failure."""

import subprocess
import sys
import textwrap

import pytest

import eustime_fst
from eustime_fst import Document, InputError


def run(code):
    done = subprocess.run(
        [sys.executable, "-X", "faulthandler", "-c", "import eustime_fst\n" + textwrap.dedent(code)],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_a_given_token_may_hold_nothing_but_spaces_hyphens_and_line_ends():
    assert run(r"""
        from itertools import product
        pipeline, tagged = eustime_fst.load(layers="all"), 0
        for parts in product(["", " ", "\n", "\r\n", "\xad", "-", "\u2028", "\u200d", "\x0c"], repeat=4):
            if token := "".join(parts):
                spans = [(0, 4), (4, 4 + len(token))]
                (doc,) = pipeline.pipe([eustime_fst.Document("Gaur" + token, sentences=[spans])])
                assert [t.text for t in doc.tokens] == ["Gaur", token] and doc.tokens[1].lemma
                tagged += len(doc.timex)
        print(tagged)
    """) == [str(9**4 - 1)]


@pytest.mark.parametrize("to", ["jsonl", "conllu", "naf", "cg", "html"])
def test_the_readers_that_keep_their_tokens_take_such_a_token(to, eustime, tmp_path):
    row = "{}\t{}" + "\t_" * 8 + "\n"
    (tmp_path / "a.conllu").write_text(row.format(1, "Gaur") + row.format(2, "-\u2028-"), "utf-8")
    (tmp_path / "b.naf").write_text("<NAF><text><wf>Gaur</wf><wf>\xad\n\n\xad</wf></text></NAF>", "utf-8")
    done = eustime("tag", tmp_path, "--layers", "all", "--to", to)
    assert (done.returncode, done.stderr) == (0, "") and done.stdout.count("Gaur") >= 2


def test_given_sentences_may_be_any_iterables_or_empty(pipeline):
    sentences = iter([iter([]), iter([(0, 4)]), [], ((5, 10),)])
    (doc,) = pipeline.pipe([Document("Gaur dator", sentences=sentences)])
    assert [(token.text, token.sentence) for token in doc.tokens] == [("Gaur", 0), ("dator", 1)]


@pytest.mark.parametrize("padding", [0, 400_000])
@pytest.mark.parametrize("span", [(2, 6), (5, 5), (5, 10**7), (-1, 2)])
def test_a_token_that_does_not_fit_is_refused_with_its_place(pipeline, span, padding):
    docs = pipeline.pipe(["Bai.", Document("Gaur dator" + " " * padding, sentences=[[(0, 4)], [span]])])
    assert next(docs).text == "Bai."
    with pytest.raises(InputError, match=f"sentence 2: the token at {span[0]}:{span[1]}") as caught:
        next(docs)
    assert isinstance(caught.value, ValueError)


#: Words with the longest paths through each net, and sentences with the longest matches and chains of events.
WORK = r"""
    def work(pipeline):
        words = ["mendietatikan", "a" * 128, "a" * 10**5, "1" * 128, "-".join(["etxe"] * 25), "h" * 60 + "etxe"]
        for count in range(1, 64, 4):
            words += [stem + "ko" * count + end for stem in ("etxe", "Qwxe", "etxxe") for end in ("a", "tikan")]
        found = [r.analysis for word in words for layer in (None, "variant") for r in pipeline.analyze(word, layer)]
        found += [form for analysis in found for form in pipeline.generate(analysis)]
        for phrase in ("bi ", "Miren ", "1, ", "egitea erabakitzea ", "hartu eta ", "esan duela ", "egin nahi "):
            text = phrase * 3000
            spans = [word.span() for word in re.finditer(r"\S+", text)]
            for doc in pipeline.pipe([text, eustime_fst.Document(text, sentences=[spans])]):
                found.append(doc.to_dict())
        return found
"""


def test_a_thread_with_a_small_stack_gives_the_same_results():
    """128 KB is musl's default. Half of it shows that the core leaves its caller room."""
    assert run(f"""
    import re, threading
    {WORK}
    results = []
    for size, pipeline in ((128, None), (64, eustime_fst.load(layers="all"))):
        threading.stack_size(size << 10)
        thread = threading.Thread(target=lambda: results.append(work(pipeline or eustime_fst.load(layers="all"))))
        thread.start()
        thread.join()
    print(results == [work(eustime_fst.load(layers="all"))] * 2, results[0][0])
    """) == ["True", eustime_fst.load().analyze("mendietatikan")[0].analysis]

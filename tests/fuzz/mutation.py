"""The material of the fuzz targets, and the ways to damage it."""

SAMPLE = "2 etxetik 3 hiri zuhaitz: Uritik, zuaitzetik łódźko gizona!"
PIECES = [
    *".,:;-/%@#'\"()[]?!_+ \t\r\n\0",
    *"\xad\xa0\u0301\u2010\u2019\u2026\u200b\u2029\ufb01\ud800\U0001f600\U000f0001",
    *"1993 18:43 XX III eko ean www. https:// a@b etab. K.a. J. ... -\n etxe Bilbo EHU ren ñ İ ß".split(" "),
    *"atzo bihar martxoaren 13an egin du ez zuen behar lan arte baino lehen bi ordu eta erdi".split(),
    *" " * 30,
    "a" * 130,
    "9" * 40,
]
SYNTAX = [
    *"[]<>(){}|*+?!@$%#:;=`\"'\\\t\n -._0",
    "\n  ",
    "->",
    "rule ",
    "LEXICON ",
    "@R.",
    "$^rewrite(",
    "\xff",
    "any ",
]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 2, 8))):
        at = rng.randrange(len(data) + 1)
        how = rng.random()
        if how < 0.05:
            del data[at:]
        elif how < 0.1:
            data[at:at] = rng.randbytes(rng.choice((1, 4, 16)))
        elif at < len(data):
            data[at] = rng.choice((0, 1, 2, 3, 0x7F, 0x80, 0xFF, (data[at] + 1) % 256, rng.randrange(256)))
    return bytes(data)


def some_text(rng, most=40):
    return "".join(rng.choices(PIECES, k=rng.randrange(most)))


def mistyped(source, rng, insertions=SYNTAX):
    at = rng.randrange(len(source) + 1)
    return source[:at] + rng.choice(("", rng.choice(insertions))) + source[at + rng.choice((0, 1, 1, 5)) :]

"""A small grammar that stands alone, for tests of the compiler and the core."""

from eustime_fst.grammar.compiler.regex import RegexCompiler
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import Store
from eustime_fst.pipeline.engine import Engine

FILES = {
    "fst/tags/tags.tsv": """\
tag\tgroup\tclears\trole
N\tcategory
MARK\tcategory\t-\tunknown-mark
ODD\tcategory\t-\tunknown-word address
ABL\tcase
GEL\tcase
ABS\tcase
ANIM
""",
    "fst/ud/ud.tsv": "when\tset\nN\tupos=NOUN\nMARK\tupos=PUNCT\nABL\tCase=Abl\nGEL\tCase=Loc\n",
    "lexicon/flags.tsv": "flag\tmeaning\nanim\tanimate\n",
    "lexicon/stems/nouns.tsv": """\
lemma\tcategory\tparadigm\tflags
etxe\tN
gizon\tN\t\tanim
zuhaitz\tN\tplain
hiri\tN
""",
    "lexicon/variants/nouns.tsv": "variant\tlemma\tcategory\nuri\thiri\tN\n",
    "lexicon/classes/places.tsv": "lemma\tclass\tvalue\netxe\tplace\t1\nhiri\tplace\t2\n",
    "fst/morphotactics/paradigms.tsv": """\
category\tparadigm\tshape\tending\tupper\tlower\tlexicon\tnext\tguess
N\tplain\t?+\t-\t+N\t-\tNouns\tCase\tStem
""",
    "fst/morphotactics/nouns.lexc": """\
Multichar_Symbols +N %{E%} @D.anim@
Definitions
Digit = %0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 ;
LEXICON Root
Nouns ;
< Digit+ "@N.anim.yes@" >+N  # "a number" ;

LEXICON Case
# ;
@R.anim@+ANIM+ABS:+a  # ;
@D.anim@+ABL:+{E}tik  # ;
@D.anim@+GEL:+{E}ko   Case ;   ! cases stack
!> yes etxe+N+ABL -> etxetik
""",
    "fst/guesser/root.lexc": "LEXICON GuessRoot\nNouns ;\n",
    "fst/variants/errors.rules": "rule dropped-h\n  h -> 0 / _ [aeiou]  cost 10\n  yes zuhaitz -> zuaitz\n",
    "fst/phonology/rules.rules": """\
symbols {E}
define Consonant b|c|d|f|g|h|j|k|l|m|n|p|q|r|s|t|v|w|x|y|z
define Stem [Consonant | a|e|i|o|u | "@OTHER@"]^>1

rule epenthetic-e
  "{E}" -> e || Consonant %+ _
  yes zuhaitz+{E}tik -> zuhaitzetik
  no  etxe+{E}tik -> etxeetik

rule no-e
  "{E}" -> 0
  yes etxe+{E}tik -> etxetik
""",
    "fst/cascade/10-places.rules": """\
level places
rule counted-place
  match count=[1..99]? place=[any @place] [`?* z`]*
  not-before ["!"]
  chunk place
  yes [2 etxe] ditu

level routes
rule route
  match from=<place [ABL]> (to=<place>)+
  after :start | [:mark]
  yes [etxetik hiri]
""",
    "fst/units/schemes.rules": """\
define Filler [:number]|[:mark]
scheme pair
  unit nominal N
  sure 1 2[N] !["!"]
  ambiguous 2[ABL] $Filler{0,2} 1[]
""",
    "fst/units/chunks.tsv": "chunk\tkind\nroute\tname\n",
    "lexicon/units/pairs.tsv": "unit\tscheme\twords\nhiri zuhaitz\tpair\n* etxe\tpair\t[any N] etxe\n",
}


def write(folder, changes=None):
    changes = changes or {}
    if "fst/cascade/10-places.rules" in changes:  # the rule that makes routes is gone
        changes = {"fst/units/chunks.tsv": "chunk\tkind\n"} | changes
    for name, text in (FILES | changes).items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return Grammar(shipped=folder)


#: Shared, so that pyfoma compiles each expression once for all the tests.
EXPRESSIONS = RegexCompiler()


def store(folder, changes=None):
    result = Store(write(folder, changes), folder / "build", report=lambda message: None)
    result._expressions = EXPRESSIONS
    return result


def engine(folder, changes=None, lexicon=None):
    return Engine(store(folder, changes), lexicon)

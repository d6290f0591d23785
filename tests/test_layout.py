"""Imports point one way. Python and Cython count alike, and so do imports in functions and for typing."""

import graphlib
import re
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "eustime_fst"
#: What the build adds.
DATA = PACKAGE / "_data"
#: From the top. A module may import from its own part and from the rows below, but not from its row's others.
LAYERS = [
    "__init__ __main__",
    "_old_pickles cli",
    "workbench evaluation benchmark integrations",
    "corpus",
    "formats",
    "pipeline timelines",
    "events",
    "entities timex",
    "tagger",
    "grammar",
    "core.output",
    "core.patterns",
    "core.tagger",
    "core.text",
    "core.analyser",
    "decoding settings",
    "model",
    "core.fst",
    "core.base",
    "core",
    "errors",
]
ROWS = {part: number for number, row in enumerate(LAYERS) for part in row.split()}
IMPORT = re.compile(r"^ *(?:from ([\w.]+) c?import (\([^)]*\)|.*)|c?import (.*))", re.MULTILINE)


def sources():
    """Each module's text: that of its .py, or of its .pyx, .pxd and .pyi together."""
    texts = {}
    for path in sorted(PACKAGE.rglob("*")):
        if path.suffix in (".py", ".pyx", ".pxd", ".pyi") and DATA not in path.parents:
            name = ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__")
            texts[name] = texts.get(name, "") + path.read_text("utf-8")
    return texts


def imports(text, modules):
    """The full names of what a text imports."""
    for package, names, plain in IMPORT.findall(text):
        for name in re.findall(r"([\w.]+)(?: as \w+)?", re.sub("#.*", "", names or plain)):
            full = f"{package}.{name}" if package else name
            yield full if not package or full.removeprefix("eustime_fst.") in modules else package


def graph(texts):
    found = {name: set(imports(text, texts)) for name, text in texts.items()}
    assert not [name for names in found.values() for name in names if name.startswith(".")], (
        "write it in full"
    )
    return {
        module: {
            name.partition(".")[2] or "__init__" for name in names if name.split(".")[0] == "eustime_fst"
        }
        for module, names in found.items()
    }


def part_of(module):
    return max((part for part in ROWS if f"{module}.".startswith(f"{part}.")), key=len)


def upward_imports(texts):
    pairs = [(module, other) for module, others in graph(texts).items() for other in sorted(others)]
    return [
        f"{module} -> {other}"
        for module, other in pairs
        if part_of(module) != part_of(other) and ROWS[part_of(other)] <= ROWS[part_of(module)]
    ]


def test_imports_point_down():
    assert upward_imports(sources()) == []


def test_the_check_sees_every_kind_of_import():
    added = (
        "from eustime_fst.core.text.batch cimport (\n    Batch,\n)\n"
        "def late():\n    from eustime_fst import model, load\n"
        "cimport eustime_fst.events.mentions as mentions\n"
    )
    found = upward_imports(sources() | {"core.fst.net": added})
    assert [line.partition(" -> ")[2] for line in found] == [
        "__init__",
        "core.text.batch",
        "events.mentions",
        "model",
    ]


def test_no_modules_import_each_other_in_a_circle():
    edges = {module: others - {module} for module, others in graph(sources()).items()}
    assert len(list(graphlib.TopologicalSorter(edges).static_order())) == len(edges)


def test_only_the_compiler_imports_pyfoma():
    texts = sources()
    users = [name for name in texts if any(full.startswith("pyfoma") for full in imports(texts[name], texts))]
    assert users == ["grammar.compiler.toolkit"]
    users = [name for name, others in graph(texts).items() if users[0] in others]
    assert users and all(name.startswith("grammar.compiler.") for name in users)


def test_only_the_base_asks_for_the_platform():
    asks = re.compile(
        r"sys\.platform|os\.name|os\.(sched_|posix_|sysconf|replace)|mmap\(|signal\.SIG|__builtin_"
    )
    assert [
        name for name, text in sources().items() if asks.search(text) and part_of(name) != "core.base"
    ] == []


def test_each_folder_is_small_and_says_what_it_is_for():
    for path in set(PACKAGE.rglob("__init__.py")) - set(DATA.rglob("__init__.py")):
        modules = {file.name.split(".")[0] for file in path.parent.glob("*.p*") if file.is_file()}
        assert len(modules) <= (8 if path.parent == PACKAGE else 22), path.parent
        assert re.match(r'""".*\n\n[^"]*\bimport', path.read_text("utf-8")), path

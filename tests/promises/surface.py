"""What a program can depend on, as one fact a line. Run with a release, it prints that release's facts.

python tests/promises/surface.py > tests/promises/released/COMMIT.txt
"""

import csv
import inspect
import io
import json
import re
import subprocess
import sys
import tempfile
from importlib import import_module, metadata
from pathlib import Path

import click
from lxml import etree

import eustime_fst

LAYERS = "tokens,mwus,timex,signals,events,links"
#: It gives every optional field, every kind of link and a variant.
TEXT = (
    "Ostirala arte lan egingo dut. Duela bi urte inguru etxetikan irten zela esan zuen Miren Agirrek. "
    "Egunero dator, eta astean bi aldiz jaten hasi da. 2015eko otsailaren 29an jaio zen."
)
GIVEN = ("--dct", "2024-03-13", "--text", TEXT)


def eustime(*arguments, cwd=None):
    command = [sys.executable, "-m", "eustime_fst", *map(str, arguments)]
    return subprocess.run(command, input=b"", capture_output=True, cwd=cwd, check=True).stdout


def signature(name, function):
    """A later release may add parameters, but only optional ones, and none before these."""
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    yield f"{name} requires ({', '.join(p.name for p in parameters if p.default is p.empty)})"
    for place, parameter in enumerate(parameters, 1):
        where = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"at {place}"
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"{name} takes {parameter.name} {where}{default}"


def python():
    for name in eustime_fst.__all__:
        value = getattr(eustime_fst, name)
        yield from signature(name, value)
        if not inspect.isclass(value):
            continue
        yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-1])
        for member in dir(value):
            if member in ("__call__", "_repr_html_") or (member[0] != "_" and not hasattr(Exception, member)):
                yield f"{name} has {member}"
                if inspect.isfunction(method := getattr(value, member)):
                    yield from signature(f"{name}.{member}", method)
    yield from (f"EustimeError has {name}" for name in vars(eustime_fst.EustimeError("cause")))
    pipeline = eustime_fst.load(layers=LAYERS)
    yield from (f"Pipeline has {name}" for name in vars(pipeline) if name[0] != "_")
    yield from signature("Pipeline.timex.explain", pipeline.timex.explain)
    yield from keys("Doc.to_dict", pipeline(TEXT, "2024-03-13").to_dict())
    yield from keys("Reading.to_dict", pipeline.analyze("etxetikan")[0].to_dict())
    yield f"load gives the layers {eustime_fst.load().layers}"


def grammar_files():
    """The names under which a user's file replaces a shipped one."""
    grammar = eustime_fst.load().grammar
    names = grammar.names("*")
    former = getattr(inspect.getmodule(grammar), "SUCCESSORS", {})
    return names + [name for name, successors in former.items() if set(successors) <= set(names)]


def package():
    distribution = metadata.distribution("eustime-fst")
    yield from (f"extra {name}" for name in distribution.metadata.get_all("Provides-Extra"))
    yield from (f"entry point {point.group} {point.name}" for point in distribution.entry_points)
    yield from (f"grammar file {name}" for name in grammar_files())


def commands(command=None, name="eustime"):
    command = command or metadata.entry_points(group="console_scripts")["eustime"].load().__globals__[name]
    required = [p.opts[-1] for p in command.params if p.required and isinstance(p, click.Option)]
    yield f"{name} requires ({', '.join(required)})"
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    for place, argument in enumerate(arguments, 1):
        yield f"{name} takes {'many arguments' if argument.nargs < 0 else 'an argument'} at {place}"
        yield from [f"{name} can do without argument {place}"] * (not argument.required)
    for option in command.params:
        for flag in () if option in arguments else (*option.opts, *option.secondary_opts):
            yield f"{name} {flag} takes {'nothing' if option.is_flag else 'a value'}"
            yield from [f"{name} {flag} may be repeated"] * option.multiple
            yield from (f"{name} {flag} {choice}" for choice in getattr(option.type, "choices", ()))
            if isinstance(option.default, str | int) and not option.is_flag:
                yield f"{name} {flag} is {option.default} by default"
    if isinstance(command, click.Group):
        context = click.Context(command)
        for each in command.list_commands(context):
            yield from commands(command.get_command(context, each), f"{name} {each}")


def keys(name, value, path=""):
    if isinstance(value, dict) and not path.endswith("feats"):
        for key, part in value.items():
            if part is not None:
                yield f"{name} has {path}.{key}: {type(part).__name__}"
            yield from keys(name, part, f"{path}.{key}")
    elif isinstance(value, list):
        for part in value:
            yield from keys(name, part, path)


def records(name, output):
    for line in output.splitlines():
        yield from keys(name, json.loads(line))


def columns(name, names):
    """A later release may add columns, but only after these."""
    return (f"{name} has column {place} {column}" for place, column in enumerate(names, 1))


def header(name, output, separator="\t"):
    return columns(name, next(csv.reader(io.StringIO(output.decode()), delimiter=separator)))


def elements(name, output):
    for element in etree.fromstring(output).iter(etree.Element):
        path = "/".join(each.tag for each in [element, *element.iterancestors()][::-1])
        yield from (f"{name} has {path}{part}" for part in ("", *(f"@{key}" for key in element.attrib)))


def outputs():
    def tag(to, layers=LAYERS):
        return eustime("tag", *GIVEN, "--layers", layers, "--to", to)

    yield from records("tag jsonl", tag("jsonl"))
    yield from header("tag csv", tag("csv"), ",")
    yield from header("tag csv by default", eustime("tag", *GIVEN, "--to", "csv"), ",")
    yield from elements("tag timeml", tag("timeml"))
    yield from elements("tag naf", tag("naf"))
    conllu = tag("conllu").decode()
    yield from (f"tag conllu has # {key}" for key in re.findall(r"^# (.*?) =", conllu, re.MULTILINE))
    misc = "|".join(line.split("\t")[9] for line in conllu.splitlines() if line[:1].isdigit())
    yield from (f"tag conllu has MISC {key}" for key in re.findall(r"(\w+)=", misc))
    yield from (f"tag cg has {mark}" for mark in re.findall(r"(?<!\")<[\w:]+>", tag("cg").decode()))
    yield from records("timeline jsonl", eustime("timeline", *GIVEN, "--to", "jsonl"))
    yield from header("timeline tsv", eustime("timeline", *GIVEN, "--to", "tsv"))
    yield from records("analyze jsonl", eustime("analyze", "--to", "jsonl", "etxetikan"))
    lookup = eustime("analyze", "--to", "lookup", "--layer", "standard", "etxetik", "qx")
    yield f"analyze lookup gives {lookup}"
    yield f"generate gives {eustime('generate', 'etxe+IZE+ARR+NUMS+MUGM+ABL', 'qx')}"
    yield f"grep gives {eustime('grep', 'etxe', '--text', 'Gure etxea da.')}"
    yield f"grep --count gives {eustime('grep', '--count', 'etxe', '--text', 'Gure etxea da.')}"
    yield from header("paradigm tsv", eustime("paradigm", "--to", "tsv", "etxe", "ABL"))
    for action in ("missing", "suggest"):
        yield from header(f"lexicon {action}", eustime("lexicon", action, "--text", "Gure zirbolotik dator."))
    with tempfile.TemporaryDirectory() as folder:
        gold = {"text": "Bihar dator.", "timex": [{"start": 0, "end": 5, "type": "DATE", "value": "1999"}]}
        Path(folder, "gold.jsonl").write_text(json.dumps(gold))
        scores = eustime("eval", "--to", "jsonl", "--errors", "gold.jsonl", cwd=folder)
        yield from records("eval jsonl", scores)
        yield from (f"eval measures {json.loads(line)['measure']}" for line in scores.splitlines())
        eustime("tag", "gold.jsonl", "-o", "shards/", cwd=folder)
        yield from (f"tag writes {path.name}" for path in Path(folder, "shards").iterdir())
        yield from keys("the manifest", json.loads(Path(folder, "shards", "_manifest.json").read_text()))


def parquet():
    table = import_module("pyarrow.parquet").read_table(
        io.BytesIO(eustime("tag", *GIVEN, "--layers", LAYERS, "--to", "parquet"))
    )
    return columns("tag parquet", (f"{field.name}: {field.type}" for field in table.schema))


def dask():
    module = import_module("eustime_fst.integrations.dask")
    yield from signature("tag_bag", module.tag_bag)
    yield from signature("tag_frame", module.tag_frame)
    frame = import_module("dask.dataframe").from_dict({"text": [TEXT]}, npartitions=1)
    types = module.tag_frame(frame, eustime_fst.load(layers=LAYERS)).compute(scheduler="sync").dtypes
    yield from columns("tag_frame", (f"{name}: {kind}" for name, kind in types.items()))


def spacy():
    nlp = import_module("spacy").blank("eu")
    factory = nlp.get_factory_meta("eustime")
    yield from (f"the config has {name} = {value}" for name, value in factory.default_config.items())
    yield from (f"it assigns {name}" for name in factory.assigns)
    nlp.add_pipe("eustime")
    doc = nlp(TEXT)
    yield from (f"doc.spans has {name}" for name in doc.spans)
    yield from (f"doc._ has {name}" for name in doc._._extensions)
    yield from (f"span._ has {name}" for name in doc[:1]._._extensions)


#: Each part, and the library that it needs.
PARTS = {
    python: None,
    package: None,
    commands: None,
    outputs: None,
    parquet: "pyarrow",
    dask: "dask.dataframe",
    spacy: "spacy",
}


def facts(part):
    return {f"{part.__name__}: {fact}" for fact in part()}


if __name__ == "__main__":
    print("\n".join(fact for part in PARTS for fact in sorted(facts(part))))

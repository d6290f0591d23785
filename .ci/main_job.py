"""Runs the README's job, and compiles a sound rule, with the `eustime` that this Python has installed."""

import os
import subprocess
import sysconfig
import tempfile
from pathlib import Path

SCRIPTS = sysconfig.get_path("scripts")
SENTENCE = "Atzo goizean iritsi zen, eta datorren ostiralera arte geratuko da."

with tempfile.TemporaryDirectory() as scratch:
    cache = Path(scratch, "cache")

    def eustime(*arguments: str) -> str:
        # No compiler is on this path.
        environment = os.environ | {"PATH": SCRIPTS, "PYTHONPATH": "", "EUSTIME_CACHE": str(cache)}
        command = [Path(SCRIPTS, "eustime"), *arguments]
        return subprocess.check_output(command, cwd=scratch, env=environment, encoding="utf-8")

    tagged = eustime("tag", "--dct", "2024-03-13", "--to", "timeml", "--text", SENTENCE)
    for wanted in ('value="2024-03-12TMO"', 'value="2024-03-15"', ">arte</SIGNAL>"):
        assert wanted in tagged, tagged
    assert not cache.exists(), "the package's own nets did not serve"

    Path(scratch, "words.lexc").write_bytes(b"LEXICON Root\nkaNpo # ;\n")
    Path(scratch, "sounds.xfst").write_bytes(b"regex N -> m || _ p ;\n")
    eustime("build", "words.lexc", "sounds.xfst", "-o", "own.net")
    assert eustime("analyze", "--net", "own.net", "--to", "lookup", "kampo").split() == ["kampo", "kaNpo"]
print("the main job ran")

import ast
import json
import os
import subprocess
import sys
from itertools import combinations

import pytest
from pythons import ROOT, pythons

from wsnlab.core.fingerprint import canonical, digest

# Its f-strings, its empty fields and its letter of Unicode 15 are printed differently by 3.11, 3.12 and 3.13.
SOURCE = """
class Field(Base):
    def text(self, x, *rest, width=3, **more):
        return f"{x['a']!r:>{width}} " "and" f" {x:.3f}{x=}{''}", u"\\U0001f6dc", [*rest], {**more, 1: None}, x[::2]
"""
ALL_OF_WSNLAB = """
import ast, json, pathlib
from wsnlab.core.fingerprint import canonical, digest
paths = sorted(pathlib.Path().rglob("*.py"))
print(json.dumps({path.as_posix(): digest(canonical(ast.parse(path.read_bytes()))) for path in paths}))
"""


def test_a_digest_of_code_is_the_same_on_every_python():
    """If this value must change, raise DIGESTS in studies/codes.py."""
    assert digest(canonical(ast.parse(SOURCE))) == "50b3ea6b6ad4043a"


def test_other_pythons_digest_all_of_wsnlab_alike():
    def digests(python):
        options = {"cwd": ROOT / "src", "env": os.environ | {"PYTHONPATH": ""}}
        return json.loads(subprocess.check_output([python, "-B", "-c", ALL_OF_WSNLAB], **options))

    others = [python for minor, python in pythons().items() if minor != sys.version_info.minor]
    if not others:
        pytest.skip("there is no other Python here")
    ours = digests(sys.executable)
    for python in others:
        assert digests(python) == ours


def test_code_that_differs_has_other_text():
    sources = ["x = 1", "x = 1.0", "x = '1'", "x = b'1'", "x = True", "x = None", "x = ...", "x = 0", "x = False"]
    sources += [
        "f(a, b)",
        "f(a)(b)",
        "f((a, b))",
        "f(a=b)",
        "f(*a)",
        "f(**a)",
        "x[a:]",
        "x[:a]",
        "x[::a]",
        "del x",
        "x",
    ]
    sources += ["f'{a}b'", "f'b{a}'", "f'{a!r}b'", "f'{a:b}'", "'{a}b'", "from . import a", "from .. import a"]
    sources += ["if a:\n b\nelse:\n c", "if a:\n b\n c", "if a:\n b\nc", "lambda *, a, b=1: 0", "lambda *, a=1, b: 0"]
    sources += [f"match a:\n case {value}: b" for value in (None, True, False, 0)]
    for first, second in combinations(sources, 2):
        assert canonical(ast.parse(first)) != canonical(ast.parse(second)), (first, second)

"""List the public interface of the wsnlab that is imported. At each release, store the list with

    python tests/formats/interface.py tests/formats/interfaces/COMMIT.txt

A line with no indent begins a section. In a module's section, each line is a name with its signature. In the other
sections, each line is something that users type, or the default value of such a thing.
"""

import ast
import enum
import importlib
import inspect
import sys
from contextlib import suppress
from pathlib import Path

import typer.main

import wsnlab
from wsnlab.algorithms.registry import algorithm
from wsnlab.cli.main import app
from wsnlab.problems.registry import problem_kinds
from wsnlab.studies.schema import Config, StudyFile

PACKAGE = Path(wsnlab.__file__).parent
EXEMPT = "wsnlab.jobs"  # undocumented machinery
SPECIAL_METHODS = {"__call__", "__contains__", "__enter__", "__getitem__", "__iter__", "__len__"}


class Source(str):
    """Text that a signature shows without quotes."""

    def __repr__(self):
        return str(self)


def as_source(value):
    """Return a default value as an expression that is the same on every machine and in every version of Python."""
    if isinstance(value, enum.Enum):
        return as_source(value.value)
    if value is None or isinstance(value, str | bytes | int | float):
        return Source(repr(value))
    if isinstance(value, list | tuple):
        return Source([as_source(each) for each in value])
    if isinstance(value, set | frozenset):
        return Source(sorted(as_source(each) for each in value))
    if isinstance(value, dict):
        return Source({as_source(key): as_source(each) for key, each in value.items()})
    if isinstance(value, Path):
        return as_source(value.as_posix())
    return Source("OBJECT")


def signature_of(value):
    """Return the signature of a function or class, with its defaults as source, or None for anything else."""
    if isinstance(value, enum.EnumMeta) or getattr(value, "_is_protocol", False):
        return None  # Python makes their signatures, differently in each version
    if not callable(value) or not (inspect.isclass(value) or inspect.isroutine(inspect.unwrap(value))):
        return None
    try:
        parameters = list(inspect.signature(value).parameters.values())
    except ValueError:
        return None
    if type(getattr(value, "living", value)).__name__ == "Equation":
        parameters.append(inspect.Parameter("out", inspect.Parameter.POSITIONAL_OR_KEYWORD, default=None))
    plain = []
    for each in parameters:
        default = each.empty if each.default is each.empty else as_source(each.default)
        plain.append(inspect.Parameter(each.name, each.kind, default=default))
    return inspect.Signature(plain)


def public_names(module):
    """Return the names that a module defines, or exports on purpose."""
    names = list(getattr(module, "__all__", []))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names += [each.id for each in ast.walk(node) if isinstance(each, ast.Name) and is_assigned(each)]
        elif isinstance(node, ast.ImportFrom):
            names += [each.name for each in node.names if each.asname == each.name]
    return sorted({name for name in names if not name.startswith("_") and hasattr(module, name)})


def is_assigned(node):
    return isinstance(node.ctx, ast.Store)


def members(cls):
    """Return the public methods and fields that a class has from wsnlab, with those that its methods set on self."""
    names = set()
    for base in (each for each in cls.__mro__ if each.__module__.startswith("wsnlab")):
        names |= {*vars(base), *inspect.get_annotations(base)}
        with suppress(OSError):  # a class that a function made has no source
            attributes = [each for each in ast.walk(ast.parse(inspect.getsource(base))) if type(each) is ast.Attribute]
            names |= {each.attr for each in attributes if is_assigned(each) and ast.unparse(each.value) == "self"}
    return sorted(name for name in names - {"model_config"} if not name.startswith("_") or name in SPECIAL_METHODS)


def module_lines(module):
    for name in public_names(module):
        value = getattr(module, name)
        yield f"{name}{signature_of(value) or ''}"
        if inspect.isclass(value) and value.__module__ == module.__name__:
            for member in members(value):
                yield f"{name}.{member}{signature_of(getattr(value, member, None)) or ''}"


def python_sections():
    sections = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
        if "._" not in name and not name.startswith(EXEMPT):
            sections[name] = list(module_lines(importlib.import_module(name)))
    return sections


def command_lines(command):
    """Yield each flag and each argument's place, whether it may be left out, and its default."""
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for parameter in command.params:
        names = [*parameter.opts, *parameter.secondary_opts]
        if parameter in arguments:
            names = [f"argument {arguments.index(parameter) + 1}"]
        for name in names:
            yield name if parameter.required else f"{name} = {as_source(parameter.default)}"
            if parameter.multiple or parameter.nargs == -1:
                yield f"{name} repeats"
            if getattr(parameter, "is_flag", False):
                yield f"{name} takes no value"


def key_lines(schema, definitions, path=""):
    """Yield each key of a JSON schema with its default, and the words that it accepts."""
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    for word in schema.get("enum", []):
        if not path.endswith((".statistic", ".footer")) or path == "outputs.*.statistic":  # one list serves them all
            yield f"{path} accepts {word}"
    for name, inner in schema.get("properties", {}).items():
        key = f"{path}.{name}".removeprefix(".")
        default = inner.get("default")
        if name in schema.get("required", []):
            yield key
        else:
            yield f"{key} = {'OBJECT' if '$ref' in inner else as_source(default)}"
        yield from key_lines(inner, definitions, key)
    for inner in [*schema.get("anyOf", []), *filter(None, [schema.get("items")])]:
        yield from key_lines(inner, definitions, path)
    for inner in [*schema.get("patternProperties", {}).values(), schema.get("additionalProperties")]:
        if isinstance(inner, dict):
            yield from key_lines(inner, definitions, f"{path}.*")


def setting_lines(settings):
    for name, (_, default) in settings.items():
        yield name if default is inspect.Parameter.empty else f"{name} = {as_source(default)}"


def typed_sections():
    """Return what users type outside Python: commands, keys, and the ids and settings of algorithms and problems."""
    group = typer.main.get_command(app)
    sections = {"command": command_lines(group)}
    sections |= {f"command {name}": command_lines(command) for name, command in group.commands.items()}
    for title, model in (("config keys", Config), ("study keys", StudyFile)):
        schema = model.model_json_schema()
        sections[title] = key_lines(schema, schema.get("$defs", {}))
    sections |= {f"algorithm {name}": setting_lines(algorithm(name).parameters) for name in wsnlab.list_algorithms()}
    sections |= {f"problem {name}": setting_lines(kind.settings) for name, kind in problem_kinds().items()}
    return {title: list(dict.fromkeys(lines)) for title, lines in sections.items()}


def read(path):
    """Return the lines of a stored list, by section."""
    sections = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith(" "):
            sections[next(reversed(sections))].append(line[1:])
        else:
            sections[line] = []
    return sections


if __name__ == "__main__":
    listed = python_sections() | typed_sections()
    with Path(sys.argv[1]).open("w", encoding="utf-8", newline="\n") as file:
        for title, lines in listed.items():
            print(title, *lines, sep="\n ", file=file)

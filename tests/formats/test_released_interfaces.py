"""All that a release offered must still be there. The lists under interfaces/ are never renewed."""

import ast
import importlib
import inspect
from pathlib import Path

import pytest
from formats import interface
from formats.interface import Source, members, signature_of

RELEASES = sorted(Path(__file__).with_name("interfaces").glob("*.txt"))
Parameter = inspect.Parameter

# By release: each name that is broken and has no counterpart, with the reason. At present there is none.
KNOWN_BREAKS = {}
# These functions pass their further keywords on, so the defaults are those of another.
FORWARDS_KEYWORDS = {"wsnlab.inputs.table:read_table": "wsnlab.inputs.table:read_tables"}


def parsed(signature):
    """Return a stored signature, with its defaults as source."""
    source = f"def function{signature}: pass"
    arguments = ast.parse(source).body[0].args
    positional = [(each, Parameter.POSITIONAL_ONLY) for each in arguments.posonlyargs]
    positional += [(each, Parameter.POSITIONAL_OR_KEYWORD) for each in arguments.args]
    defaults = [None] * (len(positional) - len(arguments.defaults)) + arguments.defaults
    found = [(*each, default) for each, default in zip(positional, defaults, strict=True)]
    found.append((arguments.vararg, Parameter.VAR_POSITIONAL, None))
    for each, default in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True):
        found.append((each, Parameter.KEYWORD_ONLY, default))
    found.append((arguments.kwarg, Parameter.VAR_KEYWORD, None))
    return [
        Parameter(
            node.arg, kind, default=Source(ast.get_source_segment(source, default)) if default else Parameter.empty
        )
        for node, kind, default in found
        if node
    ]


def resolve(path):
    """Return what `module:name` or `module:Class.member` is today, or None for a field that only instances have."""
    module, _, name = path.partition(":")
    value = importlib.import_module(module)
    for part in filter(None, name.split(".")):
        if inspect.isclass(value) and part in members(value):
            value = getattr(value, part, None)
        else:
            value = getattr(value, part)
    return value


def destinations(function, by_position, by_keyword):
    """Bind a call in which each argument is its old name. Return the parameter that each reaches today."""
    args, keywords = by_position, {name: name for name in by_keyword}
    if inspect.isclass(function) and hasattr(function.__init__, "old_calls"):
        args, keywords = function.__init__.old_calls.translate(function.__init__, ["self", *args], keywords)
        args = args[1:]
    elif hasattr(function, "old_calls"):
        args, keywords = function.old_calls.translate(function, args, keywords)
    signature = signature_of(function)
    reached = {}
    for name, value in signature.bind(*args, **keywords).arguments.items():
        if signature.parameters[name].kind is Parameter.VAR_KEYWORD:
            reached |= {old: keyword for keyword, old in value.items()}
        elif signature.parameters[name].kind is Parameter.VAR_POSITIONAL:
            reached |= dict.fromkeys(value, "*")
        else:
            reached[value] = name
    return reached


def call_fault(path, function, old):
    """Return how a call that fitted the `old` parameters goes wrong today, or None."""
    if (signature := signature_of(function)) is None:
        return "it can no longer be called"
    kinds = {each.kind for each in signature.parameters.values()}
    if any(each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD) and each.kind not in kinds for each in old):
        return "it no longer takes further arguments"
    only, either, keyword = (
        [each.name for each in old if each.kind is kind]
        for kind in (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
    )
    required = {each.name for each in old if each.default is each.empty}
    try:
        reached = destinations(function, only, either + keyword)
        if destinations(function, only + either, keyword) != reached:
            return "its arguments have changed places"
        destinations(function, [each for each in only if each in required], required & {*either, *keyword})
    except TypeError as error:
        return str(error)
    today = dict(signature.parameters)
    if path in FORWARDS_KEYWORDS:
        today = {**signature_of(resolve(FORWARDS_KEYWORDS[path])).parameters, **today}
    for each in (each for each in old if each.name not in required):
        default = today[reached[each.name]].default if reached[each.name] in today else "unknown"
        if default != each.default:
            return f"the default of {each.name} was {each.default} and is {default}"
    return None


def name_fault(path, signature):
    try:
        value = resolve(path)
    except (ImportError, AttributeError):
        return "it is gone"
    if not signature:
        return None
    faults = [call_fault(path, each, parsed(signature)) for each in (value, *getattr(value, "earlier_forms", ()))]
    return faults[0] if all(faults) else None


def python_faults(sections):
    faults = {}
    for module, lines in sections.items():
        for line in ["", *lines]:
            name, bracket, rest = line.partition("(")
            if fault := name_fault(f"{module}:{name}", bracket + rest):
                faults[f"{module}:{name}"] = fault
    return faults


def typed_faults(sections):
    today = interface.typed_sections()
    faults = {title: "it is gone" for title in sections if title not in today}
    for title in sections.keys() & today.keys():
        # A line with no default is of something required, which may become optional.
        offered = {*today[title], *(line.partition(" = ")[0] for line in today[title])}
        faults |= {f"{title}: {line}": "it is gone or has changed" for line in sections[title] if line not in offered}
    return faults


def faults_of(sections):
    modules = {title: lines for title, lines in sections.items() if title.startswith("wsnlab")}
    others = {title: lines for title, lines in sections.items() if title not in modules}
    return python_faults(modules) | typed_faults(others)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_what_a_release_offered_still_works(release):
    faults = faults_of(interface.read(release))
    known = KNOWN_BREAKS.get(release.stem, {})
    assert {path: fault for path, fault in faults.items() if path not in known} == {}
    assert faults.keys() == known.keys()


def test_both_releases_are_listed():
    lengths = {path.stem: sum(map(len, interface.read(path).values())) for path in RELEASES}
    assert lengths["b4a3719"] > lengths["727bc01"] > 2000


@pytest.mark.parametrize(
    ("title", "line", "fault"),
    [
        ("wsnlab.nowhere", "name", "it is gone"),
        ("wsnlab", "maximize", "it is gone"),
        ("wsnlab.problems.problem", "Problem.size", "it is gone"),
        ("wsnlab.inputs.numbers", "MISSING(cell)", "can no longer be called"),
        ("wsnlab.inputs.numbers", "parse_number(text, decimal='.')", "missing a required argument"),
        ("wsnlab.inputs.numbers", "parse_number(decimal, cell)", "changed places"),
        ("wsnlab.inputs.numbers", "parse_number(cell='', decimal='.')", "missing a required argument"),
        ("wsnlab.inputs.numbers", "parse_number(cell, decimal=',')", "the default of decimal was ',' and is '.'"),
        ("wsnlab.inputs.numbers", "parse_number(cell, **options)", "further arguments"),
        ("wsnlab.inputs.table", "Table.texts(self, column, optional=False)", "too many positional"),
        ("wsnlab.algorithms.swarm.po", "shift(x, offset, z)", "unexpected keyword"),
        ("command plan", "--out", "it is gone"),
        ("command compare", "--alpha = 0.01", "changed"),
        ("config keys", "scale accepts huge", "changed"),
        ("study keys", "experiments.*.seeds = 25", "changed"),
        ("algorithm de", "population = 31", "changed"),
    ],
)
def test_each_kind_of_break_is_found(title, line, fault):
    assert any(fault in each for each in faults_of({title: [line]}).values())

"""The stubs describe the module, and everything public is exported and documented by examples that run."""

import ast
import doctest
import inspect
import pickle
import re
import sys
from pathlib import Path

import pytest
import sennit

STUBS = [p for p in sorted(Path(sennit.__file__).parent.glob("_*.pyi")) if p.stem not in ("_core", "_typing")]
each_stub = pytest.mark.parametrize("stub", STUBS, ids=lambda stub: stub.stem)
each_name = pytest.mark.parametrize("name", sennit.__all__)


def public(names):
    return {name for name in names if not name.startswith("_")}


def definitions(body):
    """Each name's nodes; an overloaded function has several."""
    found = {}
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            found.setdefault(node.name, []).append(node)
        elif isinstance(node, ast.AnnAssign):
            found.setdefault(node.target.id, []).append(node)
    return found


def declared_parameters(node):
    """(name, is keyword-only, default), without self."""
    args = node.args
    positional = args.posonlyargs + args.args
    defaults = [None] * (len(positional) - len(args.defaults)) + args.defaults
    rows = [(arg.arg, False, default) for arg, default in zip(positional, defaults, strict=True)]
    rows += [("*", False, None)] * bool(args.vararg)
    rows += [(arg.arg, True, default) for arg, default in zip(args.kwonlyargs, args.kw_defaults, strict=True)]
    return [(name, only, d and ast.unparse(d)) for name, only, d in rows if name not in ("self", "cls")]


def actual_parameters(function):
    if hasattr(function, "__nb_signature__"):
        signature, _, defaults = function.__nb_signature__[0]
        signature = re.sub(r"\\=?(\d+)", lambda m: repr(defaults[int(m[1])]), signature)
        signature = re.sub(r"\w*::|\(anonymous namespace\)::", "", signature.rpartition(" -> ")[0])
    else:
        signature = f"def f{inspect.signature(function)}"
    return declared_parameters(ast.parse(f"{signature}: ...").body[0])


def check_function(nodes, function):
    actual = actual_parameters(function)
    if len(nodes) == 1:
        assert declared_parameters(nodes[0]) == actual, nodes[0].name
    for overload in nodes:
        assert {row[0] for row in declared_parameters(overload)} <= {row[0] for row in actual}, overload.name


def check_class(node, cls):
    members = definitions(node.body)
    if issubclass(cls, tuple):
        assert tuple(members) == cls._fields
        return
    assert public(members) == public(vars(cls)), node.name
    protocols = {"__len__", "__iter__", "__contains__", "__getitem__", "__setitem__", "__enter__"}
    assert protocols & set(vars(cls)) <= set(members), node.name
    for name, nodes in members.items():
        member = getattr(cls, name)
        if isinstance(member, property) or inspect.isgetsetdescriptor(member):
            assert isinstance(nodes[0], ast.AnnAssign) or nodes[0].decorator_list[0].id == "property", name
        elif name == "__init__" or not name.startswith("_"):
            check_function(nodes, member)


def docstring(thing):
    if hasattr(thing, "__nb_signature__"):
        return thing.__nb_signature__[0][1] or ""
    return thing.__doc__ or ""


@each_stub
def test_stub_describes_its_module(stub):
    module = sys.modules[f"sennit.{stub.stem}"]
    declared = definitions(ast.parse(stub.read_text("utf-8")).body)
    assert public(declared) == public(vars(module))
    for name in public(declared):
        if isinstance(declared[name][0], ast.ClassDef):
            check_class(declared[name][0], getattr(module, name))
        else:
            check_function(declared[name], getattr(module, name))


def test_every_binding_has_a_stub_and_is_exported():
    bindings = {
        n: m for n, m in sys.modules.items() if n.startswith("sennit._") and not hasattr(m, "__file__")
    }
    assert set(bindings) == {f"sennit.{stub.stem}" for stub in STUBS}
    names = [name for module in bindings.values() for name in public(vars(module))]
    assert sorted(names) == sorted(sennit.__all__)
    assert len(set(names)) == len(names)


@each_name
def test_is_pickled_by_its_public_name(name):
    thing = getattr(sennit, name)
    assert thing.__module__ == "sennit"
    assert pickle.loads(pickle.dumps(thing)) is thing


@each_name
def test_docstring_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    thing = getattr(sennit, name)
    docs = {name: docstring(thing)}
    if not (inspect.isclass(thing) and issubclass(thing, tuple | Exception)):
        assert ">>>" in docs[name], "no example"
        if inspect.isclass(thing):
            docs |= {member: docstring(getattr(thing, member)) for member in public(vars(thing))}
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for member, doc in docs.items():
        assert doc, f"{member} has no docstring"
        runner.run(doctest.DocTestParser().get_doctest(doc, {"sennit": sennit}, member, None, 0))
    assert runner.failures == 0

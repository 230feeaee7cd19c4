"""python_names.py FOLDER: prints, as JSON, every name of the client in that folder that a program can rely on."""

import inspect
import json
import sys

sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
package = __import__("argmin_client")
results = sys.modules["argmin_client.results"]


def parameters(function):
    found = {}
    for position, one in enumerate(inspect.signature(function).parameters.values()):
        found[one.name] = {"default": repr(one.default), "kind": one.kind.name}
        if one.kind is one.POSITIONAL_OR_KEYWORD:
            found[one.name]["position"] = position
    needed = [name for name, one in found.items() if "_empty" in one["default"] and "VAR" not in one["kind"]]
    return {"parameters": found, "needed": needed}


def names(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("argmin_client")]
    found = {name: True for base in ours for name in inspect.get_annotations(base)}
    for name, member in (item for base in reversed(ours) for item in vars(base).items()):
        if inspect.isfunction(member) and (name in ("__init__", "_repr_html_") or not name.startswith("_")):
            found[name] = parameters(member)
    # A program may unpack a named tuple, so it cannot grow.
    return {**found, "unpacks to": list(getattr(kind, "_fields", []))}


kinds = {name: getattr(package, name) for name in package.__all__}
parts = {name: getattr(results, name) for name in ("Guarantee", "Rival", "VersusBaseline", "RaceSummary", "Progress")}
instances = [package.ArgminError({"code": "c", "status": 400, "detail": "d"}), package.ArgminWarning("c", "m")]
print(json.dumps({
    "classes": {name: names(kind) for name, kind in {**kinds, **parts}.items()},
    "attributes": {type(one).__name__: dict.fromkeys(vars(one), True) for one in instances},
}))

"""What a program can rely on in a released Python name: how it is called, and the attributes that it has."""

import inspect


def outline(thing):
    found = {}
    if inspect.isfunction(thing) or (inspect.isclass(thing) and not issubclass(thing, Exception)):
        found["call"] = call_of(thing)
    if inspect.isclass(thing):
        own = (base for base in thing.__mro__ if base.__module__.startswith("soffit"))
        names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
        found["attributes"] = sorted(name for name in names if not name.startswith("_"))
        methods = (name for name in found["attributes"] if inspect.isfunction(getattr(thing, name, None)))
        found["methods"] = {name: call_of(getattr(thing, name)) for name in methods}
    return {key: value for key, value in found.items() if value}


def call_of(function):
    """Each argument's name. A star marks one that is not positional, and = one that may be left out."""
    return [
        "*" * (each.kind is not each.POSITIONAL_OR_KEYWORD)
        + each.name
        + "=" * (each.default is not each.empty or each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD))
        for each in inspect.signature(function).parameters.values()
    ]


def broken_arguments(released, current):
    """The arguments that would make some released call fail, or mean something else."""
    old, new = ({name.strip("*="): name for name in call} for call in (released, current))
    order = [name for name in old if not old[name].startswith("*")]
    still = [name for name in new if not new[name].startswith("*")]
    moved = [name for index, name in enumerate(order) if still[index : index + 1] != [name]]
    required = [name for name in new if not new[name].endswith("=") and old.get(name, "=").endswith("=")]
    return sorted({*moved, *required, *(name for name in old if name not in new)})

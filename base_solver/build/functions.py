"""Translates a top-level function, or decides that the interpreter has to run it."""

import ast
from collections import Counter

from .context import Context, Local, NeedsInterpreter
from .conversions import widened
from .datatypes import NOTHING, OBJECT
from .expressions import translate_expression
from .fields import check_fields
from .names import Definition
from .scopes import bound_names, declared_global
from .signatures import is_none, own_nodes, parameters
from .sources import BuildError, Module
from .statements import Statements
from .unit import Function, Parameter, Unit, c_string
from .values import Sign, Value, fits_64_bits


class StartAgain(Exception):
    """A function that other code already calls directly has turned out not to compile."""


def new_context(unit: Unit, module: Module, name: str) -> Context:
    return Context(unit, module, name, translate_expression, function_for)


def function_for(unit: Unit, definition: Definition) -> Function:
    """The function, translated now if need be: its caller needs the type of its result."""
    if function := unit.functions.get(definition):
        if not function.is_finished:
            function.is_recursive, function.result = True, function.result or OBJECT
        return function
    assert isinstance(definition.node, ast.FunctionDef)
    nodes = list(own_nodes(definition.node))
    function = unit.functions[definition] = _signature(unit, definition, definition.node, nodes)
    try:
        if definition in unit.interpreted or not _has_plain_form(function, nodes):
            raise NeedsInterpreter
        _translate(unit, function, nodes)
    except (NeedsInterpreter, RecursionError):
        unit.interpreted.add(definition)
        if function.is_recursive:
            raise StartAgain from None
        function.is_interpreted = True
        _check_interpreted(unit, function)
    function.is_finished = True
    return function


def _signature(
    unit: Unit, definition: Definition, node: ast.FunctionDef, nodes: list[ast.AST]
) -> Function:
    module, given = definition.module, []
    for parameter, default in parameters(node):
        number = unit.names.constant(module, default) if default else None
        if number is not None and fits_64_bits(number):
            default = ast.Constant(number)
        kind = unit.layout.variable_type(module, parameter.annotation)
        given.append(Parameter(parameter.arg, kind, default))
    result = unit.layout.variable_type(module, node.returns)
    if result.numbers and not node.decorator_list and not _yields(nodes):
        return Function(definition, node, given, result, is_declared=True)
    results = [part.value for part in nodes if isinstance(part, ast.Return)]
    gives_nothing = all(not value or is_none(value) for value in results)
    return Function(definition, node, given, NOTHING if gives_nothing else None, is_declared=False)


def _yields(nodes: list[ast.AST]) -> bool:
    return any(isinstance(part, ast.Yield | ast.YieldFrom) for part in nodes)


def _has_plain_form(function: Function, nodes: list[ast.AST]) -> bool:
    node, given = function.node, function.node.args
    defaults = (it.default for it in function.parameters if it.default)
    is_fancy = given.vararg or given.kwarg or given.kwonlyargs or given.posonlyargs
    are_constant = all(isinstance(default, ast.Constant) for default in defaults)
    return are_constant and not (is_fancy or node.decorator_list or _yields(nodes))


def _translate(unit: Unit, function: Function, nodes: list[ast.AST]) -> None:
    module, node = function.definition.module, function.node
    scope = _locals(function, nodes)
    variables: dict[object, Local] = dict(scope.items())
    result = Local("", "", function.result)
    known = -1
    while True:
        c = new_context(unit, module, node.name)
        c.locals, c.scope = variables, scope
        c.bound = {scope[parameter.name] for parameter in function.parameters}
        statements = Statements(c, function, result)
        statements.block(node.body)
        if c.bound is not None:
            c.line = node.lineno
            c.emit(f"at = {unit.place(module, node.lineno)};")
            statements.give_back(None)
        if function.result == OBJECT != result.type:  # a call of itself has counted on this
            result.type = OBJECT
        elif statements.is_incomplete:
            untyped = [local for local in variables.values() if local.type is None]
            if len(untyped) == known:
                for local in untyped:
                    local.type = OBJECT
            known = len(untyped)
        elif not c.has_changed:
            break
    function.result, function.can_raise = result.type or OBJECT, c.can_raise
    unit.mistakes += statements.mistakes or _untyped_state(unit, function, nodes)
    _write(c, function)
    unit.python_lines |= {(module.file, line) for line in c.slow_lines}


def _locals(function: Function, nodes: list[ast.AST]) -> dict[str, Local]:
    assigned = Counter(bound_names(function.node.body))
    own = [name for name in assigned if name not in declared_global(function.node)]
    scope = {name: Local(name, f"{name}_") for name in own}
    for parameter in function.parameters:
        name, is_fixed = parameter.name, parameter.name not in assigned
        scope[name] = Local(name, f"{name}_", parameter.type, Sign.STORED, is_fixed=is_fixed)
    for node in nodes:
        if isinstance(node, ast.NamedExpr) and node.target.id in scope:
            scope[node.target.id].is_volatile = True
    return scope


def _write(c: Context, function: Function) -> None:
    assert function.result
    given = {parameter.name: parameter.type for parameter in function.parameters}
    arguments = ", ".join(f"{kind.cpp} {name}_given" for name, kind in given.items())
    function.head = f"{function.result.cpp} {function.node.name}_({arguments})"
    lines = [f"int at = {c.unit.place(c.module, function.node.lineno)};"]
    lines += [f"Object {keeper};" for keeper in c.keepers]
    for key, local in c.locals.items():
        kind, start = local.type or OBJECT, ""
        if key in given:
            start = widened(c, Value(f"{local.name}_given", given[local.name]), kind).text
        lines.append(f"{kind.cpp} {local.cpp}{{{start}}};")
        lines += [f"bool has_{local.cpp}0 = false;"] * local.may_be_unbound
    body = ["Recursion recursion;"] * (c.unit.checked and function.is_recursive) + c.lines
    if c.can_raise or c.unit.checked:
        body = ["try {", *body, "} catch (const Raised &) { pass_through(at); }"]
    origin = f"#line {function.node.lineno} {c_string(c.module.file)}"
    function.body = f"{origin}\n{function.head} {{ {' '.join(lines + body)} }}"


def _check_interpreted(unit: Unit, function: Function) -> None:
    c = new_context(unit, function.definition.module, function.node.name)
    assigned = set(bound_names(function.node.body))
    types = {it.name: it.type for it in function.parameters if it.name not in assigned}
    try:
        for statement in function.node.body:
            check_fields(c, statement, types)
    except BuildError as mistake:
        unit.mistakes.append(mistake)


def _untyped_state(unit: Unit, function: Function, nodes: list[ast.AST]) -> list[BuildError]:
    """Without its type, `s` would work, but so slowly that no student can have meant it."""
    if not any(it.arg == "s" and not it.annotation for it in function.node.args.args):
        return []
    state = unit.layout.shapes.get("core.state:State")
    for node in nodes:
        match node:
            case ast.Attribute(ast.Name("s"), name) if state and name in state.fields:
                return [
                    function.definition.module.error(
                        function.node, "give `s` its type: `s: State`."
                    )
                ]
    return []

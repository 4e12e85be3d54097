"""The small edits that are tried on a module."""

import ast
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

_OTHER_COMPARISON = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
}
# An equation that decides on a rejection is also weakened to each of its two inequalities.
_WEAKER_GUARD = {ast.Eq: (ast.LtE, ast.GtE), ast.NotEq: (ast.Lt, ast.Gt)}
_OTHER_SIGN = {ast.Add: ast.Sub, ast.Sub: ast.Add}
_OTHER_FUNCTION = {"min": "max", "max": "min", "any": "all", "all": "any"}

# No result depends on these: the wording of an error, the count of steps, and the display of progress.
_BUDGETS = ("budget.spend", "self.budget.spend", "translation.budget.spend")
_IGNORED_CALLS = (*_BUDGETS, "prices.", "progress.", "_pay", "self._pay")
_IGNORED_FIELDS = ("annotation", "returns", "decorator_list", "defaults", "kw_defaults", "exc")
_LONGEST_QUOTE = 70


@dataclass
class Mutant:
    name: str  # it has no line number, so that a record outlives edits elsewhere in the file
    scope: str  # the function or the constant, such as "Cone.cut"
    statement: ast.stmt
    parent: ast.AST
    node: ast.AST
    replacement: ast.AST

    def apply(self) -> None:
        """Change the tree in place."""
        _replace(self.parent, self.node, self.replacement)


def scopes(body: list[ast.stmt], prefix: str = "") -> Iterator[tuple[str, ast.stmt]]:
    """The functions, the methods and the constants of a module, by name."""
    for node in body:
        if isinstance(node, ast.FunctionDef):
            yield prefix + node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from scopes(node.body, f"{prefix}{node.name}.")
        elif isinstance(node, ast.Assign) and not prefix and ast.unparse(node.targets[0]).isupper():
            yield ast.unparse(node.targets[0]), node


def mutants_of(tree: ast.Module) -> Iterator[Mutant]:
    seen: Counter[str] = Counter()
    for scope, root in scopes(tree.body):
        if scope.rpartition(".")[2].startswith("_pay"):
            continue
        for statement, parent, node, is_guard in _places(root, root, is_guard=False):
            for replacement in _replacements(parent, node, is_guard):
                name = f"{scope}: {_edit_in_words(parent, node, replacement)}"
                seen[name] += 1
                suffix = f" ({seen[name]})" if seen[name] > 1 else ""
                yield Mutant(name + suffix, scope, statement, parent, node, replacement)


def _places(
    parent: ast.AST, statement: ast.stmt, is_guard: bool
) -> Iterator[tuple[ast.stmt, ast.AST, ast.AST, bool]]:
    """Each node that may change, with its statement, its parent, and whether it decides on a rejection."""
    for node in _children(parent):
        if _is_ignored(node):
            continue
        own_statement = node if isinstance(node, ast.stmt) else statement
        node_is_guard = is_guard or _decides_rejection(parent, node)
        yield own_statement, parent, node, node_is_guard
        yield from _places(node, own_statement, node_is_guard)


def _children(node: ast.AST) -> list[ast.AST]:
    if _called(node) == "require":
        return node.args[:1]
    children = []
    for field, value in ast.iter_fields(node):
        if field not in _IGNORED_FIELDS:
            children += value if isinstance(value, list) else [value]
    return [child for child in children if isinstance(child, ast.AST)]


def _called(node: ast.AST) -> str:
    return ast.unparse(node.func) if isinstance(node, ast.Call) else ""


def _is_ignored(node: ast.AST) -> bool:
    if isinstance(node, ast.Expr):
        return isinstance(node.value, ast.Constant) or _is_ignored(node.value)
    if isinstance(node, ast.keyword):
        return node.arg == "strict"
    called = _called(node)
    return called == "step" or called.startswith(_IGNORED_CALLS)


def _decides_rejection(parent: ast.AST, node: ast.AST) -> bool:
    if isinstance(parent, ast.If) and node is parent.test:
        return isinstance(parent.body[-1], ast.Raise)
    return _called(parent) == "require"


def _replacements(parent: ast.AST, node: ast.AST, is_guard: bool) -> Iterator[ast.AST]:
    if isinstance(parent, ast.comprehension) and node in parent.ifs:
        yield ast.Constant(True)
    if isinstance(parent, ast.If) and node is parent.test and not is_guard:
        yield from (ast.Constant(True), ast.Constant(False))
    match node:
        case ast.Expr() | ast.AugAssign() | ast.Raise() | ast.Continue() | ast.Break():
            yield ast.Pass()
        case ast.Assign(targets=[ast.Subscript() | ast.Attribute()]):
            yield ast.Pass()
        case ast.IfExp(body=first, orelse=second):
            yield from (first, second)
        case ast.BoolOp(op=operator, values=terms):
            for term in terms:
                others = [other for other in terms if other is not term]
                yield others[0] if len(others) == 1 else ast.BoolOp(operator, others)
        case ast.Compare():
            yield from _other_comparisons(node, is_guard)
        case ast.BinOp(left=left, op=operator, right=right):
            yield left
            if type(operator) in _OTHER_SIGN:
                yield ast.BinOp(left, _OTHER_SIGN[type(operator)](), right)
            elif isinstance(operator, ast.Mult | ast.BitOr | ast.BitAnd):
                yield right
        case ast.UnaryOp(operand=operand) | ast.Call(func=ast.Name(id="abs"), args=[operand]):
            yield operand
        case ast.Call(func=ast.Name(id=name)) if name in _OTHER_FUNCTION:
            yield ast.Call(ast.Name(_OTHER_FUNCTION[name], ast.Load()), node.args, node.keywords)
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))


def _other_comparisons(node: ast.Compare, is_guard: bool) -> Iterator[ast.Compare]:
    for index, operator in enumerate(node.ops):
        others = [_OTHER_COMPARISON[type(operator)]]
        if is_guard:
            others += _WEAKER_GUARD.get(type(operator), ())
        for other in others:
            yield ast.Compare(
                node.left, [*node.ops[:index], other(), *node.ops[index + 1 :]], node.comparators
            )


def _replace(parent: ast.AST, old: ast.AST, new: ast.AST) -> None:
    for field, value in ast.iter_fields(parent):
        if value is old:
            setattr(parent, field, new)
        elif isinstance(value, list) and old in value:
            value[value.index(old)] = new


def _edit_in_words(parent: ast.AST, node: ast.AST, replacement: ast.AST) -> str:
    if isinstance(node, ast.stmt):
        return f"drop {_quote(node)}"
    edit = f"{_quote(node)} -> {_quote(replacement)}"
    return f"{edit} in {_quote(parent)}" if isinstance(node, ast.Constant) else edit


def _quote(node: ast.AST) -> str:
    source = " ".join(ast.unparse(node).split())
    if len(source) > _LONGEST_QUOTE:
        source = source[:_LONGEST_QUOTE] + "..."
    return f"`{source}`"

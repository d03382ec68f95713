"""Generated text that remembers which line of the source each of its lines came from."""

import ast

Origin = tuple[str, int]


class Listing:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.origins: list[Origin | None] = []

    def add(self, text: str, origin: Origin | None = None) -> None:
        for line in text.split("\n"):
            self.lines.append(line)
            self.origins.append(origin)

    def add_statement(self, node: ast.stmt, file: str) -> None:
        """Print a statement, and find its lines by walking it beside its own reparsed print."""
        text = ast.unparse(node)
        first = len(self.lines)
        self.add(text, (file, node.lineno))
        for old, new in zip(_statements(node), _statements(ast.parse(text)), strict=True):
            self.origins[first + new.lineno - 1] = (file, old.lineno)

    def origin(self, line: int) -> Origin | None:
        return self.origins[line - 1] if 0 < line <= len(self.origins) else None

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"


def _statements(node: ast.AST) -> list[ast.stmt]:
    found = [node] if isinstance(node, ast.stmt) else []
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            found += _statements(child)
    return found

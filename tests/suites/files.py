from pathlib import Path


def write(path, content):
    path = Path(path).absolute()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def unit_clauses(count):
    """A formula that differs for each `count`."""
    return f"p cnf {count} {count}\n" + "".join(f"{n} 0\n" for n in range(1, count + 1))


def write_formulas(*paths):
    return [write(path, unit_clauses(count)) for count, path in enumerate(paths, 1)]


def names(suite):
    return [instance.name for instance in suite.instances]

"""What a build depends on. Every start of the solver asks, so this imports next to nothing."""

import os
import sys
from _blake2 import blake2b  # hashlib would load OpenSSL

_SOURCE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# A unit is a folder with an api.py. Each is compiled, and cached, by itself.
UNITS = tuple(
    name for name in sorted(os.listdir(_SOURCE)) if os.path.isfile(f"{_SOURCE}/{name}/api.py")
)

# Fused multiply-add rounds differently, and so would change the search.
PORTABLE_FLAGS = (
    "-std=c++17",
    "-shared",
    "-fPIC",
    "-fvisibility=hidden",
    "-ffp-contract=off",
    "-fno-stack-protector",
    "-w",
    "-DNDEBUG",
    "-O2",
    "-fno-tree-vectorize",
    "-falign-functions=32",
    *(("-undefined", "dynamic_lookup") if sys.platform == "darwin" else ()),
)
CHECKED_FLAGS = ("-Og",)
# Names a folder with the `support-*.o` that earlier builds left beside their extensions.
OBJECTS = "BASE_SOLVER_OBJECTS"


def flags(checked: bool) -> list[str]:
    return [*PORTABLE_FLAGS, *(CHECKED_FLAGS if checked else ())]


def module_name(unit: str, checked: bool) -> str:
    return f"{unit}_checked" if checked else unit


def compiler() -> list[str] | None:
    """The command that compiles C++ (`CXX` names it), or None if there is none."""
    name, *arguments = os.environ.get("CXX", "").split() or ["c++"]
    for folder in os.environ.get("PATH", os.defpath).split(os.pathsep):
        path = os.path.join(folder, name)
        if os.path.isfile(path) and os.access(path, os.X_OK):
            return [path, *arguments]
    return None


def build_id(source: "os.PathLike[str] | str", unit: str = "core", checked: bool = False) -> str:
    """A hash of the unit's sources, this builder, the flags, the compiler and Python."""
    digest = blake2b(tools_id(checked, unit).encode(), digest_size=12)
    folders = (f"{source}/{unit}", f"{source}/native", os.path.dirname(__file__))
    paths = [f"{folder}/{name}" for folder in folders for name in sorted(os.listdir(folder))]
    for path in paths:
        if path.endswith((".py", ".h", ".cpp", ".pxi")):
            with open(path, "rb") as file:
                content = file.read()
            digest.update(f"{os.path.basename(path)} {len(content)}\n".encode() + content)
            if unit != "core":
                borrowed = (rest.split()[0] for rest in content.split(b"\nfrom ..core.")[1:])
                paths += [f"{source}/core/{name.decode()}.py" for name in borrowed]
    return digest.hexdigest()


def tools_id(checked: bool, text: str) -> str:
    """A hash of the text, the flags, the compiler and Python."""
    tools = (text, flags(checked), _compiler_mark(), os.uname().machine, sys.version, sys.abiflags)
    return blake2b(repr(tools).encode(), digest_size=12).hexdigest()


def _compiler_mark() -> object:
    """Asking for its version would take longer than solving a small formula."""
    command = compiler()
    if command is None:
        return None
    program = os.stat(command[0])
    return os.path.realpath(command[0]), command[1:], program.st_size, program.st_mtime

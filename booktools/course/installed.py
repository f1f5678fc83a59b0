"""Files that the pack takes from installed packages."""

from importlib.util import find_spec
from pathlib import Path


def installed(package: str, path: str) -> bytes:
    spec = find_spec(package)
    if not spec or not spec.origin:
        raise ValueError(f"the course pack needs the package {package}; install requirements.txt")
    return (Path(spec.origin).parent / path).read_bytes()

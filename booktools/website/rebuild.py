"""Keep a build that reruns only the changed chapters as true as a full one."""

import hashlib
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

# What any chapter's outputs may depend on, besides its own notebook.
SHARED = ("gtoqirr*/**/*.py", "data/**/*", "booktools/**/*.py", "requirements.txt")


def shared_digest(root: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(path for pattern in SHARED for path in root.glob(pattern)):
        if path.is_file():
            digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def note_shared_files(app: Sphinx, config: Config) -> None:
    config.shared_digest = shared_digest(Path(app.srcdir))


def write_every_page(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """A page shows other chapters' titles and numbers, and writing is quick beside running."""
    return list(env.found_docs)


def forget_a_failed_build(app: Sphinx, error: Exception | None) -> None:
    """Sphinx warns only as it reads a page, so a second try would pass in spite of the fault."""
    if app._warncount and app.keep_going:
        Path(app.doctreedir, "environment.pickle").unlink(missing_ok=True)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("shared_digest", "", "env")  # "env": a new value reruns every chapter
    app.connect("config-inited", note_shared_files)
    app.connect("env-updated", write_every_page)
    app.connect("build-finished", forget_a_failed_build)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

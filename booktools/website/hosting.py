"""Make the site ready for its host: give it its address, and keep Jekyll away from it."""

import os
import re
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError


def set_address(app: Sphinx, config: Config) -> None:
    """A workflow learns the address only as it runs, so a variable can override _config.yml."""
    source = "html: baseurl in _config.yml"
    if address := os.environ.get("GTOQIRR_ADDRESS"):
        source, config.html_baseurl = "GTOQIRR_ADDRESS", address
    if not config.html_baseurl:
        return
    if not re.fullmatch(r"https?://[^\s#?]+", config.html_baseurl):
        raise ConfigError(
            f"{source} must be the site's whole address, such as "
            f"https://example.org/lot-sizes/; got {config.html_baseurl!r}"
        )
    config.html_baseurl = config.html_baseurl.rstrip("/") + "/"


def write_nojekyll(app: Sphinx) -> None:
    """Without this file, GitHub Pages leaves out the folders whose names start with "_"."""
    Path(app.outdir, ".nojekyll").touch()


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", set_address, priority=400)  # before others read the address
    app.connect("builder-inited", write_nojekyll)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

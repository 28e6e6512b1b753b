"""Start the Streamlit server in this process."""

from __future__ import annotations

from streamlit.web import cli as streamlit_cli

from wdviz.app.session import own_rule, workspace
from wdviz.formats.own.samples import bundled
from wdviz.model.instance import Instance
from wdviz.rounding.rule_file import RuleFile


def launch(
    opening: Instance | None, rule: RuleFile | None, *, host: str, port: int | None, headless: bool
) -> None:
    """The other options are in `.streamlit/config.toml`, which Streamlit finds by the script."""
    workspace.open_first(opening)
    own_rule.offer(rule)
    options = [f"--server.address={host}", f"--server.headless={headless}"]
    options += [] if port is None else [f"--server.port={port}"]
    script = str(bundled("streamlit_app.py"))
    streamlit_cli.main(["run", script, *options], prog_name="streamlit", standalone_mode=False)

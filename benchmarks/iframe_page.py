"""The baseline for the player: a Streamlit app that draws each step as a new pyvis page."""

from __future__ import annotations

import json
import os
import re
from pathlib import Path

import streamlit as st
from pyvis.network import Network

_REPORT = """<script>
const now = () => performance.timeOrigin + performance.now();
requestAnimationFrame(() => parent.postMessage(now(), "*"));
</script></body>"""


@st.cache_resource
def _run(name: str) -> dict[str, list[dict[str, str]]]:
    file = Path(os.environ["WDVIZ_BENCH_RUNS"]) / f"{name}.run"
    run = json.loads(file.read_text(encoding="utf-8"))
    return {**run["instance"], "x": [iteration["x"] for iteration in run["iterations"]]}


def _page(step: int) -> str:
    run = _run(Path(st.query_params["run"]).name)
    x = run["x"][step % len(run["x"])]
    network = Network(height="540px", cdn_resources="in_line")
    network.toggle_physics(False)
    for vertex in run["vertices"]:
        network.add_node(vertex["id"], x=vertex["x"], y=vertex["y"], size=12)
    for index, edge in enumerate(run["edges"]):
        value = x.get(str(index), "")
        network.add_edge(edge["u"], edge["v"], label=value, width=4 if value else 1, smooth=False)
    # pyvis links Bootstrap from a CDN. Taking that out favours the baseline.
    page = re.sub(
        r'<(link|script)\s+(href|src)="https://[^>]*>(</script>)?', "", network.generate_html()
    )
    return page.replace("</body>", f"<!-- {step} -->{_REPORT}")


if __name__ == "__main__":
    st.session_state.step = st.session_state.get("step", 0) + st.button("Next step")
    st.iframe(_page(st.session_state.step), height=560)

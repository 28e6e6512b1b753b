"""The whole player as one HTML page that makes no request."""

from __future__ import annotations

from html import escape

from wdviz.model.trace import Trace
from wdviz.rounding.families import with_families
from wdviz.view.frames.builder import film_of
from wdviz.view.frames.family import Families
from wdviz.view.player.assets import script, stylesheet
from wdviz.view.player.payload import families_data, film_data, to_json

_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"


def player_page(
    trace: Trace, step: int | None = None, *, costs: bool = False, key_steps: bool | None = None
) -> str:
    """With `key_steps` None, the player decides by the length of the run."""
    trace = with_families(trace)
    film = film_of(trace)
    families = Families(trace, film.drawing)
    data = {
        "film": film_data(film),
        "families": families_data({i: families.of(i) for i in range(len(trace.iterations))}),
        "step": film.opening if step is None else step,
        "choices": {"costs": costs, "keySteps": key_steps},
    }
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<link rel="icon" href="data:,">
<title>{escape(film.title or "wdviz")}</title>
<style>html, body {{ height: 100%; margin: 0; }}
{stylesheet()}</style>
</head>
<body>
<script>{script()}</script>
<script>wdviz.showAlone({to_json(data)});</script>
</body>
</html>
"""


def notebook_frame(trace: Trace) -> str:
    """The page in a frame, which keeps it apart from the notebook's own scripts and keys."""
    return (
        f'<iframe title="wdviz player" srcdoc="{escape(player_page(trace))}" allowfullscreen '
        'style="width:100%;height:640px;border:0"></iframe>'
    )

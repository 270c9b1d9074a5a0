"""The Ebola model as a plain Dash page: one slider, `solve_ivp` and a `go.Figure`."""

import logging
from typing import Any

import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html
from scipy.integrate import solve_ivp
from werkzeug.serving import make_server

from benchmarks import ebola

app = Dash(__name__)
slider = dcc.Slider(0, 1, 0.005, value=0.13, id="beta", marks=None, updatemode="drag")
app.layout = html.Div([slider, dcc.Graph(id="curves", style={"width": 980, "height": 520})])


@app.callback(Output("curves", "figure"), Input("beta", "value"))
def draw(beta: float) -> Any:
    change = ebola.derivative(ebola.RESOLVED.values | {"beta_I": beta})
    run = solve_ivp(change, (0, 730), ebola.RESOLVED.start, t_eval=ebola.DAYS, rtol=1e-8)
    names = ebola.RESOLVED.model.compartments
    return go.Figure([go.Scatter(x=run.t, y=y, name=n) for n, y in zip(names, run.y, strict=True)])


if __name__ == "__main__":
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, app.server, threaded=True)
    print(f"http://127.0.0.1:{server.port}/", flush=True)
    server.serve_forever()

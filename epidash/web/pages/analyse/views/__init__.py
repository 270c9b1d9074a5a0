"""The views of the Analyse page. Each is a module here with:

TITLE
    Its tab.
layout(resting) -> list[Component]
    Its controls and empty charts, for a model at its preset's values.
live(workspace) -> dict
    The quick answer, with a "sentence" and any "figures" by graph id. See `pages/explore.py`.
job(workspace, progress) -> dict, optional
    The slow answer, in the same form. It runs in the background whenever `live` gives a new
    "job" key (`jobs.job_key`), and its readouts are under ["job", "result"] in the browser.
"""

"""The views of the Analyse page. To add one, write a module here and list it in `page.py`."""

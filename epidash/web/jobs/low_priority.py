"""Importing this lowers the priority of the process for good. Only process.py may ask for that.

The fork server can be given modules to import, but no function to call.
"""

import os
import sys

if sys.platform != "win32":
    os.nice(15)

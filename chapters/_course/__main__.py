"""A released command, which is now: python -m booktools.course"""

import runpy

runpy.run_module("booktools.course", run_name="__main__")

"""Remake the named parts of the manual, or all of them."""

import importlib
import os
import sys

PARTS = ("reference", "figures", "thumbnails", "renders", "sidebar")

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"{', '.join(unknown)} is unknown; the parts are {', '.join(PARTS)}")
for part in sys.argv[1:] or PARTS:
    importlib.import_module(f".{part}", __package__).make()
sys.stdout.flush()
os._exit(0)  # bpy can hang at exit

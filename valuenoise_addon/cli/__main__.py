"""`python -m valuenoise_addon.cli`."""

import sys

from . import main

if __name__ == "__main__":
    sys.exit(main())

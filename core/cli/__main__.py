"""Run the command as `python -m terraquilt.core.cli`."""

import sys

from .main import main

sys.exit(main())

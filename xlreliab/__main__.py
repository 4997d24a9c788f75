"""`python -m xlreliab`, for a computer on which the `xlreliab` command is not on the PATH."""

import sys

from xlreliab.cli import main

sys.exit(main())

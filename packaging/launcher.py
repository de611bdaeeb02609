"""The entry point of both programs in the bundle; the executable's name tells them apart."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "flowshop":
    from solver.cli.main import main
else:
    from flowshop_gui.app import main

sys.exit(main())

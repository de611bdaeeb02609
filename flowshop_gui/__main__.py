import sys

from flowshop_gui.app import main

sys.exit(main())

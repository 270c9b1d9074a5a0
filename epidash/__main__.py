import sys

from epidash.cli import main

sys.exit(main())

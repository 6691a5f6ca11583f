import sys

from nx_lpig.cli.main import main

if __name__ == "__main__":
    sys.exit(main())

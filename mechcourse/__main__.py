import sys

from mechcourse._command import main

if __name__ == "__main__":
    sys.exit(main())

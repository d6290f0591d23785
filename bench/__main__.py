import sys

from eustime_fst.cli import main

sys.argv.insert(1, "bench")
main()

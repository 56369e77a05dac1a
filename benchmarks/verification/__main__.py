"""Print the table at full size, or with `--quick` as the tests run it. Names pick some checks."""

import sys

from . import CHECKS

quick, names = "--quick" in sys.argv, [word for word in sys.argv[1:] if word != "--quick"]
print("| Check | Measure | Result | Wanted |\n|---|---|---|---|")
missed = False
for check in CHECKS:
    for row in check(quick) if check.__name__ in names or not names else ():
        print(row, flush=True)
        missed |= not row.holds
sys.exit(missed)

"""Times sensim beside its peers, and writes the tables into docs/speed.md.

usage: bench.py [WORK...]
"""

import re
import sys

from growth import growth
from lines import hose, ladder
from recorded import fit, long_runs
from sensor import one_run, study
from stiff import stiff
from timing import ROOT

WORKS = {work.__name__: work for work in (study, one_run, stiff, ladder, hose, growth, fit, long_runs)}
PAGE = ROOT / "docs/speed.md"


def main(names: list[str]) -> None:
    if not set(names) <= set(WORKS):
        sys.exit(f"Choose from {', '.join(WORKS)}.")
    for name in names or WORKS:
        table = WORKS[name]()
        print(f"{name}\n\n{table}", flush=True)
        PAGE.write_text(re.sub(rf"(<!-- {name} -->\n\n)(\|.*\n)*", rf"\g<1>{table}", PAGE.read_text()))


if __name__ == "__main__":
    main(sys.argv[1:])

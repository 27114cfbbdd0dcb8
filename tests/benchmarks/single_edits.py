"""Single edits to the calc of every analysis: `single_edits.py [EDITS [SEED [ANALYSIS...]]]`. Needs LibreOffice."""

import sys
import tempfile
from itertools import islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from soffit_workbooks.jobs import example_inputs
from soffit_workbooks.registry import ANALYSES
from support.calc import Calc, private_environment
from support.single_edits import random_edits, sweep
from support.workbooks import write_calc


def main(count=160, seed=1, *keys):
    stale = 0
    with tempfile.TemporaryDirectory() as folder, Calc(private_environment(Path(folder))) as calc:
        for key in keys or [entry.key for entry in ANALYSES]:
            path = Path(folder) / f"{key}.xlsx"
            book = write_calc(path, key, example_inputs(key))
            outcomes, faults = sweep(calc, path, book, islice(random_edits(book, int(seed)), int(count)))
            print(f"{key}: {dict(outcomes)}", *faults, sep="\n  ", flush=True)
            stale += len(faults)
    return bool(stale)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

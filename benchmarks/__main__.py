"""`python -m benchmarks [NAME ...]`"""

import os
import platform
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import (
    after_match,
    jobs,
    pages,
    refusals,
    rush,
    speed,
    stability,
    tables,
    trials,
    workbook,
    workspace,
    year,
)

BENCHMARKS = {
    "stability": stability.stability,
    "peer": speed.against_the_peer,
    "scales": speed.across_scales,
    "shapes": speed.awkward_shapes,
    "refusals": refusals.refusals,
    "workbook": workbook.large_workbook,
    "tables": tables.against_a_document,
    "trials": trials.against_one_match,
    "pages": pages.council_pages,
    "workspace": workspace.large_workspace,
    "rush": rush.deadline_rush,
    "year": year.whole_year,
    "cost": year.cost_on_aws,
    "jobs": jobs.run_and_release,
    "round": after_match.round_cost,
    "confirmations": after_match.confirmations,
}

if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Use: {', '.join(BENCHMARKS)}")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n{name}. {BENCHMARKS[name].__doc__}", flush=True)
    with TemporaryDirectory() as scratch:
        BENCHMARKS[name](Path(scratch))

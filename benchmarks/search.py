"""The search of `stable`, beside that of release 0.1.0, which is taken from git's history."""

import io
import os
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

from infra.generation.market import Size, generate_market
from matcher_lambda.formats.documents.json_document import to_json

_ROOT = Path(__file__).resolve().parents[1]
_FIRST_RELEASE = "517c63e"
_MATCH = """
import hashlib, sys, time
from matcher_lambda import load_market, match
market = load_market(sys.argv[1], on_warning=lambda _: None)
start = time.process_time()
result = match(market, "stable", seed=market.seed or "search")
seconds = time.process_time() - start
outcome = repr((result.assignment, result.blocking_pairs, result.moves, result.changes))
print(seconds, len(result.blocking_pairs), hashlib.sha256(outcome.encode()).hexdigest())
"""


def against_the_first_release(scratch: Path) -> None:
    """CPU seconds on two generated dense markets, or on those in the folder `DENSE_MARKETS`."""
    command = ["git", "archive", "--format=zip", _FIRST_RELEASE, "matcher_lambda"]
    archived = subprocess.run(command, cwd=_ROOT, capture_output=True, check=False)
    if archived.returncode:
        raise SystemExit(f"This benchmark needs a git clone that has commit {_FIRST_RELEASE}.")
    ZipFile(io.BytesIO(archived.stdout)).extractall(scratch / "released")
    for market in _markets(scratch):
        (now, *outcome), (then, *expected) = (
            _match(code, market) for code in (_ROOT, scratch / "released")
        )
        if outcome != expected:
            raise SystemExit(f"The two results for {market.name} differ")
        print(
            f"{market.name}: {float(now):.1f} s, 0.1.0 {float(then):.1f} s,",
            f"ratio {float(then) / float(now):.1f}, the same result with {outcome[0]} pairs",
            flush=True,
        )


def _markets(scratch: Path) -> list[Path]:
    if folder := os.environ.get("DENSE_MARKETS"):
        if given := sorted(Path(folder).resolve().glob("*.json")):
            return given
        raise SystemExit(f"There is no market document in {folder}.")
    paths = {seed: scratch / f"seed-{seed}.json" for seed in ("1", "2")}
    for seed, path in paths.items():
        path.write_bytes(to_json(generate_market(Size.at_scale(1), seed, dense=True)))
    return list(paths.values())


def _match(code: Path, market: Path) -> list[str]:
    """`python -c` imports from its working folder before anything that is installed."""
    command = [sys.executable, "-c", _MATCH, str(market)]
    return subprocess.check_output(command, cwd=code, text=True).split()

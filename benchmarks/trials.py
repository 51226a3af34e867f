"""The two searches of `what-if`, against one match."""

from pathlib import Path

from benchmarks.measuring import cost_of


def against_one_match(scratch: Path) -> None:
    """`what-if --each` and `--lists` at scale 1, as whole commands."""
    cost_of("generate", "--seed", "1", "--out", market := scratch / "market.json")
    once = min(cost_of("match", market, "--json").seconds for _ in range(5))
    print(f"match: {once:.2f} s")
    for flag in ("--each", "--lists"):
        seconds = cost_of("what-if", market, flag, "--json").seconds
        print(f"what-if {flag}: {seconds:.1f} s, ratio {seconds / once:.1f}")

"""HiGHS as a benchmark peer, on the `.lp` file that stands beside edgecsp's input."""

import argparse
from importlib.metadata import version
from pathlib import Path

import clock
import highspy


def main() -> None:
    parser = argparse.ArgumentParser()
    peer = f"HiGHS {version('highspy')}"
    parser.add_argument("--version", action="version", version=peer)
    parser.add_argument("limit", type=int, help="seconds")
    parser.add_argument("job")
    parser.add_argument("input", type=Path)
    args, _ = parser.parse_known_args()
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in ("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0):
        highs.setOptionValue(name, value)
    if highs.readModel(str(args.input.with_suffix(".lp"))) != highspy.HighsStatus.kOk:
        raise RuntimeError("HiGHS cannot read the file")

    def solve() -> int:
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with {highs.getModelStatus()}")
        return round(highs.getObjectiveValue())

    clock.report(solve, args.limit)


if __name__ == "__main__":
    main()

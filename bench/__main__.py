"""The command line of the benchmarks."""

import argparse
import sys
from pathlib import Path

from bench import compare, models, papers, resources, sets, stress


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="bench/run", description="Benchmarks. The exit code is 1 if a value is wrong."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    alone = commands.add_parser("sets", help="time takt on the instance sets")
    alone.add_argument("names", nargs="*", metavar="GROUP", help="run the groups whose names contain one of these")
    beside = commands.add_parser("compare", help="run takt beside its peers")
    beside.add_argument("names", nargs="*", metavar="MATCH", help="run the matches whose names contain one of these")
    beside.add_argument(
        "--quick", action="store_true", help="fewer instances; with its limit of 5 s, about five minutes"
    )
    beside.add_argument("--time-limit", type=float, help="seconds for each solve (default 60, or 5 with --quick)")
    beside.add_argument("--plot", type=Path, metavar="FILE.svg", help="draw the instances proved over time")
    twisted = commands.add_parser("stress", help="ties, huge weights, bursts of releases and times in seconds")
    twisted.add_argument("names", nargs="*", metavar="CLASS", help="run the classes whose names contain one of these")
    twisted.add_argument("--seed", type=int, default=1, help="the first of five seeds")
    twisted.add_argument("--time-limit", type=float, default=5, help="seconds for each solve (default 5)")
    for name, measure in resources.MEASURES.items():
        commands.add_parser(name, help=measure.__doc__)
    again = commands.add_parser("papers", help="rerun the papers' experiments")
    again.add_argument("names", nargs="*", metavar="EXPERIMENT", help="table, integrality or cuts (default all)")
    again.add_argument("--seconds", type=float, default=600, help="for HiGHS in the integrality experiment")
    for command in (alone, again):
        command.add_argument("--time-limit", type=float, default=60, help="seconds for each solve (default 60)")
    args = parser.parse_args()
    if args.command in resources.MEASURES:
        return 0 if resources.MEASURES[args.command]() else 1
    if args.command == "stress":
        stress.run(args.names, args.time_limit, range(args.seed, args.seed + 5))
        return 0
    if args.command == "papers":
        experiments = {
            "table": lambda: papers.table(args.time_limit),
            "integrality": lambda: models.integrality(args.seconds),
            "cuts": lambda: models.cuts(args.time_limit),
        }
        if unknown := set(args.names) - set(experiments):
            parser.error(f"there is no experiment {', '.join(sorted(unknown))}")
        return 0 if all([experiments[name]() for name in args.names or experiments]) else 1
    if args.command == "compare":
        limit = args.time_limit or (5 if args.quick else 60)
        return 0 if compare.run(args.names, limit, args.quick, args.plot) else 1
    return 0 if sets.run(args.names, args.time_limit) else 1


if __name__ == "__main__":
    sys.exit(main())

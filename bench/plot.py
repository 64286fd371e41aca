"""The number of instances that each solver has proved, over the time for one instance."""

from pathlib import Path

from bench.process import Outcome

STYLES = {"takt": "#0072B2", "CP-SAT": "#D55E00", "HiGHS": "#009E73", "PyJobShop": "#CC79A7"}


def draw(path: Path, matches: dict[str, dict[str, list[Outcome]]], limit: float) -> None:
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "takt", "font.size": 9})
    rows = (len(matches) + 2) // 3
    figure = Figure(figsize=(11, 2.9 * rows), layout="constrained")
    for k, (name, solvers) in enumerate(matches.items()):
        axes, seen = figure.add_subplot(rows, 3, k + 1), set()
        for solver, outcomes in solvers.items():
            times, family = sorted(o.seconds for o in outcomes if o.proved), solver.split(",")[0]
            counts = [*range(len(times) + 1), len(times)]
            dashes = "--" if family in seen else "-"
            axes.step([0.001, *times, limit], counts, dashes, where="post", label=solver, color=STYLES[family])
            seen.add(family)
        axes.set(title=name, xscale="log", xlabel="seconds", ylabel="instances proved", xlim=(0.001, limit))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.legend(loc="upper left", fontsize=7)
    figure.savefig(path, metadata={"Date": None, "Creator": None})

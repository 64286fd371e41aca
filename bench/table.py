"""Markdown tables, printed row by row."""


class Table:
    def __init__(self, *headings: str) -> None:
        self.add(*headings)
        print("|---" * len(headings) + "|")

    def add(self, *cells: str) -> None:
        print("| " + " | ".join(cells) + " |", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"

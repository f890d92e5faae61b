"""Prints figures as Markdown."""

# What a user would pick instead.
PEERS = ["llvmpipe", "zink", "angle", "radeonsi", "vendor"]

Row = dict[str, float]


def leads(costs: Row) -> Row:
    """The best peer's figure over that of Paneless, and over those of Paneless with debug words."""
    peers = [costs[name] for name in PEERS if name in costs]
    ours = [name for name, cost in costs.items() if name.startswith("paneless") and cost > 0]
    return {name.replace("paneless", "lead"): min(peers) / costs[name] for name in ours if peers}


def number(value: float) -> str:
    for least, decimals in (100, 0), (10, 1), (0.1, 2):
        if value >= least:
            return f"{value:,.{decimals}f}"
    return f"{value:.3f}"


def print_table(title: str, rows: dict[str, Row]) -> None:
    if not any(rows.values()):
        return
    names = list(dict.fromkeys(name for row in sorted(rows.values(), key=len, reverse=True) for name in row))
    lines = [[title, *names]]
    lines += [[label, *(number(row[name]) if name in row else "-" for name in names)] for label, row in rows.items()]
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    print()
    for label, *cells in lines:
        print("|", " | ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]), "|", flush=True)

"""Prints figures as Markdown."""

# llvmpipe has no Vulkan under it, and so is no peer.
PEERS = ["zink", "angle", "radeonsi"]

Row = dict[str, float]


def with_lead(row: Row) -> Row:
    """Adds the best peer's figure over that of Paneless."""
    peers = [row[name] for name in PEERS if name in row]
    return {"lead": min(peers) / row["paneless"], **row} if peers and row.get("paneless") else row


def print_table(title: str, rows: dict[str, Row]) -> None:
    def text(value: float) -> str:
        return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"

    if not rows:
        return
    names = list(dict.fromkeys(name for row in sorted(rows.values(), key=len, reverse=True) for name in row))
    lines = [[title, *names]]
    lines += [[label, *(text(row[name]) if name in row else "-" for name in names)] for label, row in rows.items()]
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    print()
    for label, *cells in lines:
        print("|", " | ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]), "|", flush=True)

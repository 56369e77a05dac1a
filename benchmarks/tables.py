"""Writing measured figures into the tables of the docs."""


def put_row(page, first, *cells):
    """Replace the first table row that begins with this cell."""
    row, lines = f"| {first} | {' | '.join(map(str, cells))} |", page.read_text("utf-8").split("\n")
    print(row, flush=True)
    index = next(i for i, line in enumerate(lines) if line.startswith(f"| {first} |"))
    lines[index] = row
    page.write_text("\n".join(lines), "utf-8")


def missed(text, miss):
    return text + " (missed)" * bool(miss)

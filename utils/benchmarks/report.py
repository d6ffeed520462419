"""Turns results into the tables and the chart of the documentation."""

import math
import re
from pathlib import Path

from rows import ROWS, Row, contender
from timing import Timing

Results = dict[str, dict[str, Timing]]
TOOLS = "tools"


def best_peer(row: Row, timings: dict[str, Timing]) -> str:
    return min(row.peers, key=lambda peer: timings[peer]["seconds"])


def ratio(row: Row, timings: dict[str, Timing], fused: bool) -> float:
    return timings[contender(fused)]["seconds"] / timings[best_peer(row, timings)]["seconds"]


def measured(results: Results) -> list[tuple[Row, dict[str, Timing]]]:
    return [(row, results[row.name]) for row in ROWS if row.name in results]


def table(head: list[str], lines: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [head, ["---"] * len(head), *lines])


def row_cells(row: Row, timings: dict[str, Timing]) -> list[str]:
    def cell(name: str) -> str:
        return f"{timings[name]['seconds']:.3f} s, {timings[name]['mib']:.0f} MiB" if name in timings else ""

    figure = ratio(row, timings, row.fusion[0])
    return [
        row.name,
        row.args,
        str(row.workers),
        cell("fused"),
        cell("unfused"),
        "; ".join(f"{peer} {cell(peer)}" for peer in row.peers),
        f"**{figure:.2f}**",
        "" if row.target is None else f"{row.target}, {'met' if figure <= row.target else 'missed'}",
    ]


def sections(results: Results) -> dict[str, str]:
    """The text of each `<!-- begin NAME -->` section."""
    rows = measured(results)
    losses = [
        f"- {row.name}: lamfork takes {figure:.2f} times as long as {best_peer(row, timings)}.\n"
        for row, timings in rows
        if (figure := round(ratio(row, timings, row.fusion[0]), 2)) > 1
    ]
    headline = [
        [row.name, best_peer(row, timings), f"{ratio(row, timings, row.fusion[0]):.2f}"]
        for row, timings in rows
        if row.name in ("fib-serial", "fib", "nqueens", "mergesort", "pingpong", "fib-unfused")
    ]
    tools = [
        [name, f"{timing['seconds']:.3f} s", f"{timing['cpu_seconds']:.3f} s"]
        for name, timing in results.get(TOOLS, {}).items()
    ]
    return {
        "results": table(
            ["Row", "Arguments", "Workers", "Fused", "Unfused", "Peers", "Ratio", "Target"],
            [row_cells(row, timings) for row, timings in rows],
        ),
        "losses": "".join(losses) or "No peer wins a row.\n",
        "headline": table(["Benchmark", "Best peer", "lamfork's time over the peer's"], headline),
        "tools": table(["What", "Wall time", "CPU time"], tools),
    }


def fill_in(page: Path, texts: dict[str, str]) -> None:
    marked = re.compile(r"(<!-- begin (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
    page.write_text(marked.sub(lambda found: found[1] + texts[found[2]] + found[3], page.read_text()))


def chart(results: Results) -> str:
    """Draws each ratio as a bar that starts at 1, on a logarithmic axis."""
    rows = measured(results)
    width, top, pitch, middle, decade = 820, 64, 30, 510, 125
    bottom = top + pitch * len(rows)
    colours = {True: "#2166ac", False: "#e08214"}

    def x_of(value: float) -> float:
        return middle + decade * max(-2, min(2, math.log10(value)))

    def text(x: float, y: float, words: str, anchor: str = "start") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'

    def box(x: float, y: float, length: float, colour: str) -> str:
        return f'<rect x="{x:.0f}" y="{y:.0f}" width="{max(length, 1):.0f}" height="11" fill="{colour}"/>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 30}" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(middle, 20, "lamfork's time over the best peer's: further left is faster", "middle"),
    ]
    for fused, x in ((True, x_of(0.2)), (False, x_of(1.5))):
        parts += [box(x, 34, 11, colours[fused]), text(x + 16, 44, contender(fused))]
    for tick in (0.01, 0.1, 1, 10, 100):
        x, colour = x_of(tick), "#333" if tick == 1 else "#ddd"
        parts.append(f'<path d="M{x:.0f} {top - 6}V{bottom}" stroke="{colour}"/>')
        parts.append(text(x, bottom + 16, f"{tick:g}", "middle"))
    for index, (row, timings) in enumerate(rows):
        y = top + pitch * index + pitch / 2
        parts.append(text(10, y + 2, f"{row.name} against {best_peer(row, timings)}"))
        for place, fused in enumerate(row.fusion):
            figure = ratio(row, timings, fused)
            x, bar_y = x_of(figure), y - 2 + 12 * (place - len(row.fusion) / 2)
            parts.append(box(min(x, middle), bar_y, abs(x - middle), colours[fused]))
            side, anchor = (-4, "end") if figure < 1 else (4, "start")
            parts.append(text(x + side, bar_y + 10, f"{figure:.2f}", anchor))
    return "\n".join([*parts, "</svg>\n"])

"""Turns results into the tables and the chart of the documentation."""

import math
import re
from pathlib import Path

from rows import ROWS, Row
from timing import Timing, median
from tool_times import BUILD_LONG, BUILD_LONG_BEFORE, BUILD_SMALL, RUN_AGAIN

Timings = dict[str, Timing]
Results = dict[str, Timings]
TOOLS = "tools"
# The contenders of a row, besides its peer. All but the first are for the parallel library.
OWN, ONE_WORKER, SERIAL_CODE = "lamfork", "one worker", "serial"
TEN_TIMES, PEER_TEN_TIMES = "ten times", "the peer at ten times"
HEADLINE_PROBLEMS = ("qsort", "fft", "heat", "bfs", "primes", "hull", "knuc")


def peer_of(row: Row, timings: Timings) -> str:
    return next(peer for peer in row.peers if peer in timings)


def short_peer(row: Row, timings: Timings) -> str:
    return peer_of(row, timings).split(",")[0]


def ratio(row: Row, timings: Timings) -> float:
    return round(median(timings[OWN]) / median(timings[peer_of(row, timings)]), 2)


def measured(results: Results, *parts: str) -> list[tuple[Row, Timings]]:
    return [(row, results[row.name]) for row in ROWS if row.name in results and (not parts or row.part in parts)]


def against_peers(results: Results) -> list[tuple[Row, Timings]]:
    return [(row, timings) for row, timings in measured(results) if not row.rival_args]


def table(head: list[str], lines: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [head, ["---"] * len(head), *lines])


def time_cell(timing: Timing) -> str:
    return f"{median(timing):.3g} s, {timing['mib']:.0f} MiB"


def row_cells(row: Row, timings: Timings) -> list[str]:
    peer = peer_of(row, timings)
    by_round = [own / other for own, other in zip(timings[OWN]["seconds"], timings[peer]["seconds"])]
    figure = ratio(row, timings)
    cells = [
        time_cell(timings[OWN]),
        f"{peer}: {time_cell(timings[peer])}",
        f"**{figure:.2f}**",
        f"{min(by_round):.2f} to {max(by_round):.2f} in {len(by_round)}",
    ]
    if row.part != "library":
        verdict = "" if row.target is None else f"{row.target}, {'met' if figure <= row.target else 'missed'}"
        return [row.name, row.args, str(row.workers), *cells, verdict]
    own, large = timings[OWN], timings[TEN_TIMES]
    return [
        row.name,
        *cells,
        f"{median(timings[ONE_WORKER]) / median(timings[SERIAL_CODE]):.2f}",
        f"time × {median(large) / median(own):.1f}, memory × {large['mib'] / own['mib']:.1f}",
        f"time × {median(timings[PEER_TEN_TIMES]) / median(timings[peer]):.1f}",
    ]


def headline(results: Results) -> str:
    rows = sorted(against_peers(results), key=lambda result: ratio(*result))
    notes = {rows[0][0].name: ", the best of all rows", rows[-1][0].name: ", the worst of all rows"} if rows else {}
    lines = [
        [row.name + notes.get(row.name, ""), short_peer(row, timings), f"{ratio(row, timings):.2f}"]
        for row, timings in rows
        if row.name in notes or row.name in HEADLINE_PROBLEMS
    ]
    return table(["Benchmark", "Best peer", "lamfork's time over the peer's"], lines)


def tool_table(timings: Timings) -> str:
    lines = [[name, f"{median(timing):.3f} s", f"{timing['cpu_seconds']:.3f} s"] for name, timing in timings.items()]
    shares = [
        f"\n{what} takes {median(timings[part]) / median(timings[whole]):.2f} of the time of {other}.\n"
        for what, part, other, whole in [
            ("A second run", RUN_AGAIN, "a build", BUILD_SMALL),
            ("The long build", BUILD_LONG, "the baseline's", BUILD_LONG_BEFORE),
        ]
        if whole in timings and part in timings
    ]
    return table(["What", "Wall time", "CPU time"], lines) + "".join(shares)


def sections(results: Results) -> dict[str, str]:
    """The text of each `<!-- begin NAME -->` section."""
    race_head = ["lamfork", "Best peer", "Ratio", "Spread"]
    plain_head = ["Row", "Arguments", "Workers", *race_head, "Target"]
    library_head = ["Function", *race_head, "One worker over serial", "At ten times the size", "The peer there"]
    heads = {row.part: library_head if row.part == "library" else plain_head for row in ROWS}
    losses = [
        f"- {row.name}: lamfork takes {ratio(row, timings):.2f} times as long as {short_peer(row, timings)}.\n"
        for row, timings in against_peers(results)
        if ratio(row, timings) > 1
    ]
    return {
        **{part: table(head, [row_cells(*done) for done in measured(results, part)]) for part, head in heads.items()},
        "losses": "".join(losses) or "No peer wins a row.\n",
        "headline": headline(results),
        TOOLS: tool_table(results.get(TOOLS, {})),
    }


def fill_in(page: Path, texts: dict[str, str]) -> None:
    marked = re.compile(r"(<!-- begin (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
    page.write_text(marked.sub(lambda found: found[1] + texts[found[2]] + found[3], page.read_text()))


def chart(results: Results) -> str:
    """Draws each ratio as a bar that starts at 1, on a logarithmic axis."""
    rows = against_peers(results)
    width, top, pitch, middle, decade = 820, 40, 18, 620, 180
    bottom = top + pitch * len(rows)

    def x_of(value: float) -> float:
        return middle + decade * math.log10(max(0.01, min(10, value)))

    def text(x: float, y: float, words: str, anchor: str = "start") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'

    def box(x: float, y: float, length: float, colour: str) -> str:
        return f'<rect x="{x:.0f}" y="{y:.0f}" width="{max(length, 1):.0f}" height="11" fill="{colour}"/>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 30}" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(width / 2, 20, "lamfork's time over the best peer's: further left is faster", "middle"),
    ]
    for tick in (0.01, 0.1, 1, 10):
        x, colour = x_of(tick), "#333" if tick == 1 else "#ddd"
        parts.append(f'<path d="M{x:.0f} {top - 6}V{bottom}" stroke="{colour}"/>')
        parts.append(text(x, bottom + 16, f"{tick:g}", "middle"))
    for index, (row, timings) in enumerate(rows):
        y = top + pitch * index + pitch / 2
        figure = ratio(row, timings)
        x = x_of(figure)
        side, anchor = (-4, "end") if figure < 1 else (4, "start")
        parts.append(text(10, y + 2, f"{row.name} against {short_peer(row, timings)}"))
        parts.append(box(min(x, middle), y - 8, abs(x - middle), "#2166ac" if figure <= 1 else "#e08214"))
        parts.append(text(x + side, y + 2, f"{figure:.2f}", anchor))
    return "\n".join([*parts, "</svg>\n"])

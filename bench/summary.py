"""The measured rows, and what the manual shows of them: summaries, losses and a chart.

The data is {table: [header, row, ...]}. A job is left out until all its tables are measured.
"""

import json
import math
import re
from itertools import takewhile
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from measuring import LEAST, MEAN, MOST, AtLeast, figure, mean, table

WIN, LOSS = "#0072B2", "#D55E00"
STOPPED = figure(math.inf)


class Job(NamedTuple):
    title: str
    yardstick: str
    tables: str  # their names, separated by spaces
    column: str = ""  # the last, unless it is named


def _cell(text):
    return json.loads(text.replace(",", "")) if re.fullmatch(r"\d[\d,]*(\.\d+)?", text) else text


def parsed(markdown):
    """The header and the rows of a table, without its totals."""
    lines = [line[2:-2].split(" | ") for line in markdown.splitlines() if line.startswith("|")]
    header, _, *rows = lines
    return [header, *([*map(_cell, row)] for row in rows if row[0] not in (MEAN, LEAST, MOST))]


def as_json(data):
    """With a line for each row."""
    tables = [
        f'"{name}": [\n' + ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows) + "\n]"
        for name, rows in sorted(data.items())
    ]
    return "{\n" + ",\n".join(tables) + "\n}\n"


def whole(rows):
    lines = [[cell if isinstance(cell, str) else f"{cell:,}" for cell in row] for row in rows]
    return table(lines[0], lines[1:])


def _ratio(cell):
    if not isinstance(cell, str):
        return cell
    if cell in (STOPPED, "nan"):  # our own run was stopped
        return math.inf
    return (AtLeast if "≥" in cell else float)(cell.lstrip("≥ ").replace(",", ""))


def _name(row):
    words = takewhile(lambda cell: isinstance(cell, str) and re.match(r"[`a-zA-Z]", cell), row[1:])
    return " ".join([str(row[0]), *words])


def _measured(jobs, data):
    """Each job that is measured, with the ratios and the names of its cases, the least first."""
    for job in jobs:
        if set(job.tables.split()) <= set(data):
            cases = [
                (_ratio(row[header.index(job.column) if job.column else -1]), _name(row))
                for header, *rows in map(data.get, job.tables.split())
                for row in rows
            ]
            yield job, *zip(*sorted(cases), strict=True)


def _summary(header, jobs, data, worst):
    rows = [
        [*job[:2], len(ratios), figure(mean(ratios)), figure(ratios[worst]), names[worst]]
        for job, ratios, names in _measured(jobs, data)
    ]
    return table([*header, "Cases", "Mean", "Worst", "On"], rows)


def speeds(jobs, data):
    return _summary(["Job", "Strongest peer"], jobs, data, worst=0)


def costs(jobs, data):
    return _summary(["Work", "Measure"], jobs, data, worst=-1)


def losses(jobs, data):
    lines = []
    for job, ratios, names in _measured(jobs, data):
        cases = zip(ratios, names, strict=True)
        if lost := [f"{name} ({figure(ratio, 3)})" for ratio, name in cases if ratio < 1]:
            lines.append(f"- {job.title}: {'; '.join(lost)}")
    return "\n".join(lines)


def chart(jobs, data, picture):
    measured = list(_measured(jobs, data))
    drawing = Figure(figsize=(9, 1.1 + 0.42 * len(measured)), layout="constrained")
    axes = drawing.subplots()
    beside = axes.get_yaxis_transform()  # x as a share of the width, y as a row
    for row, (job, ratios, _) in enumerate(measured):
        heights = row + 0.13 * (np.arange(len(ratios)) % 3 - 1)  # so that close dots stay apart
        for ratio, height in zip(ratios, heights, strict=True):
            marker, color = ">" if isinstance(ratio, AtLeast) else "o", LOSS if ratio < 1 else WIN
            axes.scatter(ratio, height, 24, color, marker=marker, alpha=0.7, linewidths=0)
        axes.vlines(mean(ratios), row - 0.33, row + 0.33, "black", linewidth=2)
        axes.text(1.1, row, figure(mean(ratios)), transform=beside, ha="right", va="center")
        axes.text(-0.01, row, job.title.replace("`", ""), transform=beside, ha="right")
        peer = f"against {job.yardstick}"
        axes.text(-0.01, row + 0.33, peer, transform=beside, ha="right", color="0.4", size=8)
    axes.axvline(1, color="0.3", linewidth=1)
    axes.set_xscale("log")
    left = min(0.5, axes.get_xlim()[0])
    axes.axvspan(left, 1, color=LOSS, alpha=0.08, linewidth=0)
    axes.set(xlim=(left, None), ylim=(max(1, len(measured)) - 0.5, -0.5), yticks=[])
    axes.set_xlabel("times faster than the peer; a dot for each case, a triangle for a lower bound")
    axes.text(1.1, 1.01, "geometric mean", transform=axes.transAxes, ha="right", color="0.4")
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.tick_params(which="minor", labelbottom=False)
    axes.hlines(np.arange(len(measured)) - 0.5, *axes.get_xlim(), "0.9", linewidth=0.8, zorder=0)
    axes.spines[["left", "top", "right"]].set_visible(False)
    drawing.savefig(picture, dpi=110)

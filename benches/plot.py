"""Draws the CSV of c/reeve.c, from standard input, into the SVG file that it is given."""

import csv
import sys

import matplotlib.pyplot as plt

rows: list[dict[str, str]] = list(csv.DictReader(sys.stdin))
plt.rcParams["svg.fonttype"] = "none"
plt.rcParams["svg.hashsalt"] = "latsize"
figure, axes = plt.subplots(figsize=(7, 3.6), layout="constrained")
for method, label, colour in [("paper", "the paper's method", "#c2571a"), ("default", "the default method", "#17457f")]:
    done = [row for row in rows if row[method]]
    axes.loglog(
        [float(row["q"]) for row in done], [float(row[method]) for row in done], ".-", color=colour, label=label
    )
axes.set(xlabel="height q of the Reeve tetrahedron", ylabel="calls of the norm")
axes.minorticks_off()
axes.legend()
figure.savefig(sys.argv[1], metadata={"Date": None, "Creator": None})

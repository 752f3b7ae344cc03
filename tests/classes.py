"""Each file holds one body of a class, so it has as many normal forms as bodies, and the same under random maps.

Usage: classes.py LATSIZE FILE...
"""

import json
import random
import subprocess
import sys


def forms(program, text, *flags):
    run = subprocess.run([program, "normal", "--json", *flags], input=text, capture_output=True, text=True, check=True)
    return [json.loads(line)["vertices"] for line in run.stdout.splitlines()]


def disguised(vertices, rng):
    dim, points = len(vertices[0]), rng.sample(vertices, len(vertices))
    # A few steps keep a body on the route for small polytopes, and many take it off.
    for _ in range(rng.choice([2, 14])):
        (i, j), times, shift = rng.sample(range(dim), 2), rng.randint(-4, 4), rng.randint(-9, 9)
        points = [
            [p[j] if k == i else p[i] + times * p[j] + shift if k == j else p[k] for k in range(dim)] for p in points
        ]
    return points


def main(program, *paths):
    rng = random.Random(2021)
    for path in paths:
        given = forms(program, "", path)
        moved = "".join(json.dumps({"points": disguised(form, rng)}) + "\n" for form in given)
        assert len(given) == len({json.dumps(form) for form in given}) > 4000
        assert forms(program, moved) == given == forms(program, moved + moved, "--unique")
        print(f"{len(given)} bodies have as many forms, and keep them")


if __name__ == "__main__":
    main(*sys.argv[1:])

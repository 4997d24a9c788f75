"""Random structures, and slow ways to their answers that share no code with the product."""

import itertools
import math
from collections import Counter

import numpy as np
from scipy import optimize, stats

BRIDGE = "parallel(series(A#1,C#1), series(B#1,D#1), series(A#1,E#1,D#1), series(B#1,E#1,C#1))"


def table(**columns):
    """A components table; a number stands for a whole column."""
    height = max(len(column) for column in columns.values() if not np.isscalar(column))
    filled = [[c] * height if np.isscalar(c) else list(c) for c in columns.values()]
    return [list(columns), *map(list, zip(*filled, strict=True))]


def beta_bound(tested, failed, confidence):
    return stats.beta.ppf(1 - confidence, tested - failed, failed + 1) if failed < tested else 0.0


class Structure:
    """A random text with its truth table. `repeats` is the chance that a type comes again."""

    def __init__(self, random, most_units=11, repeats=0.3, shared=0.25):
        self._random, self._repeats, self._shared = random, repeats, shared
        while True:
            self.names, self.units = [], []
            self.text, place = self._block(random.integers(1, 4), False)
            self._physical = {}
            works = place()
            if len(self.units) <= most_units:
                break
        states = np.array(list(itertools.product((0, 1), repeat=len(self.units))))
        of_type = np.array([[unit == name for name in self.names] for unit in self.units], int)
        self._counts = of_type.sum(axis=0)
        failing = Counter(map(tuple, states[works(states) == 0] @ of_type))
        self._working, self._ways = np.array(list(failing)), np.array(list(failing.values()))

    def q(self, p):
        """The sum over the states in which the system is down; the last axis is the types'."""
        p = np.asarray(p)[..., None, :]
        return (p**self._working * (1 - p) ** (self._counts - self._working)).prod(-1) @ self._ways

    def _block(self, depth, copied):
        """The text, and a function that places its physical units and returns their logic."""
        random, texts, parts = self._random, [], []
        for _ in range(random.integers(1, 4) + (depth > 1)):
            copies = int(random.choice([1, 1, 1, 1, 2, 3]))
            if depth > 1 and random.random() < 0.6:
                text, place = self._block(depth - 1, copied or copies > 1)
            elif not copied and random.random() < self._shared:
                name, tag = self._name(0.7), int(random.integers(1, 3))
                texts.append(f"{name}#{tag}")
                parts.append(self._unit(name, tag))
                continue
            else:
                text = self._name(self._repeats)
                place = self._unit(text, None)
            texts.append(f"{copies}*{text}")
            parts += [place] * copies
        kind = random.choice(["series", "parallel", "kofn"], p=[0.4, 0.4, 0.2])
        need = {"series": len(parts), "parallel": 1}.get(kind) or random.integers(len(parts)) + 1

        def place_block():
            placed = [part() for part in parts]
            return lambda states: (sum(works(states) for works in placed) >= need).astype(int)

        return f"{kind}({f'{need}, ' * (kind == 'kofn')}{', '.join(texts)})", place_block

    def _name(self, again):
        if self.names and self._random.random() < again:
            return str(self._random.choice(self.names))
        self.names.append(f"t{len(self.names)}")
        return self.names[-1]

    def _unit(self, name, tag):
        def place():
            column = self._physical.setdefault((name, tag) if tag else object(), len(self.units))
            if column == len(self.units):
                self.units.append(name)
            return lambda states: states[:, column]

        return place


def worst_q(q, tested, confidence, grid_points=3000, polished=3):
    """The most Q with Σ N·ln p = ln β: a grid over the simplex, then Nelder–Mead from its best."""
    reach, types = -math.log1p(-confidence) / np.asarray(tested, float), len(tested)
    if types == 1:
        return float(q(np.exp(-reach)))
    steps = max(n for n in range(1, 200) if math.comb(n + types - 1, n) <= grid_points)
    bars = np.array(list(itertools.combinations(range(steps + types - 1), types - 1)))
    shares = (np.diff(bars, prepend=-1, append=steps + types - 1) - 1) / steps
    values = q(np.exp(-shares * reach))

    def loss(roots):
        return -math.log(max(q(np.exp(-(roots**2) / (roots @ roots) * reach)), 1e-300))

    best = values.max()
    for start in shares[np.argsort(-values)[:polished]]:
        options = {"xatol": 1e-5, "fatol": 1e-10}
        found = optimize.minimize(
            loss, np.sqrt(start + 1e-3), method="Nelder-Mead", options=options
        )
        best = max(best, math.exp(-found.fun))
    return best

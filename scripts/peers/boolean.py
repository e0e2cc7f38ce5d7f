#!/usr/bin/env python3
"""Run a peer on a Boolean format, and print the lines of its competition.

    boolean.py rc2 FILE      # WCNF, with RC2's settings "b" of the MaxSAT Evaluation 2018
    boolean.py exact FILE    # linear OPB
    boolean.py ganak FILE    # CNF, with the comments for projection and weights

It prints no solution, and has no time limit of its own. The line "c loaded" gives
the seconds that Python took to read the file, so that they need not be held against
the peer. It needs the package python-sat, exact or pyganak.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path


def report_loaded() -> None:
    print(f"c loaded {time.process_time():.3f}", flush=True)


def run_rc2(file: Path) -> None:
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    formula = WCNF(from_file=str(file))
    report_loaded()
    settings = {"solver": "g3", "adapt": True, "exhaust": True, "minz": True}
    weighted = len(set(formula.wght)) > 1
    solver = RC2Stratified(formula, blo="div", **settings) if weighted else RC2(formula, **settings)
    print("s UNSATISFIABLE" if solver.compute() is None else f"o {solver.cost}\ns OPTIMUM FOUND")


def opb_statements(file: Path) -> Iterator[list[str]]:
    text = " ".join(line for line in file.read_text().splitlines() if not line.startswith("*"))
    spaced = text.replace("*", " ").replace("min:", "min: ").replace("=", "= ")
    return (words for statement in spaced.split(";") if (words := statement.split()))


def linear_sum(words: list[str]) -> tuple[list[tuple[int, str]], int]:
    """Return terms without negations, and the constant that those leave."""
    terms = [(int(coefficient), literal) for coefficient, literal in zip(words[::2], words[1::2], strict=True)]
    constant = sum(coefficient for coefficient, literal in terms if literal[0] == "~")
    return [(-c, literal[1:]) if literal[0] == "~" else (c, literal) for c, literal in terms], constant


def run_exact(file: Path) -> None:
    import exact

    objective = None
    constraints = []
    for words in opb_statements(file):
        if words[0] == "min:":
            objective = linear_sum(words[1:])
        else:
            terms, constant = linear_sum(words[:-2])
            constraints.append((terms, words[-2], int(words[-1]) - constant))
    sums = [terms for terms, *_ in constraints] + ([objective[0]] if objective else [])
    names = sorted({name for terms in sums for _, name in terms}, key=lambda name: (len(name), name))
    report_loaded()

    solver = exact.Exact([("verbosity", "0")])
    for name in names:
        solver.addVariable(name)
    for terms, relation, limit in constraints:
        at_least, at_most = {">=": (True, False), "<=": (False, True), "=": (True, True)}[relation]
        solver.addConstraint(terms, at_least, limit, at_most, limit)
    if objective:
        solver.setObjective(objective[0], True, objective[1])
    solver.runFull(objective is not None)
    if not solver.hasSolution():
        print("s UNSATISFIABLE")
    else:
        print(f"o {solver.getBestSoFar()}\ns OPTIMUM FOUND" if objective else "s SATISFIABLE")


def run_ganak(file: Path) -> None:
    import pyganak

    variables = 0
    clauses: list[list[int]] = [[]]
    shown: set[int] | None = None
    weights: dict[int, Fraction] = {}
    for line in file.read_text().splitlines():
        match line.split():
            case ["p", "cnf", announced, *_]:
                variables = int(announced)
            case ["c", "p", "show", *listed, "0"] | ["c", "ind", *listed, "0"]:
                shown = (shown or set()) | set(map(int, listed))
            case ["c", "p", "weight", literal, weight, *_]:
                weights[int(literal)] = Fraction(weight)
            case words if not line.startswith("c"):
                for number in map(int, words):
                    if number:
                        clauses[-1].append(number)
                    else:
                        clauses.append([])
    report_loaded()

    counter = pyganak.WeightedCounter() if weights else pyganak.Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses[:-1])
    if shown is not None:
        counter.set_sampling_set(sorted(shown))
    for weighted, value in weights.items():
        counter.set_lit_weight(weighted, float(value))
        counter.set_lit_weight(-weighted, float(weights.get(-weighted, 1 - value)))
    count = counter.count()
    sys.set_int_max_str_digits(0)
    print("s SATISFIABLE" if count else "s UNSATISFIABLE")
    print("c s exact", "double float" if weights else "arb int", count)


def main() -> None:
    peers = {"rc2": run_rc2, "exact": run_exact, "ganak": run_ganak}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("peer", choices=peers)
    parser.add_argument("file", type=Path)
    args = parser.parse_args()
    peers[args.peer](args.file)


if __name__ == "__main__":
    main()

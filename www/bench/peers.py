"""Solves placements with a general solver: peers.py highs|cp-sat SECONDS, with JSON cases on standard input.

Both solvers get the same integer model and the same start. Only the call that solves is timed.
"""

import json
import math
import statistics
import sys
import time
from dataclasses import dataclass, field


@dataclass
class Model:
    """Maximise the sum of `clients`, subject to each row: its terms add up to at most its limit."""

    upper: list[int] = field(default_factory=list)
    start: list[int] = field(default_factory=list)
    clients: list[int] = field(default_factory=list)
    rows: list[tuple[dict[int, int], int]] = field(default_factory=list)

    def variable(self, upper: int, start: int) -> int:
        self.upper.append(upper)
        self.start.append(start)
        return len(self.upper) - 1


def order_alike(model: Model, kinds: list, sums: list[list[int]]) -> None:
    """Breaks symmetry: of two disks or colors that are alike, the one that serves more at the start stays ahead."""
    served = [sum(model.start[v] for v in variables) for variables in sums]
    order = sorted(range(len(kinds)), key=lambda k: (kinds[k], -served[k]))
    for ahead, behind in zip(order, order[1:]):
        if kinds[ahead] == kinds[behind]:
            model.rows.append(({v: 1 for v in sums[behind]} | {v: -1 for v in sums[ahead]}, 0))


def model_of(case: dict) -> Model:
    disks = [(disk["storage"], disk["load"]) for disk in case["disks"]]
    start = {(copy["disk"], copy["color"]): copy["clients"] for copy in case["start"]}
    model = Model()
    on_disk, of_color = [[] for _ in disks], [[] for _ in case["demands"]]
    for j, (storage, load) in enumerate(disks):
        held = []
        for i, demand in enumerate(case["demands"]):
            most, first = min(load, demand), start.get((j, i), 0)
            clients, holds = model.variable(most, first), model.variable(1, int(first > 0))
            model.rows.append(({clients: 1, holds: -most}, 0))
            for variables in (model.clients, on_disk[j], of_color[i]):
                variables.append(clients)
            held.append(holds)
        model.rows += [(dict.fromkeys(on_disk[j], 1), load), (dict.fromkeys(held, 1), storage)]
    model.rows += [(dict.fromkeys(variables, 1), demand) for variables, demand in zip(of_color, case["demands"])]
    order_alike(model, disks, on_disk)
    order_alike(model, case["demands"], of_color)
    return model


def highs(model: Model, seconds: float) -> tuple[float, int, bool]:
    import highspy

    solver = highspy.Highs()
    for option, value in {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    count = len(model.upper)
    solver.addVars(count, [0] * count, model.upper)
    solver.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    solver.changeColsCost(len(model.clients), model.clients, [-1] * len(model.clients))
    for terms, limit in model.rows:
        solver.addRow(-highspy.kHighsInf, limit, len(terms), list(terms), list(terms.values()))
    start = highspy.HighsSolution()
    start.col_value = model.start
    solver.setSolution(start)
    began = time.perf_counter()
    solver.run()
    took, value = time.perf_counter() - began, -solver.getObjectiveValue()
    return took, round(value) if math.isfinite(value) else 0, solver.getModelStatus() == highspy.HighsModelStatus.kOptimal


def cp_sat(model: Model, seconds: float) -> tuple[float, int, bool]:
    from ortools.sat.python import cp_model

    program = cp_model.CpModel()
    variables = [program.new_int_var(0, upper, "") for upper in model.upper]
    for terms, limit in model.rows:
        program.add(cp_model.LinearExpr.weighted_sum([variables[v] for v in terms], list(terms.values())) <= limit)
    for variable, value in zip(variables, model.start):
        program.add_hint(variable, value)
    program.maximize(cp_model.LinearExpr.sum([variables[v] for v in model.clients]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    began = time.perf_counter()
    status = solver.solve(program)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return time.perf_counter() - began, round(solver.objective_value) if found else 0, status == cp_model.OPTIMAL


def measure(solve, case: dict, seconds: float) -> dict:
    """The median of as many runs as begin within 0.3 s. A solver that finds nothing is credited with its start."""
    model, runs = model_of(case), []
    while sum(took for took, _, _ in runs) < 0.3:
        runs.append(solve(model, seconds))
    times, served, proved = zip(*runs)
    start = sum(copy["clients"] for copy in case["start"])
    return {"ms": 1000 * statistics.median(times), "served": max(start, *served), "optimal": any(proved)}


solver = {"highs": highs, "cp-sat": cp_sat}[sys.argv[1]]
print(json.dumps([measure(solver, case, float(sys.argv[2])) for case in json.load(sys.stdin)]))

"""pySMT's generic solver drives the `solver` on the PATH, with no flag and with those of Z3 and cvc5."""

from pysmt.logics import QF_UFLIRA
from pysmt.shortcuts import GT, LT, Equals, Function, Int, Plus, Solver, Symbol, Times, get_env
from pysmt.typing import INT, FunctionType

x, y, f = Symbol("x", INT), Symbol("y", INT), Symbol("f", FunctionType(INT, [INT]))
for number, flags in enumerate([[], ["-smt2", "-in"], ["--lang=smt2", "--incremental", "-q"]]):
    get_env().factory.add_generic_solver(f"igitur{number}", ["solver", *flags], [QF_UFLIRA])
    with Solver(name=f"igitur{number}", logic=QF_UFLIRA, random_seed=7) as solver:
        solver.add_assertion(Equals(Plus(Times(Int(3), x), Times(Int(5), y)), Int(-22)))
        solver.add_assertion(LT(x, Int(0)) & LT(y, Int(0)))
        assert solver.solve()
        solver.push()
        solver.add_assertion(GT(Function(f, [x]), Function(f, [Plus(y, y)])))
        assert not solver.solve()
        solver.pop()
        assert solver.solve()
        # Values come last: with any solver, pySMT takes the line end after them for the next reply.
        assert (solver.get_py_value(x), solver.get_py_value(y)) == (-4, -2)
    print("ok: pySMT", *flags)

; A polynomial modulo a small number is decided by the residues of its variables.
(set-info :status unsat)
(declare-const n Int)
(assert (distinct 0 (mod (- (* n n n n n) n) 5)))
(check-sat)

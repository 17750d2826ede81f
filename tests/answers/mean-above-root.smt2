; The arithmetic mean is no less than the geometric one, which no set of tangent planes shows.
(set-info :status unsat)
(declare-const a Int)
(declare-const b Int)
(assert (< (* (+ a b) (+ a b)) (* 4 a b)))
(check-sat)

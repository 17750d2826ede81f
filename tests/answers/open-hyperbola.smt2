; Guessed values of real factors must not be refuted one by one.
(set-info :status sat)
(declare-const x Real)
(declare-const y Real)
(assert (> (* x y) 1))
(check-sat)

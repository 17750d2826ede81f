; The subject of a switch need not have the sort of its results.
(set-info :status unsat)
(declare-const p Bool)
(declare-const q Bool)
(define-fun s () Real (ite p 0.5 (ite q 1.5 2.5)))
(assert (= 9 (ite (= s 0.5) 4 (ite (= s 1.5) 7 (ite (= s 2.5) 6 9)))))
(check-sat)

; Three tasks share one machine. Can they be done by hour 9? By hour 8?
(declare-const wash Int)
(declare-const dry Int)
(declare-const fold Int)
(define-fun apart ((a Int) (a-takes Int) (b Int) (b-takes Int)) Bool
  (or (<= (+ a a-takes) b) (<= (+ b b-takes) a)))
(define-fun done-by ((hour Int)) Bool
  (and (<= (+ wash 3) hour) (<= (+ dry 4) hour) (<= (+ fold 2) hour)))

(assert (and (>= wash 0) (>= dry (+ wash 3)) (>= fold dry)))
(assert (apart dry 4 fold 2))

(push)
(assert (done-by 9))
(check-sat)
(get-value (wash dry fold))
(pop)

(assert (done-by 8))
(check-sat)

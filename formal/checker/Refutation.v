(* The refuted verdict of `check`: a point of U that breaks an inequality of one row of Q. *)
From LPVerify Require Import Hull WholeOfU Numbers Tries Tables Checks Mixtures Trellis Parts PointsOfU.

Record witness := Witness {
  point_scale : positive;               (* it multiplies every variable of the point *)
  point_f : seq (seq Z);                (* a vector for each column *)
  point_rows : seq (seq block);         (* the blocks of each row *)
  broken_part : part;                   (* on Q this part is at least [broken_bound] *)
  broken_bound : Z }.

Definition witness_test t v (w : witness) :=
  let: Witness scale vectors blocks part bound := w in
  let vector_at := indexed [::] 1 vectors in
  let f k := coefficient (vector_at k) in
  let: (terms, least) := inequality_of (by_symbol t) (row_at t) part in
  let value (x : term) := sum_over (symbols t) (fun a => coefficient x.2 a * f (term_column x) a)%Z in
  [&& well_formed t,
      all2 (row_of_u_test t v scale f) (rows t) blocks,
      fits t (row_at t) part,
      reaches least bound &
      (sum_over terms value <? bound * Z.pos scale)%Z].

Local Open Scope ring_scope.

Theorem witness_test_sound c v w : witness_test (tables_of c) v w -> u_is_larger_than_q v c.
Proof.
case: w => scale vectors blocks [j part] bound /and5P[formed in_rows fit enough broken] F R.
pose f (i : position c) (a : R) :=
  unscaled F scale (coefficient (indexed [::] 1 vectors (column_number i)) (number a)).
exists f; split=> [|/Q_barP hulls].
  apply/U_barP => k; have [own test] := all2_mem in_rows (mem_row k).
  exact: (row_of_u_test_sound F (row_writes R k formed) test).
have mixture : mixed (row_at (tables_of c) j) (shares f).
  by apply: mixed_row_at => _ /rowP[k ->]; apply: hull_mixed (row_writes R k formed) _.
have [in_columns /(below_reaches enough)] := part_holds (by_symbol_faithful R) fit mixture.
apply/negP; rewrite -ltNge -(ltr_pM2r (of_Z_positive F scale)) -of_ZM.
move: broken; rewrite -(of_Z_lt F); congr (_ < _); rewrite of_Z_sum mulr_suml.
apply: eq_big_seq => x /in_columns/columnsP[i ->]; rewrite of_Z_sum (sum_symbols R) mulr_suml.
apply: eq_bigr => a _; rewrite of_ZM sharesE /share -mulrA; have [->|_] := eqVneq a 0.
  by rewrite number_zero of_Z0 !mul0r.
by rewrite divfK ?of_Z_nonzero.
Qed.

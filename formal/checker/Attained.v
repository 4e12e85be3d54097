(* The upper bound of `distance` on the max-fractional distance: a point that attains it. *)
From LPVerify Require Import Numbers Tables Checks Optimum.

(* With x_k the share of the nonzero symbols in column k: x_column > 0, and sum of x <= d * x_column. *)
Definition attained_test t (d : fraction) point (column : Z) (proof : member_proof) :=
  let f := scaled_point point (member_scale proof) in
  let x k := sum_over [seq a <- symbols t | a != 0%Z] (f k) in
  [&& well_formed t, member_test t point proof, is_column t column, (0 <? x column)%Z &
      (sum_over (columns t) x * Z.pos (denominator d) <=? numerator d * x column)%Z].

Local Open Scope ring_scope.

Theorem attained_test_sound c d point column proof :
  attained_test (tables_of c) d point column proof -> max_fractional_distance_at_most c d.
Proof.
case: proof => scale lifts /and5P[formed member]; rewrite is_columnE => /columnsP[i ->] + + F R.
have /andP[whole _] := member; pose f := @point_of c F R point.
have massE k :
    of_Z F (sum_over [seq a <- symbols (tables_of c) | a != 0%Z] (scaled_point point scale (column_number k))) =
    (\sum_(a | a != 0) f k a) * of_Z F (Z.pos scale).
  rewrite of_Z_sum_if mulr_suml big_mkcond (sum_symbols R) [in RHS]big_mkcond.
  by apply: eq_bigr => a _; rewrite number_eq0 scaled_pointE.
rewrite -(of_Z_lt F) -(of_Z_le F) !of_ZM of_Z0 massE pmulr_lgt0 ?of_Z_positive // => positive.
rewrite of_Z_sum sum_columns (eq_bigr _ (fun k _ => massE k)) -mulr_suml.
rewrite mulrAC mulrA ler_pM2r ?of_Z_positive // => small.
exists f, i; split=> //; first exact: member_test_sound member.
by rewrite /of_fraction mulrAC ler_pdivlMr ?of_Z_positive.
Qed.

(* The claims of `decode` about the LP: an optimum over the projection of Q, or that it has no point. *)
From LPVerify Require Import Hull RowOfU Numbers Tries Tables Checks Mixtures Trellis Parts Bound.
From LPVerify Require Import Costs Members PointsOfU.

(* On each row the point is a mean of local codewords, or lifts into the repaired U. *)
Inductive lift := ByWords of seq weighted | ByBlocks of seq block.

(* The point has a scale of its own, which multiplies the values in the lifts too. *)
Record member_proof := MemberProof { member_scale : positive; member_lifts : seq lift }.

(* The parts, and the costs from which they are taken, are multiplied by the scale. *)
Record split_proof := SplitProof { split_scale : positive; split_parts : seq part }.

Section Test.
Variables (t : tables) (costs : seq (seq price)).

Definition scaled_point (point : seq (seq fraction)) scale : Z -> Z -> Z :=
  let line_at := indexed [::] 1 point in
  fun k => let line := line_at k in fun a => scaled scale (item (0 # 1)%Z line (a - 1)%Z).

Definition scaled_share (f : Z -> Z -> Z) (scale : positive) k a :=
  if a == 0%Z then (Z.pos scale - sum_over [seq b <- symbols t | b != 0%Z] (f k))%Z else f k a.

Definition lift_test scale f (r : check) (evidence : lift) :=
  match evidence with
  | ByWords words => hull_test t scale f r words
  | ByBlocks blocks => row_of_u_test t repaired scale f r blocks
  end.

(* The point lies in the polytope. *)
Definition member_test point (proof : member_proof) :=
  let: MemberProof scale lifts := proof in
  let f := scaled_point point scale in
  [&& all (all (has_scale scale)) point,
      all2 (lift_test scale f) (rows t) lifts &
      all (fun k => all (fun a => 0 <=? scaled_share f scale k a)%Z (symbols t)) (columns t)].

(* The point is feasible, and has the cost [objective]. *)
Definition point_test point objective (proof : member_proof) (cost_scale : positive) :=
  let scale := member_scale proof in
  let prices := price_table costs in
  let share := scaled_share (scaled_point point scale) scale in
  let column_cost k := sum_over (symbols t) (fun a => scaled_costs prices cost_scale k a * share k a)%Z in
  [&& member_test point proof,
      all (fun k => all (fun a => allowed_in prices k a || (share k a == 0%Z)) (symbols t)) (columns t) &
      sum_over (columns t) column_cost == (scaled cost_scale objective * Z.pos scale)%Z].

Definition optimum_test point objective (member : member_proof) (proof : split_proof) :=
  let: SplitProof scale parts := proof in
  let prices := price_table costs in
  [&& well_formed t, costs_test t costs scale, has_scale scale objective,
      point_test point objective member scale &
      split_test t (by_symbol t) (allowed_in prices) (scaled_costs prices scale) parts
                 (scaled scale objective)].

(* If every cost is taken as 0, a positive bound leaves no point. *)
Definition infeasible_test (proof : split_proof) :=
  let: SplitProof scale parts := proof in
  [&& well_formed t, costs_test t costs scale &
      split_test t (by_symbol t) (allowed_in (price_table costs)) (fun _ _ => 0%Z) parts 1].
End Test.

Local Open Scope ring_scope.

Section Sound.
Variables (c : code) (R : ring_of c) (F : realFieldType) (costs : seq (seq price)).
Local Notation t := (tables_of c).
Hypothesis formed : well_formed t.

Lemma split_on_feasible cost parts goal (f : position c -> R -> F) :
  split_test t (by_symbol t) (allowed_in (price_table costs)) cost parts goal -> feasible costs f ->
  of_Z F goal <= total_value (@number c R) cost (shares f).
Proof.
move=> tested [inside allowed]; apply: (split_test_sound (by_symbol_faithful R)) tested.
- exact: polytope_in_simplices.
- by move=> k a /columnsP[i ->]; rewrite sharesE allowed_inE; apply: allowed.
exact: polytope_mixed.
Qed.

Variables (point : seq (seq fraction)) (scale : positive).
Hypothesis whole : all (all (has_scale scale)) point.
Local Notation optimum := (@point_of c F R point).

Lemma scaled_pointE i a :
  of_Z F (scaled_point point scale (column_number i) (number a)) = optimum i a * of_Z F (Z.pos scale).
Proof.
have zero : has_scale scale (0 # 1)%Z by rewrite /has_scale Z.mod_1_r.
rewrite /scaled_point indexed_column of_Z_scaled //.
by apply: all_nth_default => //; apply: (all_nth_default (P := all _)).
Qed.

Lemma scaled_shareE i a :
  of_Z F (scaled_share t (scaled_point point scale) scale (column_number i) (number a)) =
  share optimum i a * of_Z F (Z.pos scale).
Proof.
rewrite /scaled_share /share number_eq0; case: ifP => _; last exact: scaled_pointE.
rewrite of_ZB of_Z_sum_if mulrBl mul1r mulr_suml big_mkcond (sum_symbols R) [in RHS]big_mkcond.
by congr (_ - _); apply: eq_bigr => b _; rewrite number_eq0 scaled_pointE.
Qed.

Lemma lift_test_sound r h evidence :
  writes r h -> lift_test t scale (scaled_point point scale) r evidence -> in_hull h optimum.
Proof.
case: evidence => [words|blocks] written test.
  by apply: hull_test_sound written test _ => i a _; apply: scaled_pointE.
have /repaired_hull[w [w0 total marginals]] := row_of_u_test_sound F written test.
exists w; split=> // i a used nonzero.
by rewrite -marginals // /unscaled scaled_pointE mulfK ?of_Z_nonzero.
Qed.

Lemma member_test_sound lifts :
  member_test t point (MemberProof scale lifts) -> in_polytope (matrix_of R) optimum.
Proof.
case/and3P=> _ hulls /allP simplices; split=> [|i a].
  apply/Q_barP => j; have [own test] := all2_mem hulls (mem_row j).
  exact: lift_test_sound (row_writes R j formed) test.
have := allP (simplices _ (mem_columns i)) _ (mem_symbols a).
by rewrite -(of_Z_ge0 F) scaled_shareE pmulr_lge0 ?of_Z_positive.
Qed.

Lemma point_test_sound objective lifts cost_scale :
  costs_test t costs cost_scale -> has_scale cost_scale objective ->
  point_test t costs point objective (MemberProof scale lifts) cost_scale ->
  feasible costs optimum /\ point_cost costs optimum = of_fraction F objective.
Proof.
move=> tested exact /and3P[/member_test_sound inside /allP allowed /eqP total].
split; first split=> // i a.
  have := allP (allowed _ (mem_columns i)) _ (mem_symbols a); rewrite allowed_inE => /orP[//|/eqP zero].
  have /eqP := congr1 (of_Z F) zero.
  by rewrite scaled_shareE of_Z0 mulf_eq0 (negbTE (of_Z_nonzero _ _)) orbF => ->.
apply/(mulIf (of_Z_nonzero F cost_scale))/(mulIf (of_Z_nonzero F scale)).
rewrite -of_Z_scaled // -of_ZM -total -(point_costE tested) of_Z_sum mulr_suml.
apply: eq_big_seq => _ /columnsP[i ->]; rewrite of_Z_sum (sum_symbols R) mulr_suml.
by apply: eq_bigr => a _; rewrite of_ZM scaled_shareE sharesE mulrA.
Qed.
End Sound.

Theorem optimum_test_sound c costs point objective member proof :
  optimum_test (tables_of c) costs point objective member proof -> lp_optimum c costs point objective.
Proof.
case: member proof => point_scale lifts [scale parts] /and5P[formed tested exact inside split] F R.
have /andP[/andP[whole _] _] := inside.
have [is_feasible cost] := point_test_sound R F formed whole tested exact inside.
split=> // f /(split_on_feasible formed split).
by rewrite point_costE // of_Z_scaled // ler_pM2r ?of_Z_positive.
Qed.

Theorem infeasible_test_sound c costs proof :
  infeasible_test (tables_of c) costs proof -> lp_infeasible c costs.
Proof.
case: proof => scale parts /and3P[formed _ split] F R f /(split_on_feasible formed split).
by rewrite of_Z1 /total_value big1 ?ler10 // => k _; apply: big1 => a _; rewrite of_Z0 mul0r.
Qed.

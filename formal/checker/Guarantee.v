(* The claims of `distance`: a lower bound on the max-fractional distance, and the errors that the
   LP decoder therefore corrects. *)
From LPVerify Require Import Numbers Tables Checks Mixtures Trellis Parts Bound Symmetry.

(* With x_k the share of the nonzero symbols in column k: scale * sum of x >= multiplier * x_column. *)
Record column_proof := ColumnProof {
  proof_column : Z; proof_scale : Z; proof_multiplier : Z; proof_parts : seq part }.

Record columns_proof := ColumnsProof {
  columns_symmetries : seq (seq Z); columns_view : view_name; column_proofs : seq column_proof }.

Section Test.
(* The bound is top / bottom. It is infinite if bottom is 0. *)
Variables (t : tables) (top bottom : Z).

Definition column_test v (proof : column_proof) :=
  let: ColumnProof column scale multiplier parts := proof in
  let cost k a := if a == 0%Z then 0%Z else if k == column then (scale - multiplier)%Z else scale in
  [&& is_column t column, (0 <=? scale)%Z, (0 <=? multiplier)%Z &
      split_test t v (fun _ _ => true) cost parts 0].

Definition is_enough (proof : column_proof) :=
  (0 <? proof_multiplier proof)%Z && (top * proof_scale proof <=? bottom * proof_multiplier proof)%Z.

(* A bound of 1 or less needs no proof. *)
Definition columns_test (proof : columns_proof) :=
  let: ColumnsProof symmetries name proofs := proof in
  let covered := orbits_of t symmetries [seq proof_column one | one <- proofs & is_enough one] in
  [&& well_formed t, (0 <=? top)%Z, all (symmetry_test t) symmetries,
      all (column_test (view_of t name)) proofs & (top <=? bottom)%Z || all covered (columns t)].
End Test.

Local Open Scope ring_scope.

Section Sound.
Variables (c : code) (R : ring_of c) (F : realFieldType).
Local Notation t := (tables_of c).
Implicit Types (p : Z -> R -> F) (f : position c -> R -> F).

Definition lies_in_polytope p := in_simplices p /\ {in rows t, forall r, mixed r p}.
Definition mass p k := \sum_(a | a != 0) p k a.
Definition total_mass p := \sum_(k <- columns t) mass p k.

Definition bounded (top bottom : Z) k :=
  forall p, lies_in_polytope p -> of_Z F top * mass p k <= of_Z F bottom * total_mass p.

Lemma mass_ge0 p k : in_simplices p -> k \in columns t -> 0 <= mass p k.
Proof. by move=> simplices /simplices[p0 _]; apply: sumr_ge0. Qed.

Lemma mass_le_total p k : in_simplices p -> k \in columns t -> mass p k <= total_mass p.
Proof.
move=> simplices column; rewrite /total_mass (bigD1_seq k) ?columns_uniq //= lerDl big_seq_cond.
by apply: sumr_ge0 => k' /andP[+ _]; apply: mass_ge0.
Qed.

Lemma total_mass_ge0 p : in_simplices p -> 0 <= total_mass p.
Proof. by move=> simplices; rewrite /total_mass big_seq sumr_ge0 // => k; apply: mass_ge0. Qed.

Lemma column_test_sound name proof :
  column_test t (view_of t name) proof ->
  bounded (proof_multiplier proof) (proof_scale proof) (proof_column proof).
Proof.
case: proof => k scale multiplier parts /and4P[+ _ _ split] p [simplices mixtures] /=.
rewrite is_columnE => column; have [label view_faithful] := view_of_faithful R name.
have := split_test_sound view_faithful simplices (fun _ _ _ _ => isT) mixtures split.
have valueE k' x : column_value label p k' (fun a => if a == 0%Z then 0%Z else x) = of_Z F x * mass p k'.
  rewrite mulr_sumr [RHS]big_mkcond; apply: eq_bigr => a _.
  by rewrite (label_zero view_faithful); case: (a == 0); rewrite ?of_Z0 ?mul0r.
rewrite of_Z0 /total_value /total_mass [of_Z F scale * _]mulr_sumr.
rewrite !(bigD1_seq k) ?columns_uniq //= valueE eqxx.
under eq_bigr => k' /negbTE other do rewrite valueE other.
by rewrite of_ZB mulrBl addrAC subr_ge0.
Qed.

Lemma weaken top bottom proof : (0 <=? top)%Z -> is_enough top bottom proof ->
  bounded (proof_multiplier proof) (proof_scale proof) (proof_column proof) ->
  bounded top bottom (proof_column proof).
Proof.
rewrite /is_enough -(of_Z_lt F) -!(of_Z_le F) of_Z0 !of_ZM => top0 /andP[positive enough] bound p inside.
rewrite -(ler_pM2l positive) mulrCA (le_trans (ler_wpM2l top0 (bound p inside))) // !mulrA.
by rewrite ler_wpM2r ?(total_mass_ge0 inside.1) // [X in _ <= X]mulrC.
Qed.

Lemma columns_test_sound top bottom proof :
  columns_test t top bottom proof -> {in columns t, forall k, bounded top bottom k}.
Proof.
case: proof => symmetries name proofs /and5P[_ top0 symmetric tested] /orP[small|/allP covered] k column.
  move=> p [simplices _].
  by rewrite ler_pM ?of_Z_ge0 ?of_Z_le ?mass_ge0 ?mass_le_total.
move: k {column}(covered k column); apply: orbits_ind => // [g k symmetry bound p [simplices mixtures]|].
  rewrite /total_mass -(sum_moved symmetry); apply: (bound (p \o g)).
  by split; [apply: moved_simplices | apply: moved_mixtures].
elim: proofs tested {covered} => //= one rest IH /andP[/column_test_sound bound /IH later] k.
by case: ifP => [enough /predU1P[->|/later //]|_ /later //]; apply: weaken.
Qed.

(* Taking a codeword away from every word maps the polytope onto itself. *)
Lemma translate p (word : Z -> R) : solves_rows word -> lies_in_polytope p ->
  lies_in_polytope (fun k a => p k (a + word k)).
Proof.
move=> codeword [simplices mixtures]; split=> [k /simplices[p0 total]|r row].
  by split=> //; rewrite -total [RHS](reindex_inj (addIr (word k))).
have [X [weight [words [weight0 total solved marginals]]]] := mixtures r row.
exists X, weight, (fun x k => words x k - word k); split=> // [x /solved solution|k a /marginals->].
  by rewrite /solves; under eq_bigr do rewrite mulrBl; rewrite sumrB solution codeword ?subr0.
by apply: eq_bigl => x; rewrite subr_eq.
Qed.

Lemma shares_lie_in_polytope f : well_formed t -> in_polytope (matrix_of R) f -> lies_in_polytope (shares f).
Proof. by split; [apply: polytope_in_simplices | apply: polytope_mixed]. Qed.

Lemma mass_shares f i : mass (shares f) (column_number i) = \sum_(a | a != 0) f i a.
Proof. by apply: eq_bigr => a /negbTE nonzero; rewrite sharesE /share nonzero. Qed.
End Sound.

Lemma formed_of c top bottom proof : columns_test (tables_of c) top bottom proof -> well_formed (tables_of c).
Proof. by case: proof => ? ? ? /andP[]. Qed.

Theorem distance_test_sound c d proof :
  columns_test (tables_of c) (numerator d) (Z.pos (denominator d)) proof ->
  max_fractional_distance_at_least c d.
Proof.
move=> tested F R f x /(shares_lie_in_polytope (formed_of tested)) inside i.
have := columns_test_sound tested (mem_columns i) inside.
rewrite /total_mass sum_columns mass_shares; under [in X in _ <= X]eq_bigr do rewrite mass_shares.
by rewrite /of_fraction mulrAC ler_pdivrMr ?of_Z_positive // [X in _ -> _ <= X]mulrC.
Qed.

Theorem zero_test_sound c proof : columns_test (tables_of c) 1 0 proof -> polytope_is_zero c.
Proof.
move=> tested F R f inside i a nonzero.
have := columns_test_sound tested (mem_columns i) (shares_lie_in_polytope (formed_of tested) inside).
rewrite of_Z1 of_Z0 mul1r mul0r mass_shares => /zero_terms; apply=> // b /negbTE b0.
by have := inside.2 i b; rewrite /share b0.
Qed.

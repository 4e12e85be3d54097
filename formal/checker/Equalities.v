(* The certified verdicts of `check`. Only U as printed needs evidence: the cap of each column in
   use that holds no unit. *)
From LPVerify Require Import Hull RowOfU WholeOfU Theorems Numbers Tries Tables Checks Mixtures Trellis Parts.

(* Parts that add up to minus [scale] times the sum of a column, with minima of at least -[scale]. *)
Record cap := Cap { cap_column : Z; cap_scale : positive; cap_parts : seq part }.

Section Test.
Variable t : tables.

(* U leaves an annihilated coordinate free to grow, so no part may fall along one. *)
Definition safe_on_u (x : term) :=
  all (fun b => (times t b x.1.2 != 0%Z) || (0 <=? coefficient x.2 b)%Z) (symbols t).

Definition cap_test (proof : cap) :=
  let: Cap column scale parts := proof in
  let inequalities := map (inequality_of (by_symbol t) (row_at t)) parts in
  let terms := flatten (unzip1 inequalities) in
  let vectors := vectors_by_column terms in
  let wanted k b := if (k == column) && (b != 0%Z) then Z.neg scale else 0%Z in
  [&& all (fits t (row_at t)) parts,
      all safe_on_u terms,
      all (fun k => all (fun b => taken (vectors k) b == wanted k b) (symbols t))
          (undup (column :: map term_column terms)) &
      reaches (sum_bounds inequalities snd) (Z.neg scale)].

Definition caps_test (proofs : seq cap) :=
  let entries := flatten (rows t) in
  let has_unit := member [seq e.1 | e <- entries & regular t e.2] in
  let has_proof := member [seq cap_column proof | proof <- proofs & cap_test proof] in
  [&& well_formed t, all cap_test proofs & all (fun e => has_unit e.1 || has_proof e.1) entries].
End Test.

Local Open Scope ring_scope.

Section Sound.
Variables (c : code) (R : ring_of c) (F : realFieldType).
Local Notation t := (tables_of c).
Local Notation H := (matrix_of R).
Local Notation value f := (terms_value (@number c R) (shares f)).
Hypothesis formed : well_formed t.
Implicit Type f : position c -> R -> F.

Lemma part_on_u f q : U_bar H printed f -> fits t (row_at t) q ->
  let i := inequality_of (by_symbol t) (row_at t) q in all (safe_on_u t) i.1 -> below i.2 (value f i.1).
Proof.
case: q => j vectors /U_barP Uf fit; cbv zeta => /allP safe.
have /predU1P[empty|/rowP[k rowE]] := row_at_mem c j.
  by rewrite /= empty; case: (vectors) => *; rewrite /= /terms_value big_nil of_Z0.
have written := row_writes R k formed; rewrite -rowE in written.
have [p hull excess] := printed_excess (Uf k).
have [_ /below_trans] := part_holds (by_symbol_faithful R) fit (hull_mixed written hull); apply.
rewrite /terms_value big_seq [X in _ <= X]big_seq; apply: ler_sum => x there; apply: ler_sum => a _.
have [i [column used entry]] := row_entry written (term_in_check there).
rewrite /term_column column !sharesE /share; have [->|nonzero] := eqVneq a 0.
  by rewrite number_zero of_Z0 !mul0r.
have /allP/(_ _ (mem_symbols a)) := safe x there; rewrite (timesE R) numberK number_eq0 -entry -(of_Z_ge0 F).
case/orP=> [seen|/ler_wpM2l]; first by rewrite (exceeds_eq excess).
by apply; apply: exceeds_le excess _ _.
Qed.

Lemma cap_test_sound proof (i : position c) :
  cap_test t proof -> cap_column proof = column_number i -> capped F H i.
Proof.
case: proof => column scale parts + /= columnE f Uf; rewrite /cap_test {column}columnE.
set terms := flatten _; set ks := undup _ => /and4P[/allP fit /allP safe /allP exact enough].
have : of_Z F (Z.neg scale) <= value f terms.
  apply: below_reaches enough _; rewrite /terms_value big_flatten big_map.
  apply: below_sum => y listed; have /mapP[q /fit/(part_on_u Uf) bound yE] := listed.
  by rewrite yE bound // -yE; apply/allP => x there; apply/safe/flatten_mapP; exists y.
rewrite (@terms_by_column _ _ _ _ _ _ ks) ?undup_uniq // => [|x there]; last first.
  by rewrite mem_undup inE map_f ?orbT.
have takenE k (a : R) (there : k \in ks) := eqP (allP (exact k there) _ (mem_symbols a)).
have here : column_number i \in ks by rewrite mem_undup mem_head.
rewrite (bigD1_seq _ here) ?undup_uniq // big1_seq => [|k /andP[/negbTE other there]]; last first.
  by apply: big1 => a _; rewrite takenE // other of_Z0 mul0r.
rewrite [X in _ <= X]/= addr0 /column_value (bigD1 0) // takenE //.
rewrite number_eq0 !eqxx of_Z0 mul0r [X in _ <= X]/= add0r.
rewrite (eq_bigr (fun a => of_Z F (Z.neg scale) * f i a)) => [|a /negbTE nonzero]; last first.
  by rewrite takenE // eqxx number_eq0 sharesE /share nonzero.
by rewrite -mulr_sumr ler_nMr // -(of_Z0 F) of_Z_lt.
Qed.
End Sound.

Theorem caps_test_sound c proofs : caps_test (tables_of c) proofs -> u_is_q printed c.
Proof.
case/and3P=> formed _ /allP covered F R; apply/u_equals_q_iff_caps => i [j nonzero].
have /mapP[e there column] : column_number i \in check_columns (row j).
  by rewrite -(supp_row (row_writes R j formed)) inE.
have /covered : e \in flatten (rows (tables_of c)) by apply/flattenP; exists (row j); rewrite ?mem_row.
rewrite !memberE -column => /orP[/mapP[u]|].
  rewrite mem_filter => /andP[unit /flattenP[_ /rowP[k ->] in_row]].
  have [i' [-> _ entry]] := row_entry (row_writes R k formed) in_row => /column_number_inj->.
  by apply: (@regular_caps _ _ _ _ _ k) => a; rewrite entry; apply: regularP.
elim: (proofs) => //= proof rest IH; case: ifP => // passes /predU1P[/esym|//].
exact: cap_test_sound.
Qed.

Theorem repaired_u_is_q c : u_is_q repaired c.
Proof. by move=> F R; apply: u_repaired_equals_q. Qed.

Theorem cascade_always_has_the_code c : cascade_has_the_code c.
Proof. by move=> R; apply: cascade_code. Qed.

Theorem s_is_always_q c : s_is_q c.
Proof. by move=> F R; apply: s_equals_q. Qed.

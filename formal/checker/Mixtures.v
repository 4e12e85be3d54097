(* Points as the checker sees them. A point gives a share to every symbol, 0 included, under the
   number of each column. *)
From LPVerify Require Import Hull Numbers Tables Checks.
Local Open Scope ring_scope.

Section Mixtures.
Variables (c : code) (R : ring_of c) (F : realFieldType).
Local Notation t := (tables_of c).
Local Notation H := (matrix_of R).
Implicit Types (p : Z -> R -> F) (f : position c -> R -> F).

(* On the columns of the check, p is a weighted mean of words that solve it. *)
Definition mixed (r : check) p :=
  exists (X : finType) (weight : X -> F) (word : X -> Z -> R), [/\
    forall x, 0 <= weight x,
    \sum_x weight x = 1,
    forall x, weight x != 0 -> solves r (word x) &
    forall k a, k \in check_columns r -> p k a = \sum_(x | word x k == a) weight x].

(* The shares of a column are nonnegative, and add up to 1. *)
Definition in_simplices p := {in columns t, forall k, (forall a, 0 <= p k a) /\ \sum_a p k a = 1}.

Definition indicator (word : Z -> R) k a : F := (word k == a)%:R.
Definition shares f := by_number (fun _ => 0) (share f).

Lemma sum_indicator word k (g : R -> F) : \sum_a g a * indicator word k a = g (word k).
Proof.
rewrite (bigD1 (word k)) //= /indicator eqxx mulr1 big1 ?addr0 // => a other.
by rewrite eq_sym (negbTE other) mulr0.
Qed.

Lemma indicator_in_simplices word : in_simplices (indicator word).
Proof.
move=> k _; split=> [a|]; first exact: ler0n.
by rewrite -[RHS](sum_indicator word k (fun _ => 1)); apply: eq_bigr => a _; rewrite mul1r.
Qed.

Lemma mixed_word r word p : solves r word ->
  (forall k a, k \in check_columns r -> p k a = indicator word k a) -> mixed r p.
Proof.
move=> solved same; exists [the finType of 'I_1 : Type], (fun _ => 1), (fun _ => word).
split=> [_||//|k a /same->]; rewrite ?ler01 ?big_ord1 //.
by rewrite big_mkcond big_ord1 /indicator; case: eqP.
Qed.

Lemma mixed_row_at p j : {in rows t, forall r, mixed r p} -> mixed (row_at t j) p.
Proof.
move=> all_mixed; have /predU1P[->|/all_mixed //] := row_at_mem c j.
by apply: (@mixed_word _ (fun _ => 0)) => //; apply: big_nil.
Qed.

Lemma sum_share f i : \sum_a share f i a = 1.
Proof.
rewrite (bigD1 0) //= {1}/share eqxx (eq_bigr (f i) (F1 := share f i)) ?subrK //.
by move=> a /negbTE nonzero; rewrite /share nonzero.
Qed.

Lemma sharesE f i a : shares f (column_number i) a = share f i a.
Proof. by rewrite /shares by_numberE. Qed.

Lemma hull_mixed r h f : writes r h -> in_hull h f -> mixed r (shares f).
Proof.
move=> written [w Qw]; have [w0 total _] := Qw.
exists [the finType of {ffun position c -> R} : Type], (fun b => if b \in C h then w b else 0).
exists (fun b : {ffun position c -> R} => by_number 0 b); split=> [b||b|k a].
- by case: ifP => // /w0.
- by rewrite -big_mkcond.
- by case: ifP => [/C_satisfies/(solvesP written (by_numberE 0 b))|_ /eqP].
case/mapP=> e /(row_entry written)[i [-> used _]] ->.
rewrite sharesE /share -if_neg -(Q_row_marginal a Qw used).
by rewrite -big_mkcondl; apply: eq_bigl => b; rewrite by_numberE.
Qed.

Lemma polytope_mixed f : well_formed t -> in_polytope H f -> {in rows t, forall r, mixed r (shares f)}.
Proof. by move=> formed [/Q_barP hulls _] r /rowP[j ->]; apply: hull_mixed (row_writes R j formed) _. Qed.

Lemma polytope_in_simplices f : in_polytope H f -> in_simplices (shares f).
Proof. by case=> _ share0 k /columnsP[i ->]; rewrite /shares by_numberE sum_share. Qed.
End Mixtures.

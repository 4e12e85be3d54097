(* The hull P_j of a check's local codewords: how to show that a point lies in it, and what then
   holds of the point. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg.
From LPVerify Require Import Statements Sums.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Hull.
Variables (F : realFieldType) (R : finRingType) (I : finType) (h : I -> R).
Implicit Types (f : I -> R -> F) (b : I -> R).

Definition in_hull f := exists w, Q_row h f w.
Definition syndrome b := \sum_i b i * h i.

Lemma satisfiesE b : satisfies h b = (syndrome b == 0).
Proof.
congr (_ == 0); apply: sum_nonzero => i; rewrite inE.
by apply: contraNT => /negPn/eqP->; rewrite mulr0.
Qed.

Lemma eq_satisfies b b' : {in supp h, b =1 b'} -> satisfies h b = satisfies h b'.
Proof. by move=> same; congr (_ == 0); apply: eq_bigr => i /same->. Qed.

Lemma C_satisfies (b : {ffun I -> R}) : b \in C h -> satisfies h b.
Proof. by rewrite inE => /andP[]. Qed.

Definition restrict b := [ffun i => if i \in supp h then b i else 0].

Lemma restrictE b : {in supp h, restrict b =1 b}.
Proof. by move=> i hi; rewrite ffunE hi. Qed.

Lemma restrict_in_C b : satisfies h b -> restrict b \in C h.
Proof.
move=> sat; rewrite inE (eq_satisfies (restrictE b)) sat.
by apply/forall_inP => i; rewrite ffunE inE => /negbTE->.
Qed.

(* Any mixture of solutions is in the hull, however its words are indexed. *)
Lemma mixture_in_hull (X : finType) (P : pred X) (p : X -> F) (word : X -> I -> R) f :
  (forall x, P x -> 0 <= p x) -> \sum_(x | P x) p x = 1 ->
  (forall x, P x -> p x != 0 -> satisfies h (word x)) ->
  (forall i a, i \in supp h -> a != 0 -> f i a = \sum_(x | P x && (word x i == a)) p x) ->
  in_hull f.
Proof.
move=> p0 total sat marginals;
exists (fun b : {ffun I -> R} => \sum_(x | P x && (restrict (word x) == b)) p x).
split=> [b _||i a hi a0]; first by apply: sumr_ge0 => x /andP[/p0].
  rewrite sum_fibres -total; apply: sum_nonzero => x px.
  by apply: andb_idr => Px; apply/restrict_in_C/sat.
rewrite sum_fibres marginals //; apply: sum_nonzero => x px; apply: andb_id2l => Px.
by rewrite restrict_in_C ?restrictE ?sat.
Qed.

Lemma hull_ge0 f i a : in_hull f -> i \in supp h -> a != 0 -> 0 <= f i a.
Proof. by case=> w [w0 _ marginals] hi a0; rewrite marginals // sumr_ge0 // => b /andP[/w0]. Qed.

Lemma hull_cap f i : in_hull f -> i \in supp h -> \sum_(a | a != 0) f i a <= 1.
Proof.
case=> w [w0 <- marginals] hi; rewrite (eq_bigr _ (fun a => marginals i a hi)) sum_fibres.
by apply: sum_subset => // b /andP[].
Qed.

Lemma hull_bound (c f : I -> R -> F) mu :
  (forall b : {ffun I -> R}, b \in C h -> dot_word h c b <= mu) -> in_hull f -> dot h c f <= mu.
Proof.
move=> bound [w [w0 total marginals]].
suff -> : dot h c f = \sum_(b in C h) dot_word h c b * w b.
  rewrite -[mu]mulr1 -total mulr_sumr; apply: ler_sum => b Cb.
  by rewrite ler_wpM2r ?w0 ?bound.
under [RHS]eq_bigr do rewrite mulr_suml.
rewrite (exchange_big_dep (fun i => i \in supp h)) /= => [|b i _ /andP[] //].
apply: eq_bigr => i hi; rewrite hi -(sum_fibres _ (fun a => a != 0) (fun b : {ffun I -> R} => b i)).
by apply: eq_bigr => a a0; rewrite marginals // mulr_sumr; apply: eq_bigr => b /andP[_ /eqP->].
Qed.

(* In (5), the symbol 0 takes what the others leave. *)
Lemma Q_row_marginal f w i a : Q_row h f w -> i \in supp h ->
  \sum_(b in C h | b i == a) w b = if a != 0 then f i a else 1 - \sum_(a | a != 0) f i a.
Proof.
case=> _ total marginals hi; have [->|a0] /= := eqVneq a 0; last by rewrite marginals.
rewrite (eq_bigr _ (fun a => marginals i a hi)) sum_fibres -total.
by rewrite [in RHS](bigID (fun b : {ffun I -> R} => b i == 0)) /= addrK.
Qed.
End Hull.

Lemma Q_barP (F : realFieldType) (R : finRingType) m n (H : 'I_m -> 'I_n -> R) (f : 'I_n -> R -> F) :
  (exists w, forall j, Q_row (H j) f (w j)) <-> forall j, in_hull (H j) f.
Proof. by split=> [[w Qw] j|/fin_all_exists //]; exists (w j). Qed.

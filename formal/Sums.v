(* Facts about finite sums that several proofs share. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg.
From LPVerify Require Export Compat.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma count_sum (I : finType) (P : pred I) : #|[set i | P i]| = (\sum_i P i)%N.
Proof. by rewrite -sum1dep_card big_mkcond; apply: eq_bigr => i _; case: (P i). Qed.

Section Additive.
Variables (V : zmodType) (I K : finType).

(* Grouping the terms by the value of c. *)
Lemma sum_fibres (P : pred I) (Q : pred K) (c : I -> K) (x : I -> V) :
  \sum_(a | Q a) \sum_(i | P i && (c i == a)) x i = \sum_(i | P i && Q (c i)) x i.
Proof.
rewrite [RHS](partition_big c Q) => [|i /andP[] //]; apply: eq_bigr => a Qa.
by apply: eq_bigl => i; case: eqP => [->|]; rewrite ?Qa ?andbT ?andbF.
Qed.

Lemma sum_at (P : pred I) i0 (x : V) : \sum_(i | P i) x *+ (i == i0) = x *+ P i0.
Proof.
rewrite big_mkcond (bigD1 i0) //= eqxx big1 ?addr0; first by case: (P i0).
by move=> i /negbTE->; case: (P i).
Qed.

Lemma sum_nonzero (P Q : pred I) (x : I -> V) :
  (forall i, x i != 0 -> P i = Q i) -> \sum_(i | P i) x i = \sum_(i | Q i) x i.
Proof.
move=> PQ; rewrite big_mkcond [RHS]big_mkcond; apply: eq_bigr => i _.
by have [->|/PQ->] := eqVneq (x i) 0; rewrite ?if_same.
Qed.

Lemma nonzero_term (P : pred I) (x : I -> V) : \sum_(i | P i) x i != 0 -> exists2 i, P i & x i != 0.
Proof.
have [/exists_inP //|/exists_inPn zero] := boolP [exists (i | P i), x i != 0].
by rewrite big1 ?eqxx // => i /zero/negPn/eqP.
Qed.
End Additive.

Section Ordered.
Variables (D : realDomainType) (I : finType).

Lemma sum_subset (P Q : pred I) (x : I -> D) :
  (forall i, Q i -> 0 <= x i) -> (forall i, P i -> Q i) -> \sum_(i | P i) x i <= \sum_(i | Q i) x i.
Proof.
move=> x0 PQ; rewrite big_mkcond [X in _ <= X]big_mkcond; apply: ler_sum => i _.
by case: ifP => [/PQ-> //|_]; case: ifP => // /x0.
Qed.

Lemma term_le_sum (P : pred I) (x : I -> D) i :
  (forall i, P i -> 0 <= x i) -> P i -> x i <= \sum_(i | P i) x i.
Proof. by move=> x0 Pi; rewrite (bigD1 i) //= lerDl sumr_ge0 // => j /andP[/x0]. Qed.

Lemma zero_terms (P : pred I) (x : I -> D) i :
  (forall i, P i -> 0 <= x i) -> \sum_(i | P i) x i <= 0 -> P i -> x i = 0.
Proof.
by move=> x0 sum0 Pi; apply/eqP; rewrite eq_le x0 // (le_trans (term_le_sum x0 Pi)).
Qed.
End Ordered.

(* A sum of ring elements depends only on how often each nonzero one occurs. *)
Lemma sum_by_counts (R : finRingType) (I : finType) (P : pred I) (c : I -> R) :
  \sum_(i | P i) c i = \sum_(a | a != 0) a *+ #|[set i | P i & c i == a]|.
Proof.
rewrite (@sum_nonzero _ _ _ (fun i => P i && (c i != 0))) => [|i ->]; last by rewrite andbT.
rewrite -(sum_fibres P (fun a => a != 0)); apply: eq_bigr => a _; rewrite -sumr_const.
by apply: eq_big => [i|i /andP[_ /eqP]]; rewrite ?inE.
Qed.

(* Hall's theorem with capacities: position i chooses a class in N i, and class a has room for k a
   positions. The proof deletes choices, keeping Hall's condition, until each position has one. *)
From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

Section Hall.
Variables (I K : finType) (k : K -> nat).
Implicit Types (N : I -> {set K}) (S : {set K}).

Definition confined N S := \sum_i (N i \subset S).
Definition room S := \sum_(a in S) k a.
Definition hall_condition N := [forall S, confined N S <= room S].
Definition forbid N i0 a i := if i == i0 then N i :\ a else N i.

Lemma room_modular S S' : room (S :|: S') + room (S :&: S') = room S + room S'.
Proof.
rewrite /room !(big_mkcond (fun a => a \in _)) -!big_split; apply: eq_bigr => a _ /=.
by rewrite !inE; case: (a \in S); case: (a \in S'); rewrite ?addn0.
Qed.

Lemma confined_forbid N i0 a b S S' : a != b ->
  confined (forbid N i0 a) S + confined (forbid N i0 b) S' <=
  (confined N (S :|: S') + confined N (S :&: S')).+1.
Proof.
move=> ab; rewrite -!big_split (bigD1 i0) // [in X in _ <= X](bigD1 i0) //= -addSn leq_add //.
  rewrite /forbid eqxx.
  case: subsetP => [inS|_]; case: subsetP => [inS'|_] //.
  suff -> : N i0 \subset S :|: S' by [].
  apply/subsetP => c Nc; rewrite inE; have [ca|ca] := eqVneq c a.
    by rewrite inS' ?orbT // !inE Nc ca ab.
  by rewrite inS // !inE ca.
apply: leq_sum => i /negbTE other; rewrite /forbid other subsetI.
case inS: (N i \subset S); first by rewrite (subset_trans inS (subsetUl _ _)).
by case inS': (N i \subset S'); rewrite // (subset_trans inS' (subsetUr _ _)).
Qed.

(* Of two choices at a position, one can be spared. *)
Lemma forbid_one N i0 a b : a != b -> hall_condition N ->
  hall_condition (forbid N i0 a) || hall_condition (forbid N i0 b).
Proof.
move=> ab /forallP hallN; apply/negPn/norP => -[/forallPn[S overS] /forallPn[S' overS']].
rewrite -!ltnNge in overS overS'.
have := leq_trans (leq_add overS overS') (confined_forbid N i0 S S' ab).
by rewrite addSn addnS ltnS -room_modular ltnNge leq_add.
Qed.

Definition assignable N :=
  exists2 c : I -> K, forall i, c i \in N i & forall a, \sum_i (c i == a) <= k a.

Lemma hall_forced N : (forall i, #|N i| <= 1) -> hall_condition N -> assignable N.
Proof.
move=> small /forallP hallN.
have /fin_all_exists[c Nc] i : exists a, N i = [set a].
  apply/cards1P; rewrite eqn_leq small card_gt0; apply: contraTneq (hallN set0) => empty.
  by rewrite /room big_set0 /confined (bigD1 i) //= empty subxx.
exists c => [i|a]; first by rewrite Nc set11.
have := hallN [set a]; rewrite /room big_set1; apply: leq_trans.
by apply: leq_sum => i _; rewrite Nc sub1set inE.
Qed.

Theorem hall N : hall_condition N -> assignable N.
Proof.
have [n] := ubnP (\sum_i #|N i|); elim: n N => // n IH N sizeN hallN.
have [i0 /card_gt1P[a [b [Na Nb ab]]]|small] := pickP (fun i => 1 < #|N i|); last first.
  by apply: hall_forced => // i; rewrite leqNgt small.
suff step x : x \in N i0 -> hall_condition (forbid N i0 x) -> assignable N.
  by case/orP: (forbid_one i0 ab hallN); apply: step.
move=> Nx /IH[|c Nc fits].
  rewrite -ltnS; apply: leq_trans sizeN; rewrite ltnS (bigD1 i0) // [X in _ < X](bigD1 i0) //=.
  rewrite {1}/forbid eqxx (cardsD1 x (N i0)) Nx add1n addSn ltnS leq_add2l.
  by apply: leq_sum => i /negbTE other; rewrite /forbid other.
by exists c => // i; have := Nc i; rewrite /forbid; case: ifP => // _ /setD1P[].
Qed.
End Hall.

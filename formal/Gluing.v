(* If two checks share exactly one column, a point in the hulls of both is in the hull of their
   sum: draw the two words independently, given their symbol in the shared column. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg.
From LPVerify Require Import Statements Sums Hull.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Coupling.
Variables (F : realFieldType) (X K : finType) (key : X -> K) (A B : {set X}) (v w : X -> F).
Hypothesis v0 : forall x, x \in A -> 0 <= v x.
Hypothesis w0 : forall y, y \in B -> 0 <= w y.
Hypothesis same : forall a, \sum_(x in A | key x == a) v x = \sum_(y in B | key y == a) w y.

Lemma coupling : exists p : X -> X -> F, [/\
  forall x y, x \in A -> y \in B -> 0 <= p x y,
  forall x y, p x y != 0 -> key y = key x,
  forall x, x \in A -> \sum_(y in B) p x y = v x &
  forall y, y \in B -> \sum_(x in A) p x y = w y].
Proof.
pose mass a := \sum_(x in A | key x == a) v x.
have cancel (P : {set X}) (u : X -> F) x : (forall x, x \in P -> 0 <= u x) -> x \in P ->
    let total := \sum_(y in P | key y == key x) u y in u x * total / total = u x.
  move=> u0 Px total; have [none|/mulfK-> //] := eqVneq total 0.
  suff -> : u x = 0 by rewrite !mul0r.
  apply: (@zero_terms _ _ (fun y => (y \in P) && (key y == key x))) => [y /andP[/u0] //||].
    by rewrite -/total none.
  by rewrite Px eqxx.
exists (fun x y => if key y == key x then v x * w y / mass (key x) else 0); split.
- move=> x y Ax By; case: ifP => // _.
  by rewrite divr_ge0 ?mulr_ge0 ?v0 ?w0 // sumr_ge0 // => ? /andP[/v0].
- by move=> x y; case: (key y =P key x); rewrite ?eqxx.
- by move=> x Ax; rewrite -big_mkcondr -mulr_suml -mulr_sumr -same cancel.
move=> y By; rewrite -big_mkcondr -[RHS](cancel B) //= -same mulr_sumr mulr_suml.
by apply: eq_big => [x|x /andP[_ /eqP->]]; [rewrite eq_sym | rewrite (mulrC (v x))].
Qed.
End Coupling.

Section Gluing.
Variables (R : finRingType) (I : finType).
Implicit Types (r s : {ffun I -> R}) (b : I -> R).

Lemma syndromeD r s b : syndrome (r + s) b = syndrome r b + syndrome s b.
Proof. by rewrite -big_split; apply: eq_bigr => i _; rewrite ffunE mulrDr. Qed.

Lemma satisfiesD r s b : satisfies r b -> satisfies (r + s) b = satisfies s b.
Proof. by rewrite !satisfiesE syndromeD => /eqP->; rewrite add0r. Qed.

Definition linked r s := exists c, [/\ r c != 0, s c != 0 & forall i, i != c -> r i = 0 \/ s i = 0].

Lemma glue (F : realFieldType) (f : I -> R -> F) r s :
  linked r s -> in_hull r f -> in_hull s f -> in_hull (r + s) f.
Proof.
case=> c [rc sc apart] [v Qv] [w Qw]; have [v0 total fv] := Qv; have [w0 _ fw] := Qw.
have [a|p [p0 agree left right]] := @coupling F _ _ (fun b : {ffun I -> R} => b c) _ _ v w v0 w0.
  by rewrite (Q_row_marginal _ Qv) ?(Q_row_marginal _ Qw) ?inE.
pose word (xy : {ffun I -> R} * {ffun I -> R}) i := if i \in supp r then xy.1 i else xy.2 i.
apply: (@mixture_in_hull _ _ _ _ _ (fun xy => (xy.1 \in C r) && (xy.2 \in C s)) (fun xy => p xy.1 xy.2) word).
- by move=> xy /andP[]; apply: p0.
- by rewrite -total -(eq_bigr _ left) pair_big.
- case=> x y /= /andP[/C_satisfies rx /C_satisfies sy] /agree xy; rewrite satisfiesD.
    rewrite -(@eq_satisfies _ _ _ y) // => i; rewrite /word !inE /=.
    by have [->|/apart[]->] := eqVneq i c; rewrite ?xy ?if_same ?eqxx.
  by rewrite -(@eq_satisfies _ _ _ x) // => i ri; rewrite /word ri.
move=> i a rsi a0; rewrite /word; case ri: (i \in supp r).
  rewrite fv // -(eq_bigr _ (fun x both => left x (proj1 (andP both)))) pair_big.
  by apply: eq_bigl => xy; rewrite andbAC.
rewrite fw //; last by move: ri rsi; rewrite !inE ffunE => /negbFE/eqP->; rewrite add0r.
rewrite -(eq_bigr _ (fun y both => right y (proj1 (andP both)))) exchange_big pair_big.
by apply: eq_bigl => xy; rewrite andbA.
Qed.
End Gluing.

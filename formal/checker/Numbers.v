(* The checker computes with binary integers. This file ties them to the ordered field F. *)
From Coq Require Export BinInt Lia.
From mathcomp Require Export all_ssreflect ssralg ssrnum finalg zmodp matrix.
From LPVerify Require Export Statements Sums.
Export Order.TTheory GRing.Theory Num.Theory.
#[export] Set Implicit Arguments.
#[export] Unset Strict Implicit.

Canonical Z_eqType := Eval hnf in as_eqType Z.eqb_spec.

(** * Ranges and sums *)

Fixpoint range (start : Z) (count : nat) : seq Z :=
  if count is rest.+1 then start :: range (Z.succ start) rest else [::].

Lemma rangeP start count k : reflect (start <= k < start + Z.of_nat count)%Z (k \in range start count).
Proof.
elim: count start => [|count IH] start; first by right; lia.
by rewrite [range _ _]/= inE; case: eqP => [->|other]; [left | apply: (iffP (IH _))]; lia.
Qed.

Lemma range_uniq start count : uniq (range start count).
Proof. by elim: count start => //= count IH start; rewrite IH andbT; apply/rangeP; lia. Qed.

Fixpoint sum_over A (s : seq A) (term : A -> Z) : Z :=
  if s is x :: rest then (term x + sum_over rest term)%Z else 0%Z.

Lemma all_nth_default A (P : pred A) default s k : P default -> all P s -> P (nth default s k).
Proof.
move=> at_end /(all_nthP default) inside.
by case: (ltnP k (size s)) => [/inside|/(nth_default default)->].
Qed.

(* The arguments of big_image itself depend on the version of MathComp. *)
Lemma big_over_image A (zero : A) (op : Monoid.com_law zero) I (J : finType) (h : J -> I) (P : pred J) term :
  \big[op/zero]_(i <- [seq h j | j in P]) term i = \big[op/zero]_(j in P) term (h j).
Proof. exact: big_image. Qed.

(** * Integers with infinity: the least value on an empty set is None *)

Definition add_bounds (x y : option Z) :=
  if x is Some a then if y is Some b then Some (a + b)%Z else None else None.

Definition min_bounds (x y : option Z) :=
  if x is Some a then if y is Some b then Some (Z.min a b) else x else y.

Fixpoint sum_bounds A (s : seq A) (term : A -> option Z) :=
  if s is x :: rest then add_bounds (term x) (sum_bounds rest term) else Some 0%Z.

Fixpoint least_over A (s : seq A) (term : A -> option Z) :=
  if s is x :: rest then min_bounds (term x) (least_over rest term) else None.

Definition reaches (x : option Z) (goal : Z) := if x is Some a then (goal <=? a)%Z else true.

(** * Fractions as integers over a common scale *)

Definition scaled (scale : positive) (x : fraction) :=
  (numerator x * (Z.pos scale / Z.pos (denominator x)))%Z.

Definition has_scale (scale : positive) (x : fraction) :=
  (Z.pos scale mod Z.pos (denominator x) =? 0)%Z.

Arguments of_Z : simpl never.
Arguments add_bounds : simpl never.

Section InTheField.
Variable F : realFieldType.
Local Open Scope ring_scope.
Local Notation of_Z := (of_Z F).

Lemma of_Z_difference (a b : nat) z : z = (Z.of_nat a - Z.of_nat b)%Z -> of_Z z = a%:R - b%:R.
Proof.
move=> zE; apply/eqP; rewrite subr_eq addrAC eq_sym subr_eq -!natrD eqr_nat -!plusE.
by apply/eqP; lia.
Qed.

Lemma of_Z_nat k : of_Z (Z.of_nat k) = k%:R.
Proof. by rewrite (@of_Z_difference k 0) ?subr0 //; lia. Qed.

Lemma of_Z0 : of_Z 0%Z = 0. Proof. exact: (of_Z_nat 0). Qed.
Lemma of_Z1 : of_Z 1%Z = 1. Proof. exact: (of_Z_nat 1). Qed.

Lemma of_ZD a b : of_Z (a + b)%Z = of_Z a + of_Z b.
Proof.
rewrite addrACA -opprD -!natrD; apply: of_Z_difference.
by rewrite -!plusE; lia.
Qed.

Lemma of_ZN a : of_Z (- a)%Z = - of_Z a.
Proof. by rewrite opprB; apply: of_Z_difference; lia. Qed.

Lemma of_ZB a b : of_Z (a - b)%Z = of_Z a - of_Z b.
Proof. by rewrite of_ZD of_ZN. Qed.

Lemma of_ZM a b : of_Z (a * b)%Z = of_Z a * of_Z b.
Proof.
elim/Z.peano_ind: a => [|a IH|a IH]; first by rewrite of_Z0 mul0r.
  by rewrite Z.mul_succ_l -Z.add_1_r !of_ZD IH of_Z1 (mulrDl (of_Z a)) mul1r.
by rewrite Z.mul_pred_l -Z.sub_1_r !of_ZB IH of_Z1 (mulrBl _ (of_Z a)) mul1r.
Qed.

Lemma of_Z_le a b : (of_Z a <= of_Z b) = (a <=? b)%Z.
Proof.
rewrite -subr_ge0 -of_ZB subr_ge0 ler_nat.
by apply/ssrnat.leP/Z.leb_spec0; lia.
Qed.

Lemma of_Z_lt a b : (of_Z a < of_Z b) = (a <? b)%Z.
Proof. by rewrite ltNge of_Z_le Z.ltb_antisym. Qed.

Lemma of_Z_ge0 a : (0 <= of_Z a) = (0 <=? a)%Z.
Proof. by rewrite -of_Z_le of_Z0. Qed.

Lemma of_Z_positive p : 0 < of_Z (Z.pos p).
Proof. by rewrite -of_Z0 of_Z_lt. Qed.

Lemma of_Z_nonzero p : of_Z (Z.pos p) != 0.
Proof. exact/lt0r_neq0/of_Z_positive. Qed.

Lemma of_Z_sum A (s : seq A) term : of_Z (sum_over s term) = \sum_(x <- s) of_Z (term x).
Proof. by elim: s => [|x s IH] /=; rewrite ?big_nil ?of_Z0 // big_cons of_ZD IH. Qed.

Lemma of_Z_sum_if A (s : seq A) (P : pred A) term :
  of_Z (sum_over [seq x <- s | P x] term) = \sum_(x <- s | P x) of_Z (term x).
Proof. by rewrite of_Z_sum big_filter. Qed.

Lemma of_Z_scaled scale x :
  has_scale scale x -> of_Z (scaled scale x) = of_fraction F x * of_Z (Z.pos scale).
Proof.
move=> /Z.eqb_eq/Z.div_exact whole; rewrite [in RHS]whole // !of_ZM mulrA.
by rewrite divfK ?of_Z_nonzero.
Qed.

(* The bound is finite, and at most y. *)
Definition below (bound : option Z) (y : F) := if bound is Some a then of_Z a <= y else false.

Lemma below_trans x y z : below x y -> y <= z -> below x z.
Proof. by case: x => //= a; apply: le_trans. Qed.

Lemma below_add x x' y y' : below x y -> below x' y' -> below (add_bounds x x') (y + y').
Proof. by case: x x' => [a|] [b|] //=; rewrite of_ZD; apply: lerD. Qed.

Lemma below_plus a x y : below x y -> below (add_bounds (Some a) x) (of_Z a + y).
Proof. by apply: below_add => /=. Qed.

Lemma below_min x x' y : below x y || below x' y -> below (min_bounds x x') y.
Proof.
case: x x' => [a|] [b|] //=; rewrite ?orbF //.
by case/orP; apply: le_trans; rewrite of_Z_le; apply/Z.leb_le; lia.
Qed.

Lemma below_sum (A : eqType) (s : seq A) term (y : A -> F) :
  {in s, forall x, below (term x) (y x)} -> below (sum_bounds s term) (\sum_(x <- s) y x).
Proof.
move/allP; elim: s => [_|x s IH /andP[first /IH rest]]; first by rewrite big_nil /= of_Z0.
by rewrite big_cons; apply: below_add.
Qed.

Lemma below_least (A : eqType) (s : seq A) term x y :
  x \in s -> below (term x) y -> below (least_over s term) y.
Proof.
move=> + low; elim: s => //= x' s IH /predU1P there; apply: below_min.
by case: there => [<-|/IH->]; rewrite ?low ?orbT.
Qed.

Lemma below_reaches x goal y : reaches x goal -> below x y -> of_Z goal <= y.
Proof. by case: x => //= a; rewrite -of_Z_le; apply: le_trans. Qed.

(* A bound on some values is a bound on their weighted mean. *)
Lemma below_mean (X : finType) (weight value : X -> F) bound :
  (forall x, 0 <= weight x) -> \sum_x weight x = 1 ->
  (forall x, weight x != 0 -> below bound (value x)) -> below bound (\sum_x value x * weight x).
Proof.
move=> weight0 total; case: bound => [a|] /= low; last first.
  by have := oner_neq0 F; rewrite -total => /nonzero_term[x _ /low].
rewrite -[of_Z a]mulr1 -total mulr_sumr; apply: ler_sum => x _.
by have [->|/low] := eqVneq (weight x) 0; [rewrite !mulr0 | apply: ler_wpM2r].
Qed.
End InTheField.

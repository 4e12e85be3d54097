(* The set T_j: it holds the composition of every local codeword, and in three cases no more. *)
From mathcomp Require Import all_ssreflect ssralg finalg perm.
From LPVerify Require Import Statements Sums Hull.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Compositions.
Variables (R : finRingType) (I : finType) (h : I -> R).
Implicit Types (b : I -> R) (k : R -> nat).

Lemma eq_T_formula k k' : (forall a, a != 0 -> k a = k' a) -> T_formula h k = T_formula h k'.
Proof. by move=> same; congr ((_ == 0) && (_ <= _)%N); apply: eq_bigr => a /same->. Qed.

Lemma T_formula_kappa b : T_formula h (kappa h b) = satisfies h b.
Proof.
rewrite /T_formula -sum_by_counts andb_idr // => _.
rewrite /weight -sum1_card (partition_big (fun i => b i * h i) predT) //= [X in (_ <= X)%N](bigD1 0) //=.
by apply: leq_trans (leq_addl _ _); apply: leq_sum => a _; rewrite sum1dep_card.
Qed.

(* kappa_j(b) as a member of the finite set T_j. *)
Definition block b : counts R I := [ffun a => if a != 0 then inord (kappa h b a) else ord0].

Lemma blockE b a : a != 0 -> block b a = kappa h b a :> nat.
Proof. by move=> a0; rewrite ffunE a0 inordK // ltnS max_card. Qed.

Lemma block_in_T b : satisfies h b -> block b \in T h.
Proof. by rewrite inE (eq_T_formula (blockE b)) T_formula_kappa ffunE eqxx => ->. Qed.

Lemma light_formula k a : (weight h <= 1)%N -> T_formula h k -> a != 0 -> k a = 0%N.
Proof.
move=> light /andP[+ fits] a0; move: (leq_trans fits light); rewrite !(bigD1 (P := fun a => a != 0) a a0) /=.
case: (k a) => [//|[|//]]; rewrite add1n ltnS leqn0 sum_nat_eq0 => /forall_inP others.
by rewrite big1 ?addr0 ?(negbTE a0) // => x /others/eqP->.
Qed.

Lemma light_T : (weight h <= 1)%N -> {in T h &, forall k k' : counts R I, k = k'}.
Proof.
move=> light k k' /[!inE] /andP[Tk /eqP k0] /andP[Tk' /eqP k'0]; apply/ffunP => a.
have [->|a0] := eqVneq a 0; first by rewrite k0 k'0.
by apply: ord_inj; rewrite (light_formula light Tk a0) (light_formula light Tk' a0).
Qed.

(* c lists a product for each position of the row, with the composition k. *)
Definition lists k (c : I -> R) := forall a, a != 0 -> #|[set i in supp h | c i == a]| = k a.

Lemma list_exists k : T_formula h k -> exists c, lists k c.
Proof.
case/andP=> _; rewrite /lists /weight; move: (supp h) => A.
have [n] := ubnP #|A|; elim: n A k => // n IH A k size fits.
have [x /andP[x0 kx]|zero] := pickP (fun a => (a != 0) && (0 < k a)%N); last first.
  exists (fun _ => 0) => a a0; have := zero a; rewrite a0 lt0n => /negbFE/eqP->.
  by apply: eq_card0 => i; rewrite inE eq_sym (negbTE a0) andbF.
pose k' a := (k a - (x == a))%N.
have one_less : (\sum_(a | a != 0%R) k a = (\sum_(a | a != 0%R) k' a).+1)%N.
  rewrite !(bigD1 x x0) /= -addSn {1}/k' eqxx subn1 prednK //; congr addn.
  by apply: eq_bigr => a /andP[_ /negbTE other]; rewrite /k' eq_sym other subn0.
have /card_gt0P[i0 Ai0] : (0 < #|A|)%N by apply: leq_trans fits; rewrite one_less.
rewrite one_less (cardsD1 i0) Ai0 in size fits; have [c ck] := IH (A :\ i0) k' size fits.
exists (fun i => if i == i0 then x else c i) => a a0.
rewrite (cardsD1 i0) inE Ai0 eqxx /= -[RHS](@subnKC (x == a)); last by case: eqP => // <-.
by rewrite -/(k' a) -ck //; congr addn; apply: eq_card => i; rewrite !inE; case: (i == i0).
Qed.

Lemma lists_swap k c i1 i2 :
  i1 \in supp h -> i2 \in supp h -> lists k c -> lists k (fun i => c (tperm i1 i2 i)).
Proof.
move=> h1 h2 ck a /ck <-; rewrite -[RHS](card_preimset _ (@perm_inj _ (tperm i1 i2))).
apply: eq_card => i; rewrite [RHS]inE [RHS]inE [LHS]inE; congr andb.
by case: tpermP => // ->; rewrite h1 h2.
Qed.

Definition ideal (x : R) := [set y * x | y : R].
Definition attained k := exists2 b : {ffun I -> R}, b \in C h & forall a, a != 0 -> kappa h b a = k a.

Lemma unit_ideal x y : is_unit x -> y \in ideal x.
Proof. by case=> u [_ ux]; apply/imsetP; exists (y * u); rewrite // -mulrA ux mulr1. Qed.

Lemma list_attained k c :
  T_formula h k -> lists k c -> (forall i, i \in supp h -> c i \in ideal (h i)) -> attained k.
Proof.
move=> Tk ck multiples; have /fin_all_exists[b bc] i : exists y, i \in supp h -> c i = y * h i.
  by have [/multiples/imsetP[y _ ->]|_] := boolP (i \in supp h); [exists y | exists 0].
have kb a : a != 0 -> kappa h b a = k a.
  by move/ck <-; apply: eq_card => i; rewrite [LHS]inE [RHS]inE; apply: andb_id2l => /bc->.
exists (restrict h b); first by rewrite restrict_in_C // -T_formula_kappa (eq_T_formula kb).
by move=> a /kb <-; apply: eq_card => i; rewrite [LHS]inE [RHS]inE; apply: andb_id2l => /restrictE->.
Qed.

Section HalfIdeal.
Variable x : R.
Hypothesis half : (2 * #|ideal x| = #|R|)%N.

Lemma ideal0 : 0 \in ideal x.
Proof. by apply/imsetP; exists 0; rewrite ?mul0r. Qed.

Lemma ideal_shift u v : u \in ideal x -> (v + u \in ideal x) = (v \in ideal x).
Proof.
case/imsetP=> y _ ->; apply/imsetP/imsetP => -[y' _ e].
  by exists (y' - y); rewrite // mulrBl -e addrK.
by exists (y' + y); rewrite // mulrDl e.
Qed.

(* The ideal has index 2, so a shift from outside swaps it with its complement. *)
Lemma ideal_swap u v : u \notin ideal x -> (v + u \in ideal x) = (v \notin ideal x).
Proof.
move=> out; suff /setP/(_ v) : (fun v => v + u) @^-1: ideal x = ~: ideal x by rewrite !inE.
apply/eqP; rewrite eqEcard card_preimset; last exact: addIr.
rewrite -(leq_add2l #|ideal x|) cardsC addnn -mul2n half leqnn andbT.
by apply/subsetP => y; rewrite !inE; apply: contraL => /ideal_shift; rewrite addrC => ->.
Qed.

Lemma odd_sum_meets_ideal (A : {set I}) c :
  odd #|A| -> \sum_(i in A) c i = 0 -> exists2 i, i \in A & c i \in ideal x.
Proof.
move=> oddA sum0; apply/exists_inP; apply: contraLR oddA => /exists_inPn out.
suff <- : (\sum_(i in A) c i \in ideal x) = ~~ odd #|A| by rewrite sum0 ideal0.
rewrite -sum1_card; elim/big_rec2: _ => [|i n v /out ci IH]; first exact: ideal0.
by rewrite addrC ideal_swap // IH.
Qed.
End HalfIdeal.

Lemma units_attained k : (forall i, i \in supp h -> is_unit (h i)) -> T_formula h k -> attained k.
Proof.
move=> units Tk; have [c ck] := list_exists Tk.
by apply: list_attained Tk ck _ => i /units; apply: unit_ideal.
Qed.

Lemma light_attained k : (weight h <= 1)%N -> T_formula h k -> attained k.
Proof.
move=> light Tk; apply: (@list_attained k (fun _ => 0) Tk) => [a a0|i _]; last exact: ideal0.
by rewrite (light_formula light Tk a0); apply: eq_card0 => i; rewrite inE eq_sym (negbTE a0) andbF.
Qed.

Lemma half_attained k i0 : odd (weight h) -> (2 * #|ideal (h i0)| = #|R|)%N ->
  (forall i, i \in supp h -> i != i0 -> is_unit (h i)) -> T_formula h k -> attained k.
Proof.
move=> oddh half units Tk; have [hi0|out] := boolP (i0 \in supp h); last first.
  by apply: units_attained Tk => i hi; apply: units => //; apply: contraNneq out => <-.
have [c ck] := list_exists Tk; have [|i1 hi1 ci1] := @odd_sum_meets_ideal _ half _ c oddh.
  by rewrite sum_by_counts; case/andP: Tk => /eqP sum0 _; rewrite -[RHS]sum0; apply: eq_bigr => a /ck <-.
apply: list_attained Tk (lists_swap hi0 hi1 ck) _ => i hi.
by have [->|/(units i hi)] := eqVneq i i0; [rewrite tpermL | apply: unit_ideal].
Qed.
End Compositions.

Lemma formula_is_image : composition_set_statement.
Proof.
move=> R I h cases k; split=> [|[b /C_satisfies sat /eq_T_formula <-]]; last by rewrite T_formula_kappa.
case: cases => [|| [oddh [i0 [half units]]]]; [exact: units_attained | exact: light_attained |].
exact: half_attained half units.
Qed.

(* Weights on the symbols of each position, with the totals of a composition k, are a sum of words
   of that composition. Words are peeled off one by one. Nothing is divided, so this holds over
   the integers as over a field. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg.
From LPVerify Require Import Sums Hall.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Balanced.
(* The symbol x at position i has the class [c i x]. *)
Variables (D : realDomainType) (I B K : finType) (c : I -> B -> K) (k : K -> nat).
Implicit Types (s t : D) (z : I -> B -> D) (b : {ffun I -> B}).

Definition balanced s z := [/\
  0 <= s, forall i x, 0 <= z i x, forall i, \sum_x z i x = s &
  forall a, \sum_i \sum_(x | c i x == a) z i x = (k a)%:R * s].
Definition composed b := forall a, (\sum_i (c i (b i) == a))%N = k a.
Definition decomposable s z := exists w, [/\
  forall b, 0 <= w b, forall b, w b != 0 -> composed b, \sum_b w b = s &
  forall i x, z i x = \sum_(b : {ffun I -> B} | b i == x) w b].

Lemma balanced_total s z (S : pred K) : balanced s z ->
  \sum_i \sum_(x | S (c i x)) z i x = (\sum_(a | S a) k a)%:R * s.
Proof.
case=> _ _ _ classes; rewrite natr_sum mulr_suml -(eq_bigr _ (fun a _ => classes a)) exchange_big.
by apply: eq_bigr => i _; rewrite (sum_fibres predT).
Qed.

Lemma word_in_support s z : balanced s z -> 0 < s -> exists2 b, composed b & forall i, z i (b i) != 0.
Proof.
move=> bal s0; have [_ z0 positions _] := bal.
pose N i := [set c i x | x in [pred x | z i x != 0]].
have /hall[a Na fits] : hall_condition k N.
  apply/forallP => S; rewrite -(ler_nat D) -(ler_pM2r s0) -(balanced_total (mem S) bal).
  rewrite natr_sum mulr_suml; apply: ler_sum => i _.
  case: subsetP => [NS|_]; last by rewrite mul0r sumr_ge0.
  rewrite mul1r -(positions i) (@sum_nonzero _ _ _ (fun x => c i x \in S)) // => x zx.
  by rewrite NS // imset_f.
have /fin_all_exists2[b zb ab] i : exists2 x, z i x != 0 & a i = c i x.
  by case/imsetP: (Na i) => x; exists x.
exists (finfun b) => [a0|i]; last by rewrite ffunE.
under eq_bigr do rewrite ffunE -ab.
have /leqif_sum[_] := fun a (_ : true) => leqif_eq (fits a).
suff -> : (\sum_a0 \sum_i (a i == a0) == \sum_a k a)%N by move/esym/forallP/(_ a0)/eqP.
rewrite -(eqr_nat D); apply/eqP/(mulIf (lt0r_neq0 s0)); rewrite -(balanced_total predT bal).
rewrite exchange_big natr_sum mulr_suml; apply: eq_bigr => i _ /=; rewrite positions natr_sum.
by under eq_bigr do rewrite eq_sym; rewrite sum_at mul1r.
Qed.

Definition peeled z b t i x := z i x - t *+ (x == b i).

Lemma balanced_peeled s z b t : balanced s z -> composed b -> t <= s -> (forall i, t <= z i (b i)) ->
  balanced (s - t) (peeled z b t).
Proof.
case=> _ z0 positions classes kb ts tz; split=> [|i x|i|a]; rewrite ?subr_ge0 //.
- by case: eqP => [->|_]; [apply: tz | apply: z0].
- by rewrite sumrB positions sum_at.
under eq_bigr do rewrite sumrB sum_at.
by rewrite sumrB classes sumrMnr kb mulrBr !mulr_natl.
Qed.

Lemma decomposable_peeled s z b t :
  composed b -> 0 <= t -> decomposable (s - t) (peeled z b t) -> decomposable s z.
Proof.
move=> kb t0 [w [w0 kw total marginals]]; exists (fun b' => w b' + t *+ (b' == b)); split.
- by move=> b'; rewrite addr_ge0 ?mulrn_wge0.
- by move=> b'; have [-> //|_] := eqVneq b' b; rewrite addr0; apply: kw.
- by rewrite big_split /= total sum_at subrK.
by move=> i x; rewrite big_split /= -marginals sum_at eq_sym subrK.
Qed.

Lemma decomposable0 z : balanced 0 z -> decomposable 0 z.
Proof.
case=> _ z0 positions _; exists (fun _ => 0); split=> [//|b||i x]; rewrite ?eqxx ?big1 //.
by apply: (@zero_terms _ _ predT (z i)); rewrite ?positions.
Qed.

Theorem balanced_decomposable s z : balanced s z -> decomposable s z.
Proof.
have [n] := ubnP #|[set p | z p.1 p.2 != 0]|; elim: n s z => // n IH s z size bal.
have [+ z0 _ _] := bal; rewrite le0r => /predU1P[s0|s0].
  by rewrite s0 in bal *; apply: decomposable0.
have [b kb zb] := word_in_support bal s0.
have [/forallP all_s|/forallPn[i1]] := boolP [forall i, s <= z i (b i)].
  apply: (decomposable_peeled kb (ltW s0)).
  by have := balanced_peeled bal kb (lexx s) all_s; rewrite subrr; apply: decomposable0.
rewrite -ltNge => /ltW below.
have [i0 _ least] := @arg_minP _ _ _ i1 predT (fun i => z i (b i)) isT.
apply: (decomposable_peeled kb (z0 i0 (b i0))); apply: IH; last first.
  by apply: balanced_peeled => // [|i]; [apply: le_trans below|]; apply: least.
rewrite -ltnS; apply: leq_trans size; rewrite ltnS; apply/proper_card/properP; split.
  apply/subsetP => -[i x]; rewrite !inE /peeled /=.
  by have [-> _|_] := eqVneq x (b i); rewrite ?zb ?subr0.
by exists (i0, b i0); rewrite inE /peeled /= ?eqxx ?subrr ?eqxx.
Qed.
End Balanced.

(* The paper's form: only nonzero symbols have weights, and 0 takes what is left. *)
Section Slack.
Variables (D : realDomainType) (R : finRingType) (I : finType) (h : I -> R).
Variables (k : R -> nat) (s : D) (z : I -> R -> D).
Hypothesis s0 : 0 <= s.
Hypothesis z0 : forall i x, x != 0 -> 0 <= z i x.
Hypothesis positions : forall i, \sum_(x | x != 0) z i x <= s.
Hypothesis classes :
  forall a, a != 0 -> \sum_i \sum_(x | (x != 0) && (x * h i == a)) z i x = (k a)%:R * s.

Let z' i x := if x != 0 then z i x else s - \sum_(x | x != 0) z i x.
Let k' a := if a != 0 then k a else (#|I| - \sum_(a | a != 0%R) k a)%N.

Lemma slack_balanced : balanced (fun i x => x * h i) k' s z'.
Proof.
have z'0 i x : 0 <= z' i x by rewrite /z'; case: ifP => [/z0|]; rewrite ?subr_ge0.
have full i : \sum_x z' i x = s.
  rewrite (bigD1 0) //= (eq_bigr (z i)) => [|x]; last by rewrite /z' => ->.
  by rewrite /z' eqxx subrK.
have nonzero a : a != 0 -> \sum_i \sum_(x | x * h i == a) z' i x = (k a)%:R * s.
  move=> a0; rewrite -classes //; apply: eq_bigr => i _; apply/esym/eq_big => [x|x /andP[]].
    by have [->|] := eqVneq x 0; rewrite // mul0r eq_sym (negbTE a0).
  by rewrite /z' => ->.
split=> // a; rewrite /k'; have [->|/nonzero //] /= := eqVneq a 0.
set rest := LHS; set used := (\sum_(_ | _) _)%N.
have rest0 : 0 <= rest by do 2![apply: sumr_ge0 => ? _].
have restE : rest = #|I|%:R * s - used%:R * s.
  apply/eqP; rewrite eq_sym subr_eq natr_sum mulr_suml -(eq_bigr _ nonzero) exchange_big -big_split.
  rewrite mulr_natl -sumr_const; apply/eqP/eq_bigr => i _ /=.
  by rewrite (sum_fibres predT) -(full i) (bigID (fun x => x * h i == 0)).
have [le|/ltnW ge] := leqP used #|I|; first by rewrite natrB // mulrBl.
by rewrite (eqP ge) mul0r; apply/eqP; rewrite eq_le rest0 restE subr_le0 ler_wpM2r ?ler_nat.
Qed.

Theorem peeling : exists w : {ffun I -> R} -> D, [/\
  forall b, 0 <= w b,
  forall b a, w b != 0 -> a != 0 -> #|[set i | b i * h i == a]| = k a,
  \sum_b w b = s &
  forall i x, x != 0 -> z i x = \sum_(b : {ffun I -> R} | b i == x) w b].
Proof.
have [w [w0 kw total marginals]] := balanced_decomposable slack_balanced.
exists w; split=> // [b a /kw kb a0|i x x0]; last by rewrite -marginals /z' x0.
by rewrite count_sum kb /k' a0.
Qed.
End Slack.

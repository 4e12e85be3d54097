(* If the max-fractional distance is above 2t, the LP decoder corrects t symbol errors.

   Let x_i be the share of column i that is not on the symbol sent. The point f costs at least
   sum x - 2 (sum of x at the errors) more than the word sent, and that is positive unless x = 0. *)
From LPVerify Require Import Numbers Tables Checks Mixtures Guarantee.
Local Open Scope ring_scope.

Section Correction.
Variables (c : code) (R : ring_of c) (F : realFieldType).
Variables (sent received : position c -> R) (f : position c -> R -> F).
Hypothesis inside : in_polytope (matrix_of R) f.

Let x i := 1 - share f i (sent i).
Let errors := [set i | received i - sent i != 0].

Lemma astray_sum i : x i = \sum_(a | a != sent i) share f i a.
Proof. by rewrite /x -(sum_share f i) (bigD1 (sent i)) //= addrC addKr. Qed.

Lemma astray_ge0 i : 0 <= x i.
Proof. by rewrite astray_sum sumr_ge0 // => a _; apply: inside.2. Qed.

Lemma astray_mostly_at_errors :
  distance_to received f <= #|errors|%:R -> \sum_i x i <= (\sum_(i in errors) x i) *+ 2.
Proof.
rewrite /distance_to (bigID (mem errors)) [\sum_i x i](bigID (mem errors)) mulr2n lerD2l /=.
rewrite -lerBrDl -sum1_card natr_sum -sumrB => close.
rewrite (eq_bigr (fun i => 1 - share f i (received i))) => [|i]; last first.
  by rewrite inE negbK subr_eq0 => /eqP->.
apply: le_trans close (ler_sum _ _) => i; rewrite inE subr_eq0 subKr astray_sum => wrong.
by apply: (term_le_sum (P := fun a => a != sent i)) => // a _; apply: inside.2.
Qed.

Lemma astray_bounded top bottom proof i :
  columns_test (tables_of c) top bottom proof -> is_codeword (matrix_of R) sent ->
  of_Z F top * x i <= of_Z F bottom * \sum_k x k.
Proof.
move=> tested /(codeword_solves (formed_of tested))/translate.
move/(_ _ _ (shares_lie_in_polytope (formed_of tested) inside))/(columns_test_sound tested (mem_columns i)).
set p := fun k a => _; suff massE k : mass p (column_number k) = x k.
  by rewrite /total_mass sum_columns massE (eq_bigr _ (fun k _ => massE k)).
rewrite astray_sum (reindex_inj (addIr (sent k))) /=.
by apply: eq_big => [a|a _]; rewrite /p ?sharesE ?by_numberE // -[in RHS]subr_eq0 addrK.
Qed.
End Correction.

(* Twice the number of errors is below top / bottom. *)
Definition correction_test (errors top bottom : Z) :=
  [&& (0 <=? errors)%Z, (0 <=? bottom)%Z & (errors * bottom * 2 <? top)%Z].

Theorem correction_test_sound c limit top bottom proof :
  columns_test (tables_of c) top bottom proof -> correction_test limit top bottom -> corrects_errors c limit.
Proof.
move=> tested /and3P[/Z.leb_le limit0 /Z.leb_le bottom0 /Z.ltb_lt room] F R sent received errors codeword few.
move=> f inside /(astray_mostly_at_errors inside); set total := \sum_i _ => mostly i.
have x0 k := astray_ge0 sent inside k.
suff /zero_terms/(_ isT) : total <= 0 by move/(_ i (fun k _ => x0 k))/subr0_eq.
have top0 : 0 <= of_Z F top by rewrite of_Z_ge0; apply/Z.leb_le; nia.
have : of_Z F (Z.of_nat errors * bottom * 2) < of_Z F top by rewrite of_Z_lt; apply/Z.ltb_lt; nia.
rewrite leNgt; apply: contraTN => positive; rewrite -leNgt -(ler_pM2r positive).
apply: le_trans (ler_wpM2l top0 mostly) _.
rewrite 2!of_ZM of_Z_nat (of_Z_nat F 2) mulr_natr mulrnAr [X in _ <= X]mulrnAl lerMn2r.
rewrite -mulrA mulr_natl /=.
by rewrite mulr_sumr -sumr_const ler_sum // => k _; apply: astray_bounded tested codeword.
Qed.

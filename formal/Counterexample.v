(* Over Z4 with H = [1 2], the printed U has a point with f_2^(2) = 2, which breaks a cap of Q. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg zmodp matrix.
From LPVerify Require Import Statements Sums Hull RowOfU WholeOfU.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma zero_in_hull (F : realFieldType) (R : finRingType) (I : finType) (h : I -> R) :
  in_hull h (fun _ _ => 0 : F).
Proof.
apply: (@mixture_in_hull _ _ _ _ [the finType of 'I_1 : Type] predT (fun _ => 1) (fun _ _ => 0)).
- by move=> _ _; apply: ler01.
- by rewrite big_ord1.
- by move=> _ _ _; rewrite /satisfies big1 // => i _; rewrite mul0r.
by move=> i a _ a0; rewrite eq_sym (negbTE a0) big_pred0.
Qed.

(* One row alone fails as soon as it annihilates a nonzero symbol. *)
Lemma one_row_fails (F : realFieldType) (R : finRingType) n (H : 'M[R]_(1, n)) i a :
  annihilated (H ord0) i a -> exists f : 'I_n -> R -> F, U_bar H printed f /\ ~ Q_bar H f.
Proof.
move=> lost; pose f i a : F := if annihilated (H ord0) i a then 2%:R else 0; exists f; split.
  apply/U_barP => j; rewrite ord1; apply: excess_printed (zero_in_hull _ _ _ _) _ => i' a' _ _.
  by rewrite /f; case: (annihilated _ _ _); rewrite ?ler0n.
move/Q_barP/(_ ord0) => Qf; have /and3P[hi a0 _] := lost.
have := le_trans (term_le_sum (fun a => hull_ge0 (a := a) Qf hi) a0) (hull_cap Qf hi).
by rewrite /f lost lern1.
Qed.

Lemma z4_fails : printed_theorem_false_statement.
Proof. by move=> F; apply: (one_row_fails F _ _ _ ord_max 2%:R); rewrite /annihilated inE mxE. Qed.

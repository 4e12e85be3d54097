(* From the rows to the whole of U and Q: rows share only f. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg matrix.
From LPVerify Require Import Statements Sums Hull RowOfU.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma U_barP (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)) v (f : 'I_n -> R -> F) :
  U_bar H v f <-> forall j, in_U (H j) v f.
Proof.
split=> [[sigma [z Uf]] j|/fin_all_exists[sigma /fin_all_exists[z Uf]]]; last by exists sigma, z.
by exists (sigma j), (z j).
Qed.

Lemma repaired_is_Q : u_repaired_equals_q_statement.
Proof.
move=> F R m n H f; split=> [/U_barP Uf|/Q_barP Qf].
  by apply/Q_barP => j; apply: repaired_hull.
by apply/U_barP => j; apply: hull_repaired.
Qed.

Lemma printed_by_rows : printed_u_rows_statement.
Proof.
move=> F R m n H f; split=> [/U_barP Uf j|rows].
  by have [p [w Qp] pf] := printed_excess (Uf j); exists p, w.
by apply/U_barP => j; have [p [w [Qp pf]]] := rows j; apply: excess_printed pf; exists w.
Qed.

Lemma printed_is_Q_iff : u_equals_q_iff_caps_statement.
Proof.
move=> F R m n H; split=> [same i [j Hji] f /same/Q_barP/(_ j) Qf|caps f].
  by apply: hull_cap Qf _; rewrite inE.
split=> [Uf|/Q_barP Qf]; last first.
  by apply/U_barP => j; apply: excess_printed (Qf j) _ => i a _ _; rewrite lexx eqxx if_same.
apply/Q_barP => j; have /U_barP/(_ j)/printed_excess[p Qp pf] := Uf.
by apply: capped_excess Qp pf _ => i /[!inE] Hji; apply: caps Uf; exists j.
Qed.

(* An entry that annihilates no symbol gives the cap of its column. *)
Lemma regular_caps (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)) j i :
  (forall a, a != 0 -> a * H j i != 0) -> capped F H i.
Proof.
move=> seen f /U_barP/(_ j)/printed_excess[p Qp pf].
have hi : i \in supp (H j) by rewrite inE -[H j i]mul1r seen ?oner_neq0.
by rewrite -(eq_bigr _ (fun a a0 => exceeds_eq pf hi a0 (seen a a0))) (hull_cap Qp).
Qed.

Lemma unit_caps : unit_gives_cap_statement.
Proof.
move=> F R m n H j i [u [hu _]]; apply: (@regular_caps _ _ _ _ _ j) => a.
by apply: contra_neq => zero; rewrite -[a]mulr1 -hu mulrA zero mul0r.
Qed.

Lemma bound_on_Q : q_bound_statement.
Proof. by move=> F R m n H j lambda mu bound f /Q_barP/(_ j); apply: hull_bound. Qed.

Lemma bound_on_printed : printed_u_bound_statement.
Proof.
move=> F R m n H lambda mu signs bounds f /U_barP Uf; apply: ler_sum => j _.
have [p Qp pf] := printed_excess (Uf j); apply: le_trans (hull_bound (bounds j) Qp).
apply: ler_sum => i hi; apply: ler_sum => a /(pf i a hi).
by case: ifP => [/signs/ler_wnM2l|_ /eqP-> //]; apply.
Qed.

Lemma further_constraints : implied_bounds_statement.
Proof.
move=> F R m n H all_used small f sigma z Uf; have Ubar : U_bar H printed f by exists sigma, z.
have eq14 j i k a : i \in supp (H j) -> k \in T (H j) -> a != 0 -> z j i k a <= sigma j k.
  move=> hi Tk a0; have [shares total _ z0 limit] := Uf j.
  have [zero|seen] := boolP (a * H j i == 0); last first.
    apply: le_trans (limit i k hi Tk); rewrite sum_11_printed.
    by apply: term_le_sum => [b /andP[b0 _]|]; [apply: z0 | rewrite a0].
  have bound := small j i a f (introT and3P (And3 hi a0 zero)) Ubar.
  apply: (@le_trans _ _ (f i a)).
    by rewrite shares //; apply: (@term_le_sum _ _ _ (fun k => z j i k a)) Tk => k' Tk'; apply: z0.
  apply: le_trans bound _; case: eqP => [/eq_leq light|_]; last exact: sigma_ge0 (Uf j) Tk.
  by rewrite -total (light_sum _ light Tk).
split=> [i a a0|j k Tk|//].
  have [j Hji] := all_used i; have hi : i \in supp (H j) by rewrite inE.
  rewrite (U_ge0 (Uf j)) //=; have [-> // <- _ _ _] := Uf j.
  by apply: ler_sum => k Tk; apply: eq14.
rewrite (sigma_ge0 (Uf j)) //=; have [_ <- _ _ _] := Uf j.
by apply: term_le_sum Tk => k'; apply: sigma_ge0 (Uf j).
Qed.

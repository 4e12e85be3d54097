(* Theorems IV.1 and IV.2. The checks of the cascade add up to the row, each sharing one column with
   the sum of those before it; and a local codeword extends to the cascade by its partial sums. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg matrix.
From LPVerify Require Import Statements Sums Hull Gluing.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Cascade.
Variables (R : finRingType) (m n : nat) (H : 'M[R]_(m, n)) (j : 'I_m).
Local Notation check := {ffun column m n -> R}.
Implicit Types (r s : check) (b : 'I_n -> R).

Definition on_symbols (h : 'I_n -> R) : check := finfun (join h (fun _ => 0)).
Definition whole := on_symbols (H j).
Definition first_entries t i := if (place H j i <= t)%N then H j i else 0.
Definition prefix t := on_symbols (first_entries t).

(* The sum of the first l checks of the cascade. *)
Definition stage l := prefix l.+1 + chi R n j l.

Lemma prefix1 : prefix 1 = bH H j 1.
Proof. by apply/ffunP => -[i|jl]; rewrite !ffunE //= /first_entries ltnS leqn0. Qed.

Lemma prefixS t : prefix t.+1 = prefix t + bH H j t.+1.
Proof.
apply/ffunP => -[i|jl]; rewrite !ffunE /= ?addr0 // /first_entries -[(_ <= t)%N]ltnS.
by case: (ltngtP (place H j i) t.+1); rewrite ?addr0 ?add0r.
Qed.

Lemma prefix_whole : prefix (weight (H j)) = whole.
Proof.
apply/ffunP => -[i|jl]; rewrite !ffunE //= /first_entries /weight cardE index_mem mem_enum inE.
by case: eqP.
Qed.

Lemma cascade_shape : cascade H j = [:: whole] \/ exists2 e, (e.+1 < n)%N &
  cascade H j = stage 1 :: [seq stage l.+1 - stage l | l <- iota 1 e] ++ [:: whole - stage e.+1].
Proof.
have : (weight (H j) <= n)%N by rewrite -[X in (_ <= X)%N]card_ord max_card.
rewrite /cascade -/(on_symbols _) -/whole -prefix_whole.
case: (weight _) => [|[|[|[|e]]]] fits; [by left..|right].
exists e; first exact/ltnW/ltnW.
have step (p x y c : check) : p + x + y - (p + c) = - c + x + y.
  by rewrite -!addrA addrC -!addrA opprD (addrC (- p)) subrK !addrA addrC addrA.
rewrite /= !subSS !subn0 /stage; congr (_ :: _ ++ [:: _]).
- by rewrite prefixS prefix1.
- by apply: eq_map => l; rewrite (prefixS l.+1) step addn1 addn2.
by rewrite (prefixS e.+3) (prefixS e.+2) step.
Qed.

Lemma stage_linked l s : (l < n)%N ->
  (forall i, (place H j i <= l.+1)%N -> s (inl i) = H j i) ->
  (forall l' : 'I_n, l = l' -> s (inr (j, l')) = 0) -> linked (stage l) (s - stage l).
Proof.
move=> ln agrees closed; exists (inr (j, Ordinal ln)); split.
- by rewrite !ffunE /= !eqxx add0r oner_neq0.
- by rewrite !ffunE closed //= !eqxx !add0r oppr_eq0 oner_neq0.
case=> [i _|[j' l'] other]; rewrite !ffunE /= ?addr0 ?add0r.
  by rewrite /first_entries; case: ifP => [/agrees->|]; [right; rewrite subrr | left].
left; apply: ifN; apply: contra other => /andP[/eqP-> /eqP ll'].
by apply/eqP; congr (inr (_, _)); apply: ord_inj.
Qed.

(* What passes to sums of linked checks passes from the cascade to the row. *)
Lemma cascade_up (P : check -> Prop) : (forall r s, linked r s -> P r -> P s -> P (r + s)) ->
  (forall r, r \in cascade H j -> P r) -> P whole.
Proof.
move=> add; case: cascade_shape => [|[e en]] -> checks; first exact/checks/mem_head.
have step r s : linked r (s - r) -> P r -> P (s - r) -> P s.
  by move=> rs Pr /(add _ _ rs Pr); rewrite addrC subrK.
apply: (step (stage e.+1)); last by apply: checks; rewrite inE mem_cat mem_head !orbT.
  by apply: stage_linked => // *; rewrite ffunE.
elim: {-2}e (leqnn e) => [_|l IH le]; first exact/checks/mem_head.
apply: step (IH (ltnW le)) _; last first.
  by apply: checks; rewrite inE mem_cat (map_f (fun l => stage l.+1 - stage l)) ?orbT // mem_iota.
apply: stage_linked => [|i early|l' ll']; first exact/ltnW/(leq_trans _ en).
  by rewrite !ffunE /= /first_entries (leqW early) addr0.
by rewrite !ffunE /= -ll' (gtn_eqF (ltnSn _)) andbF addr0.
Qed.

(* What passes to differences passes from the row and the stages to the cascade. *)
Lemma cascade_down (P : check -> Prop) : (forall r s, P r -> P s -> P (r - s)) ->
  P whole -> (forall l, (l < n)%N -> P (stage l)) -> forall r, r \in cascade H j -> P r.
Proof.
move=> sub Pwhole Pstage r; case: cascade_shape => [|[e en]] ->; first by rewrite inE => /eqP->.
have early l : (l <= e.+1)%N -> P (stage l) by move=> le; apply/Pstage/(leq_ltn_trans le).
rewrite inE mem_cat inE => /or3P[/eqP->|/mapP[l /[!mem_iota] /andP[_ le] ->]|/eqP->].
- exact: early.
- by apply: sub; apply: early => //; apply: ltnW.
by apply: sub => //; apply: early.
Qed.

Lemma syndrome_on_symbols h y : syndrome (on_symbols h) y = syndrome h (fun i => y (inl i)).
Proof.
rewrite /syndrome big_sumType /= [X in _ + X]big1 ?addr0 => [|jl _]; last by rewrite ffunE mulr0.
by apply: eq_bigr => i _; rewrite ffunE.
Qed.

Lemma satisfies_whole y : satisfies whole y = satisfies (H j) (fun i => y (inl i)).
Proof. by rewrite !satisfiesE syndrome_on_symbols. Qed.

(* chi_l is minus the sum of the first l + 1 products. *)
Definition states b (jl : 'I_m * 'I_n) := - syndrome (first_entries jl.2.+1) b.

Lemma states_satisfy b r : satisfies (H j) b -> r \in cascade H j -> satisfies r (join b (states b)).
Proof.
move=> sat; move: r; apply: cascade_down => [r s Sr Ss||l ln]; rewrite ?satisfies_whole //.
  by rewrite -(satisfiesD _ Ss) addrC subrK.
rewrite satisfiesE syndromeD syndrome_on_symbols [X in _ + X](bigD1 (inr (j, Ordinal ln))) //=.
rewrite ffunE /= !eqxx mulr1 addNKr big1 // => -[i|[j' l']] other; rewrite ffunE /= ?mulr0 //.
rewrite ifN ?mulr0 //; apply: contra other => /andP[/eqP-> /eqP ll'].
by apply/eqP; congr (inr (_, _)); apply: ord_inj.
Qed.

Definition own (c : column m n) := match c with inl i => i \in supp (H j) | inr jl => jl.1 == j end.

Lemma cascade_own r c : r \in cascade H j -> c \in supp r -> own c.
Proof.
move=> check_r; rewrite inE; apply: contraNT => foreign; apply/eqP; move: r check_r.
apply: cascade_down => [r s||l _]; rewrite !ffunE; first by move=> -> ->; rewrite subr0.
  by case: c foreign => //= i /[!inE] /negPn/eqP.
case: c foreign => /= [i /[!inE] /negPn/eqP zero|jl /negbTE->]; rewrite addr0 //.
by rewrite /first_entries zero if_same.
Qed.

Lemma whole_hull (F : realFieldType) (f : 'I_n -> R -> F) h : in_hull whole (join f h) -> in_hull (H j) f.
Proof.
case=> w [w0 total marginals].
apply: (mixture_in_hull (word := fun (y : check) i => y (inl i)) w0 total) => [y /C_satisfies|i a hi].
  by rewrite satisfies_whole.
by apply: (marginals (inl i)); move: hi; rewrite !inE ffunE.
Qed.
End Cascade.

Lemma cascade_has_code : cascade_code_statement.
Proof.
move=> R m n H j b; split=> [sat|[x sat]]; first by exists (states H j b) => r; apply: states_satisfy.
rewrite -(satisfies_whole H j (join b x)).
by apply: (cascade_up (P := fun r => satisfies r (join b x))) sat => r s _ /satisfiesD->.
Qed.

Lemma S_is_Q : s_equals_q_statement.
Proof.
move=> F R m n H f; split=> [[h [w Sw]]|[w Qw]].
  apply/Q_barP => j; apply: (whole_hull (h := h)).
  apply: (cascade_up (P := fun r => in_hull r (join f h))) => [r s|r /Sw]; first exact: glue.
  by exists (w j r).
pose h jl a := \sum_(b in C (H jl.1) | states H jl.1 b jl == a) w jl.1 b; exists h.
suff rows j : exists v, forall r, r \in cascade H j -> Q_row r (join f h) (v r).
  exact: fin_all_exists rows.
apply: (@fin_all_exists _ (fun _ => _) (fun r v => r \in cascade H j -> Q_row r (join f h) v)) => r.
have [check_r|_] := boolP (r \in cascade H j); last by exists (fun _ => 0).
suff [v Qv] : in_hull r (join f h) by exists v.
have [w0 total marginals] := Qw j.
apply: (mixture_in_hull (word := fun b : {ffun 'I_n -> R} => join b (states H j b)) w0 total).
  by move=> b /C_satisfies sat _; apply: states_satisfy.
by move=> [i|jl] a /(cascade_own check_r) /=; [apply: marginals | move/eqP <-].
Qed.

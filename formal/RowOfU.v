(* One row of U. Repaired, it projects onto the hull. As printed, it also allows any excess on the
   annihilated coordinates, and the excess stays in the hull if it respects the caps. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg.
From LPVerify Require Import Statements Sums Peeling Hull Compositions.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section RowOfU.
Variables (F : realFieldType) (R : finRingType) (I : finType) (h : I -> R).
Implicit Types (f p : I -> R -> F) (sigma : counts R I -> F) (z : I -> counts R I -> R -> F).

Definition in_U v f := exists sigma z, U_row h v f sigma z.

Lemma sum_11_printed i (x : R -> F) :
  sum_11 h printed i x = \sum_(b | (b != 0) && (b * h i != 0)) x b.
Proof. exact: (sum_fibres _ (fun a => a != 0) (fun b => b * h i)). Qed.

Lemma light_sum (x : counts R I -> F) k : (weight h <= 1)%N -> k \in T h -> \sum_(k in T h) x k = x k.
Proof.
by move=> light Tk; apply: big_pred1 => k'; apply/idP/eqP => [Tk'|-> //]; apply: light_T Tk' Tk.
Qed.

Lemma sigma_ge0 v f sigma z k : U_row h v f sigma z -> k \in T h -> 0 <= sigma k.
Proof.
case=> _ total _ z0 limit Tk; have [light|/ltnW/card_gt0P[i hi]] := leqP (weight h) 1.
  by rewrite -(light_sum sigma light Tk) total ler01.
apply: le_trans (limit i k hi Tk); case: (v); rewrite ?sum_11_printed; apply: sumr_ge0 => b.
  by case/andP=> b0 _; apply: z0.
exact: z0.
Qed.

Lemma U_ge0 v f sigma z i a : U_row h v f sigma z -> i \in supp h -> a != 0 -> 0 <= f i a.
Proof. by case=> shares _ _ z0 _ hi a0; rewrite shares // sumr_ge0 // => k Tk; apply: z0. Qed.

(* The paper's map from Q to U. *)
Lemma hull_repaired f : in_hull h f -> in_U repaired f.
Proof.
case=> w [w0 total marginals].
have blocks (P : pred {ffun I -> R}) : {subset P <= C h} ->
    \sum_(k in T h) \sum_(b | P b && (block h b == k)) w b = \sum_(b | P b) w b.
  by move=> PC; rewrite sum_fibres; apply: eq_bigl => b; apply: andb_idr => /PC/C_satisfies/block_in_T.
exists (fun k => \sum_(b in C h | block h b == k) w b).
exists (fun i k a => \sum_(b in C h | (block h b == k) && (b i == a)) w b).
split=> [i a hi a0||k a _ a0|i k a _ _ _|i k _ _ /=].
- rewrite marginals // -blocks => [|b /andP[] //].
  by apply: eq_bigr => k _; apply: eq_bigl => b; rewrite andbAC andbA.
- by rewrite blocks.
- transitivity (\sum_(i in supp h) \sum_(b | (b \in C h) && (block h b == k) && (b i * h i == a)) w b).
    apply: eq_bigr => i _; under eq_bigr do under eq_bigl do rewrite andbA.
    rewrite sum_fibres; apply: eq_bigl => b; congr andb.
    by apply: andb_idl; apply: contraTneq => ->; rewrite mul0r eq_sym.
  rewrite (exchange_big_dep (fun b => (b \in C h) && (block h b == k))) /= => [|i b _ /andP[] //].
  rewrite mulr_sumr; apply: eq_bigr => b kb; rewrite kb; case/andP: kb => _ /eqP <-.
  by rewrite blockE // mulr_natl -sumr_const; apply: eq_bigl => i; rewrite [RHS]inE.
- by apply: sumr_ge0 => b /andP[/w0].
under eq_bigr do under eq_bigl do rewrite andbA.
by rewrite sum_fibres; apply: sum_subset => b /andP[] // /w0.
Qed.

Lemma peel_block f sigma z k : U_row h repaired f sigma z ->
  exists w : {ffun I -> R} -> F, k \in T h -> [/\
    forall b, 0 <= w b, forall b, w b != 0 -> satisfies h b, \sum_b w b = sigma k &
    forall i a, i \in supp h -> a != 0 -> z i k a = \sum_(b : {ffun I -> R} | b i == a) w b].
Proof.
move=> Uf; have [Tk|_] := boolP (k \in T h); last by exists (fun _ => 0).
have s0 := sigma_ge0 Uf Tk; case: Uf => _ _ classes z0 limit.
have [i a a0|i|a a0|w [w0 kw total marginals]] :=
  @peeling F R I h (fun a => k a) (sigma k) (fun i a => if i \in supp h then z i k a else 0) s0.
- by case: ifP => // hi; apply: z0.
- by case hi: (i \in supp h); [apply: limit | rewrite big1].
- rewrite -classes // [RHS]big_mkcond; apply: eq_bigr => i _.
  by case: (i \in supp h); last rewrite big1.
exists w => _; split=> // [b wb|i a hi a0]; last by rewrite -marginals // hi.
move: Tk; rewrite inE -T_formula_kappa => /andP[+ _]; congr is_true; apply: eq_T_formula => a a0.
rewrite -(kw b a wb a0); apply: eq_card => i; rewrite !inE andb_idl //.
by apply: contraTneq => ->; rewrite mulr0 eq_sym.
Qed.

Lemma repaired_hull f : in_U repaired f -> in_hull h f.
Proof.
case=> sigma [z Uf]; have [shares total _ _ _] := Uf.
have /fin_all_exists[w peeled] := fun k => peel_block k Uf.
apply: (@mixture_in_hull _ _ _ _ _ predT (fun b => \sum_(k in T h) w k b) (fun b => b)).
- by move=> b _; apply: sumr_ge0 => k /peeled[].
- by rewrite exchange_big -total; apply: eq_bigr => k /peeled[].
- by move=> b _ /nonzero_term[k /peeled[_ + _ _]]; apply.
by move=> i a hi a0; rewrite exchange_big shares //; apply: eq_bigr => k /peeled[_ _ _]; apply.
Qed.

(* f is p plus nonnegative amounts on the annihilated coordinates. *)
Definition exceeds p f := forall i a, i \in supp h -> a != 0 ->
  if annihilated h i a then p i a <= f i a else p i a == f i a.

Lemma exceeds_le p f i a : exceeds p f -> i \in supp h -> a != 0 -> p i a <= f i a.
Proof. by move=> pf hi /(pf i a hi); case: ifP => // _ /eqP->. Qed.

Lemma exceeds_eq p f i a : exceeds p f -> i \in supp h -> a != 0 -> a * h i != 0 -> p i a = f i a.
Proof. by move=> pf hi /(pf i a hi) + /negbTE seen; rewrite /annihilated seen !andbF => /eqP. Qed.

Lemma printed_excess f : in_U printed f -> exists2 p, in_hull h p & exceeds p f.
Proof.
case=> sigma [z Uf]; exists (fun i a => if a * h i != 0 then f i a else 0); last first.
  by move=> i a hi a0; rewrite /annihilated hi a0; case: (_ == 0); rewrite /= ?(U_ge0 Uf).
apply: repaired_hull; exists sigma, (fun i k a => if a * h i != 0 then z i k a else 0).
case: Uf => shares total classes z0 limit; split=> [i a hi a0|//|k a Tk a0|i k a hi Tk a0|i k hi Tk].
- by case: (_ != 0); [apply: shares | rewrite big1].
- by rewrite -classes //; apply: eq_bigr => i _; apply: eq_bigr => b /andP[_ /eqP->]; rewrite a0.
- by case: ifP => // _; apply: z0.
by rewrite /= -big_mkcondr -sum_11_printed limit.
Qed.

(* Dealing the excess of position i out to the blocks in the proportions [part i] can only break (11). *)
Lemma deal_excess v p f sigma z (part : I -> counts R I -> F) :
  U_row h repaired p sigma z -> exceeds p f ->
  (forall i k, i \in supp h -> k \in T h -> 0 <= part i k) ->
  (forall i a, i \in supp h -> a != 0 -> (f i a - p i a) * (\sum_(k in T h) part i k) = f i a - p i a) ->
  (forall i k, i \in supp h -> k \in T h ->
     sum_11 h v i (fun a => z i k a + (f i a - p i a) * part i k) <= sigma k) ->
  in_U v f.
Proof.
case=> shares total classes z0 _ pf part0 whole limit.
exists sigma, (fun i k a => z i k a + (f i a - p i a) * part i k).
split=> [i a hi a0|//|k a Tk a0|i k a hi Tk a0|//].
- by rewrite big_split /= -mulr_sumr whole // -shares // addrC subrK.
- rewrite -classes //; apply: eq_bigr => i hi; apply: eq_bigr => b /andP[b0 /eqP ba].
  by rewrite (exceeds_eq pf) ?ba // subrr mul0r addr0.
by rewrite addr_ge0 ?z0 // mulr_ge0 ?part0 // subr_ge0 exceeds_le.
Qed.

Lemma excess_printed p f : in_hull h p -> exceeds p f -> in_U printed f.
Proof.
case/hull_repaired=> sigma [z Up] pf; have [_ total _ z0 limit] := Up.
apply: (@deal_excess _ _ _ _ _ (fun _ => sigma) Up pf) => [i k _|i a _ _|i k hi Tk].
- exact: sigma_ge0 Up.
- by rewrite total mulr1.
rewrite sum_11_printed (eq_bigr (z i k)) => [|b /andP[b0 seen]].
  by apply: le_trans (limit i k hi Tk); apply: sum_subset => [b|b /andP[] //]; apply: z0.
by rewrite (exceeds_eq pf) // subrr mul0r addr0.
Qed.

(* Under the caps, each block takes of the excess in proportion to the room that (11) leaves it. *)
Lemma capped_excess p f : in_hull h p -> exceeds p f ->
  (forall i, i \in supp h -> \sum_(a | a != 0) f i a <= 1) -> in_hull h f.
Proof.
case/hull_repaired=> sigma [z Up] pf caps; have [shares total _ _ limit] := Up.
pose room i k := sigma k - \sum_(a | a != 0) z i k a; pose rooms i := \sum_(k in T h) room i k.
have room0 i k : i \in supp h -> k \in T h -> 0 <= room i k by rewrite subr_ge0; apply: limit.
have rooms0 i : i \in supp h -> 0 <= rooms i by move=> hi; apply: sumr_ge0 => k; apply: room0.
have fits i : i \in supp h -> \sum_(a | a != 0) (f i a - p i a) <= rooms i.
  move=> hi; rewrite /rooms !sumrB total exchange_big /= (eq_bigr _ (fun a => shares i a hi)).
  by rewrite lerD2r caps.
apply/repaired_hull/(@deal_excess _ _ _ _ _ (fun i k => room i k / rooms i) Up pf).
- by move=> i k hi Tk; rewrite divr_ge0 ?room0 ?rooms0.
- move=> i a hi a0; rewrite -mulr_suml -/(rooms i).
  have [full|/divff->] := eqVneq (rooms i) 0; last by rewrite mulr1.
  have := fits i hi; rewrite full mul0r mulr0 => none; apply/esym/(zero_terms _ none a0) => b b0.
  by rewrite subr_ge0 exceeds_le.
move=> i k hi Tk /=; rewrite big_split /= -mulr_suml -lerBrDl -/(room i k) mulrCA.
rewrite ler_piMr ?room0 //; have [->|some] := eqVneq (rooms i) 0; first by rewrite invr0 mulr0 ler01.
by rewrite ler_pdivrMr ?mul1r ?fits // lt0r some rooms0.
Qed.
End RowOfU.

(* A point of one row of U, given by its nonzero variables, is tested against (7)-(11). *)
From LPVerify Require Import RowOfU Numbers Tables Checks.

(* The variable z of a block at one column and one symbol. *)
Definition arc := (Z * Z * Z)%type.
Definition Arc (column symbol value : Z) : arc := (column, symbol, value).
Definition arc_column (z : arc) := z.1.1.
Definition arc_symbol (z : arc) := z.1.2.

(* A vector k, as a list that holds each nonzero symbol a as often as k_a says; its sigma; its z. *)
Record block := Block { composition : seq Z; block_sigma : Z; arcs : seq arc }.

Definition sum_of_z (b : block) (P : Z -> Z -> bool) :=
  sum_over [seq z <- arcs b | P (arc_column z) (arc_symbol z)] snd.

Section Test.
(* All values are multiplied by [scale], those of the point f too. *)
Variables (t : tables) (v : version) (scale : positive) (f : Z -> Z -> Z) (r : check).

Definition is_nonzero_symbol a := is_symbol t a && (a != 0%Z).
Definition for_nonzero (P : Z -> bool) := all (fun a => (a == 0%Z) || P a) (symbols t).
Definition product k b := times t b (lookup r k).

Definition in_T (k : seq Z) := [&& all is_nonzero_symbol k, add_up t k id == 0%Z & size k <= size r].

Definition is_variable (z : arc) := (arc_column z \in check_columns r) && is_nonzero_symbol (arc_symbol z).
Definition counted_in_11 k b := if v is printed then product k b != 0%Z else true.

Definition block_test (b : block) := [&&
  in_T (composition b),
  all is_variable (arcs b),
  (* 9 *) for_nonzero (fun a =>
    sum_of_z b (fun k x => product k x == a) == Z.of_nat (count_mem a (composition b)) * block_sigma b)%Z,
  (* 10 *) all (fun z => 0 <=? z.2)%Z (arcs b) &
  (* 11 *) all (fun i => sum_of_z b (fun k x => (k == i) && counted_in_11 k x) <=? block_sigma b)%Z
               (check_columns r)].

Definition row_of_u_test (blocks : seq block) := [&&
  (* 7 *) all (fun i => for_nonzero (fun a =>
    f i a == sum_over blocks (fun b => sum_of_z b (fun k x => (k == i) && (x == a))))) (check_columns r),
  (* 8 *) sum_over blocks block_sigma == Z.pos scale &
  all block_test blocks].
End Test.

Local Open Scope ring_scope.

Section Sound.
Variables (c : code) (R : ring_of c) (F : realFieldType) (v : version).
Variables (r : check) (h : position c -> R).
Hypothesis written : writes r h.
Local Notation t := (tables_of c).

Definition unscaled (scale : positive) (x : Z) := of_Z F x / of_Z F (Z.pos scale).

Definition counts_of (k : seq Z) : counts R [the finType of position c : Type] :=
  [ffun a => inord (count_mem (number a) k)].

Lemma counts_ofE k a : in_T t r k -> counts_of k a = count_mem (number a) k :> nat.
Proof.
case/and3P=> _ _ light; rewrite ffunE inordK // ltnS (leq_trans (count_size _ _)) //.
by rewrite (leq_trans light) // (size_row written) max_card.
Qed.

Lemma sum_counts (V : zmodType) (g : R -> V) k : all (is_nonzero_symbol t) k ->
  \sum_(a | a != 0) g a *+ count_mem (number a) k = \sum_(x <- k) g (element R x).
Proof.
elim: k => [_|x k IH /andP[/andP[]]]; first by rewrite big_nil big1.
rewrite is_symbolE => /(symbolsP R)[y ->] /[!number_eq0] nonzero /IH rest.
rewrite big_cons -rest numberK -[g y]/(g y *+ true) -nonzero -(sum_at (fun a => a != 0)) -big_split.
by apply: eq_bigr => a _ /=; rewrite mulrnDr eq_number eq_sym; case: eqP => [->|].
Qed.

Lemma counts_in_T k : in_T t r k -> counts_of k \in T h.
Proof.
move=> Tk; have /and3P[nonzero] := Tk; rewrite (add_upE R) number_eq0 => zero_sum light.
rewrite inE /T_formula -val_eqE /= counts_ofE // number_zero; apply/andP; split; last first.
  by apply/eqP/count_memPn/negP => /(allP nonzero)/andP[].
under eq_bigr do rewrite counts_ofE //.
rewrite (sum_counts id) // zero_sum -(size_row written) (leq_trans _ light) //.
rewrite -(ler_nat F) natr_sum; under eq_bigr do rewrite counts_ofE //.
by rewrite (sum_counts (fun _ => 1 : F)) // -sum1_size natr_sum.
Qed.

Definition z_of (b : block) (i : position c) (a : R) :=
  of_Z F (sum_of_z b (fun k x => (k == column_number i) && (x == number a))).

(* A sum over the nonzero variables is the sum over all of them. *)
Lemma sum_of_zE b (P : Z -> Z -> bool) : all (is_variable t r) (arcs b) ->
  of_Z F (sum_of_z b P) =
  \sum_(i in supp h) \sum_(a | (a != 0) && P (column_number i) (number a)) z_of b i a.
Proof.
move/allP=> variables; rewrite pair_big_dep /=; under eq_bigr do rewrite /z_of of_Z_sum_if.
rewrite of_Z_sum_if (exchange_big_dep predT) //= big_mkcond; apply: eq_big_seq => z /variables.
case/and3P=> /mapP[e /(row_entry written)[i [-> used _]] ->]; rewrite is_symbolE.
case/(symbolsP R)=> a -> /[!number_eq0] nonzero; rewrite big_mkcond (bigD1 (i, a)) //= big1 => [|[k x]].
  by rewrite used nonzero !eqxx !andbT addr0.
by rewrite (inj_eq (@column_number_inj _)) eq_number -xpair_eqE eq_sym => /negbTE->; rewrite andbF.
Qed.

Lemma productE i a : product t r (column_number i) (number a) = number (a * h i).
Proof. by rewrite /product (timesE R) numberK written.2. Qed.

Lemma for_nonzeroP P (a : R) : for_nonzero t P -> a != 0 -> P (number a).
Proof. by move/allP/(_ _ (mem_symbols a)); rewrite number_eq0 -implyNb => /implyP. Qed.

Lemma block_test_sound b : block_test t v r b -> [/\
  counts_of (composition b) \in T h,
  forall a, a != 0 -> \sum_(i in supp h) \sum_(x | (x != 0) && (x * h i == a)) z_of b i x =
                      (counts_of (composition b) a)%:R * of_Z F (block_sigma b),
  forall i a, 0 <= z_of b i a &
  forall i, i \in supp h -> sum_11 h v i (z_of b i) <= of_Z F (block_sigma b)].
Proof.
case/and5P=> Tk variables eq9 /allP eq10 /allP eq11; split=> [|a nonzero|i a|i used].
- exact: counts_in_T.
- rewrite counts_ofE // -of_Z_nat -of_ZM -(eqP (for_nonzeroP eq9 nonzero)) sum_of_zE //.
  by apply: eq_bigr => i _; apply: eq_bigl => x; rewrite productE eq_number.
- by rewrite /z_of of_Z_sum_if big_seq_cond sumr_ge0 // => z /andP[/eq10]; rewrite of_Z_ge0.
have := used; rewrite (supp_row written) => /eq11; rewrite -(of_Z_le F) sum_of_zE //; apply: le_trans.
rewrite (bigD1 i) //= [X in _ + X]big1 ?addr0 => [|k /andP[_ other]]; last first.
  by apply: big_pred0 => a; rewrite (inj_eq (@column_number_inj _)) (negbTE other) andbF.
rewrite le_eqVlt eqxx; apply/predU1l; case: (v); rewrite ?sum_11_printed; apply: eq_bigl => a /=.
  by rewrite productE number_eq0.
by rewrite andbT.
Qed.

Lemma sum_11_linear (X : finType) (P : pred X) (z : X -> R -> F) factor i :
  sum_11 h v i (fun a => (\sum_(x | P x) z x a) * factor) = (\sum_(x | P x) sum_11 h v i (z x)) * factor.
Proof.
case: v; last by rewrite /= -mulr_suml exchange_big.
by under [in RHS]eq_bigr do rewrite sum_11_printed; rewrite sum_11_printed -mulr_suml exchange_big.
Qed.

Theorem row_of_u_test_sound scale f blocks : row_of_u_test t v scale f r blocks ->
  in_U h v (fun i a => unscaled scale (f (column_number i) (number a))).
Proof.
case/and3P=> /allP eq7 /eqP eq8 /(all_nthP (Block [::] 0 [::])) tested.
pose b (x : 'I_(size blocks)) := nth (Block [::] 0 [::]) blocks x; pose k x := counts_of (composition (b x)).
have {tested} sound (x : 'I_(size blocks)) := block_test_sound (tested _ (ltn_ord x)).
have sumE g : of_Z F (sum_over blocks g) = \sum_(y in T h) \sum_(x | k x == y) of_Z F (g (b x)).
  rewrite of_Z_sum (big_nth (Block [::] 0 [::])) big_mkord (partition_big k (mem (T h))) // => x _.
  by case: (sound x).
pose unit := (of_Z F (Z.pos scale))^-1; have unit0 : 0 <= unit by rewrite invr_ge0 ltW ?of_Z_positive.
exists (fun y => (\sum_(x | k x == y) of_Z F (block_sigma (b x))) * unit).
exists (fun i y a => (\sum_(x | k x == y) z_of (b x) i a) * unit).
split=> [i a used nonzero||y a _ nonzero|i y a _ _ _|i y used _].
- move: used; rewrite (supp_row written) => /eq7/for_nonzeroP/(_ nonzero)/eqP->.
  by rewrite -mulr_suml /unscaled sumE.
- by rewrite -mulr_suml -sumE eq8 divff ?of_Z_nonzero.
- under eq_bigr do rewrite -mulr_suml exchange_big.
  rewrite -mulr_suml exchange_big mulrA mulr_sumr; congr (_ * _); apply: eq_bigr => x /eqP<-.
  by have [_ <- // _ _] := sound x.
- by rewrite mulr_ge0 // sumr_ge0 // => x _; case: (sound x).
by rewrite sum_11_linear ler_wpM2r // ler_sum // => x _; have [_ _ _ ->] := sound x.
Qed.
End Sound.

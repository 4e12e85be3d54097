(* A tree shows that every codeword in a box costs more than a threshold. A split cuts the box in
   two, and a leaf takes multiples of some inequalities out of the costs. *)
From mathcomp Require Import rat.
From LPVerify Require Import Numbers Tries Packing Tables Checks Mixtures Trellis Parts Bound Combinations.

(* A leaf lists the number of an inequality, from 1, and then its multiplier; and so on. *)
Inductive tree :=
| Split (column : Z) (inside_labels : seq Z) (inside outside : tree)
| Leaf (scale : Z) (taken : packed).

(* The inequalities that serve all leaves: parts on the rows of H, and on these combinations of them. *)
Record pool := Pool { pool_checks : seq combination; pool_parts : seq part }.

(* A packed combination lists a row and its factor, and so on. A packed part lists the number of its
   check, and then each vector after its length. *)
Definition packed_combination (p : packed) : combination := in_pairs (unpack p).
Definition packed_part (p : packed) :=
  let numbers := unpack p in Part (head 0%Z numbers) (in_lists (behead numbers)).

Definition times_inequality (y : Z) (i : inequality) : inequality :=
  ([seq (x.1, map (Z.mul y) x.2) | x <- i.1], omap (Z.mul y) i.2).

Definition pool_test t (p : pool) := all (fits t (checks_with t (pool_checks p))) (pool_parts p).

Definition inequalities_of t v (p : pool) : Z -> inequality :=
  indexed ([::], Some 0%Z) 1 (map (inequality_of v (checks_with t (pool_checks p))) (pool_parts p)).

(* For each column that a split has narrowed, the labels that are left. *)
Definition box := trie (Z -> bool).
Definition in_box (b : box) := get (fun _ => true) b.
Definition narrow (b : box) k (keep : Z -> bool) : box :=
  let before := in_box b k in put b k (fun a => before a && keep a).

Section Test.
Variables (t : tables) (v : view) (inequality_at : Z -> inequality).
Variables (allowed : Z -> Z -> bool) (cost : Z -> Z -> Z) (threshold : Z).

Definition leaf_test (b : box) (scale : Z) (pairs : seq (Z * Z)) :=
  let here k := let: (may, kept) := (allowed k, in_box b k) in fun a => may a && kept a in
  let scaled_cost k := let price := cost k in fun a => (scale * price a)%Z in
  let inequalities := [seq times_inequality x.2 (inequality_at x.1) | x <- pairs] in
  [&& (0 <=? scale)%Z, all (fun x => 0 <=? x.2)%Z pairs &
      reaches (lower_bound t v here scaled_cost inequalities) (scale * threshold + 1)].

Fixpoint tree_test (b : box) (node : tree) :=
  match node with
  | Leaf scale taken => leaf_test b scale (in_pairs (unpack taken))
  | Split k labels inside outside =>
      let is_inside := member labels in
      [&& is_column t k, tree_test (narrow b k is_inside) inside &
          tree_test (narrow b k (fun a => ~~ is_inside a)) outside]
  end.
End Test.

Lemma coefficient_times y vector a : coefficient (map (Z.mul y) vector) a = (y * coefficient vector a)%Z.
Proof.
rewrite /coefficient /item; case: (Z.to_nat a) => [|k] /=; first by lia.
by elim: vector k => [|x vector IH] [|k] //=; lia.
Qed.

Local Open Scope ring_scope.

(* Trees speak of integers alone, so any ordered field will do for their proof. *)
Definition rationals := [the realFieldType of rat : Type].

Section Sound.
Variables (c : code) (R : ring_of c) (v : view) (label : R -> Z) (p : pool) (word : Z -> R).
Local Notation t := (tables_of c).
Local Notation point := (indicator rationals word).
Hypotheses (view_faithful : faithful v label) (pool_fits : pool_test t p) (solved : solves_rows word).

Lemma pool_holds k : holds label point (inequalities_of t v p k).
Proof.
rewrite /inequalities_of; set listed := map _ _.
have /predU1P[->|] := indexed_mem (([::], Some 0%Z) : inequality) 1 listed k.
  by split=> //; rewrite /terms_value big_nil.
by apply: parts_hold => // j; apply: mixed_word (solves_checks_with solved _ _) _.
Qed.

Lemma multiple_holds y i : (0 <=? y)%Z -> holds label point i -> holds label point (times_inequality y i).
Proof.
rewrite -(of_Z_ge0 rationals) => y0 [in_columns]; case: i in_columns => terms [least|//] in_columns /= low.
split=> [_ /mapP[x /in_columns ? ->] //|] /=.
rewrite of_ZM (le_trans (ler_wpM2l y0 low)) // /terms_value big_map mulr_sumr ler_sum // => x _.
by rewrite /column_value !sum_indicator coefficient_times of_ZM.
Qed.

Variables (allowed : Z -> Z -> bool) (cost : Z -> Z -> Z) (threshold : Z).
Hypothesis word_allowed : {in columns t, forall k, allowed k (label (word k))}.
Local Notation inside b := (forall k, in_box b k (label (word k))).
Local Notation word_cost := (sum_over (columns t) (fun k => cost k (label (word k)))).

Lemma leaf_test_sound b scale pairs : inside b ->
  leaf_test t v (inequalities_of t v p) allowed cost threshold b scale pairs -> (threshold < word_cost)%Z.
Proof.
move=> in_b /and3P[/Z.leb_le scale0 /allP signs /(@below_reaches rationals) reached].
suff : of_Z rationals (scale * threshold + 1) <= of_Z rationals (scale * word_cost).
  by rewrite of_Z_le => /Z.leb_le; nia.
apply/reached/below_trans; first apply: (lower_bound_below _ view_faithful (indicator_in_simplices _ word)).
- move=> k a column; rewrite /indicator; have [<- _|_ /eqP //] := eqVneq (word k) a.
  by rewrite word_allowed ?in_b.
- by move=> _ /mapP[x /signs sign ->]; apply/multiple_holds/pool_holds.
by rewrite of_ZM of_Z_sum mulr_sumr ler_sum // => k _; rewrite /column_value sum_indicator of_ZM.
Qed.

Lemma in_narrow b k (keep : Z -> bool) : inside b -> keep (label (word k)) -> inside (narrow b k keep).
Proof.
move=> in_b kept k'; rewrite /in_box get_put.
by case: eqP => [<-|_]; rewrite ?kept ?andbT; apply: in_b.
Qed.

Theorem tree_test_sound node :
  tree_test t v (inequalities_of t v p) allowed cost threshold Empty node -> (threshold < word_cost)%Z.
Proof.
have : inside Empty by [].
move: (Empty : box); elim: node => [k labels first IH1 second IH2|scale taken] b in_b; last first.
  exact: leaf_test_sound.
case/and3P=> _ /IH1 if_inside /IH2 if_outside.
have [is_inside|is_outside] := boolP (member labels (label (word k))).
  exact/if_inside/in_narrow.
exact/if_outside/in_narrow.
Qed.
End Sound.

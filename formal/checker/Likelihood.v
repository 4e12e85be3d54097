(* The claims of `decode` about codewords: what one costs, and that none costs less. *)
From LPVerify Require Import Numbers Tries Tables Checks Trellis Costs Trees.

(* The tree is for the costs times the scale, which makes the cost of every word an integer. *)
Record search_proof := SearchProof { search_scale : positive; search_pool : pool; search_tree : tree }.

Section Test.
Variables (t : tables) (costs : seq (seq price)).

Definition word_cost_test (word : seq Z) (objective : fraction) (scale : positive) :=
  let: (prices, symbol) := (price_table costs, indexed 0%Z 1 word) in
  [&& codeword_test t word, costs_test t costs scale, has_scale scale objective,
      all (fun k => allowed_in prices k (as_symbol t (symbol k))) (columns t) &
      sum_over (columns t) (fun k => scaled_costs prices scale k (as_symbol t (symbol k))) ==
      scaled scale objective].

Definition search_test (bound : fraction) (proof : search_proof) :=
  let: SearchProof scale pool root := proof in
  let: (prices, v) := (price_table costs, by_symbol t) in
  let threshold := (scaled scale bound - 1)%Z in
  [&& well_formed t, costs_test t costs scale, has_scale scale bound, pool_test t pool &
      tree_test t v (inequalities_of t v pool) (allowed_in prices) (scaled_costs prices scale) threshold
                Empty root].

(* A bound above the sum of the greatest costs leaves no codeword. *)
Definition barred_test (bound : fraction) (proof : search_proof) :=
  let cost := scaled_costs (price_table costs) (search_scale proof) in
  let greatest k := foldr Z.max 0%Z (map (cost k) (symbols t)) in
  search_test bound proof && (sum_over (columns t) greatest <? scaled (search_scale proof) bound)%Z.
End Test.

Local Open Scope ring_scope.

Theorem word_cost_test_sound c costs word objective scale :
  word_cost_test (tables_of c) costs word objective scale -> codeword_costs c costs word objective.
Proof.
case/and5P=> /codeword_test_sound codeword tested exact /allP allowed /eqP total F R.
have symbolE i : element R (indexed 0%Z 1 word (column_number i)) = word_of R word i.
  by rewrite indexed_column.
split.
  split=> [|i]; first exact: codeword.
  by rewrite -allowed_inE -(symbolE i) number_element allowed ?mem_columns.
apply: (mulIf (of_Z_nonzero F scale)); rewrite -of_Z_scaled // -total.
rewrite -(word_costE F tested (word := fun k => element R (indexed 0%Z 1 word k)) symbolE) !of_Z_sum.
by apply: eq_bigr => k _; rewrite number_element.
Qed.

Theorem search_test_sound c costs bound proof :
  search_test (tables_of c) costs bound proof -> no_codeword_costs_less c costs bound.
Proof.
case: proof => scale pool root /and5P[formed tested exact fit tree] F R b [codeword allowed].
rewrite -(ler_pM2r (of_Z_positive F scale)) -of_Z_scaled // -(word_costE F tested (by_numberE 0 b)).
rewrite of_Z_le; apply/Z.leb_le/Z.lt_pred_le.
apply: (tree_test_sound (by_symbol_faithful R) fit (codeword_solves formed codeword)) tree.
by move=> _ /columnsP[i ->]; rewrite by_numberE allowed_inE.
Qed.

Theorem barred_test_sound c costs bound proof :
  barred_test (tables_of c) costs bound proof -> every_codeword_is_barred c costs.
Proof.
case/andP=> search + R b /(search_test_sound search rationals).
case: proof search => scale pool root /and5P[_ tested exact _ _] /=.
rewrite -(ler_pM2r (of_Z_positive _ scale)) -of_Z_scaled // -(word_costE _ tested (by_numberE 0 b)).
rewrite -(of_Z_lt rationals) ltNge => /negP too_high /le_trans low; apply/too_high/low.
rewrite !of_Z_sum; apply: ler_sum => k _; rewrite of_Z_le; apply/Z.leb_le.
elim: (symbols _) (mem_symbols (by_number 0 b k)) => //= a rest IH /predU1P[<-|/IH]; lia.
Qed.

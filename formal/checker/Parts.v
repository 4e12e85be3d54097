(* A part is a linear form on the columns of one check. On the polytope it is at least its least
   value on the words that solve the check, which the trellis finds. *)
From LPVerify Require Import Numbers Tries Tables Checks Mixtures Trellis.

(* The coefficients of the labels 1, 2, ... in one column. Those of 0, and of any left out, are 0. *)
Definition coefficient (vector : seq Z) (label : Z) := item 0%Z (0%Z :: vector) label.

(* The number of a check, and a vector for each of its columns. *)
Inductive part := Part (check_number : Z) (vectors : seq (seq Z)).

(* One column of a form: the pair (column, entry) of its check, and the vector. *)
Definition term := (Z * Z * seq Z)%type.
Definition term_column (x : term) := x.1.1.

(* Terms, and a number that their sum does not fall below. *)
Definition inequality := (seq term * option Z)%type.

Definition part_as_pair p := let: Part j vectors := p in (j, vectors).
Lemma part_as_pairK : cancel part_as_pair (fun p => Part p.1 p.2). Proof. by case. Qed.
Canonical part_eqType := Eval hnf in as_eqType (inj_eqAxiom (can_inj part_as_pairK)).

Section Test.
Variables (t : tables) (v : view) (check_at : Z -> check).

Definition fits (p : part) :=
  let: Part j vectors := p in
  (size (check_at j) == size vectors) && all (fun e => is_column t e.1) (check_at j).

Definition section_of (x : term) := TrellisSection x.1.2 (coefficient x.2).

Definition inequality_of (p : part) : inequality :=
  let: Part j vectors := p in
  let terms := zip (check_at j) vectors in (terms, least_cost v (map section_of terms)).
End Test.

(* What some terms take together from a label of a column. *)
Definition vectors_by_column (terms : seq term) : Z -> seq (seq Z) :=
  get [::] (foldr (fun x m => put m (term_column x) (x.2 :: get [::] m (term_column x))) Empty terms).
Definition taken (vectors : seq (seq Z)) label := sum_over vectors (coefficient^~ label).

Lemma vectors_by_columnE terms k :
  vectors_by_column terms k = [seq x.2 | x <- terms & term_column x == k].
Proof.
rewrite /vectors_by_column; elim: terms => //= x terms IH.
by rewrite get_put; case: eqP => [->|_]; rewrite IH.
Qed.

Lemma term_in_check (r : check) (vectors : seq (seq Z)) x : x \in zip r vectors -> x.1 \in r.
Proof.
by elim: r vectors => [|e r IH] [|y vectors] //= /predU1P[->|/IH]; [apply: mem_head | apply: predU1r].
Qed.

Local Open Scope ring_scope.

Section Sound.
Variables (c : code) (R : ring_of c) (F : realFieldType) (label : R -> Z) (p : Z -> R -> F).
Local Notation t := (tables_of c).

(* The value at p of some costs of column k, and of some terms. *)
Definition column_value k (cost : Z -> Z) := \sum_a of_Z F (cost (label a)) * p k a.
Definition terms_value (terms : seq term) :=
  \sum_(x <- terms) column_value (term_column x) (coefficient x.2).

Definition holds (i : inequality) :=
  {in i.1, forall x, term_column x \in columns t} /\ below i.2 (terms_value i.1).

Lemma terms_by_column terms (ks : seq Z) : uniq ks -> {in terms, forall x, term_column x \in ks} ->
  terms_value terms = \sum_(k <- ks) column_value k (taken (vectors_by_column terms k)).
Proof.
move=> distinct covered.
transitivity (\sum_(k <- ks) \sum_(x <- terms | term_column x == k) column_value k (coefficient x.2)).
  rewrite (exchange_big_dep predT) //=; apply: eq_big_seq => x /covered there.
  by under eq_bigl do rewrite eq_sym; rewrite -big_filter filter_pred1_uniq // big_seq1.
apply: eq_bigr => k _; rewrite exchange_big; apply: eq_bigr => a _.
by rewrite vectors_by_columnE of_Z_sum big_map big_filter mulr_suml.
Qed.

Lemma part_holds v check_at j vectors :
  faithful v label -> fits t check_at (Part j vectors) -> mixed (check_at j) p ->
  holds (inequality_of v check_at (Part j vectors)).
Proof.
move=> view_faithful /andP[/eqP/eq_leq/unzip1_zip aligned /allP in_columns].
case=> X [weight [word [weight0 total solved marginals]]].
split=> [x /term_in_check/in_columns|] /=; first by rewrite is_columnE.
pose cost w (x : term) := of_Z F (coefficient x.2 (label (word w (term_column x)))).
set terms := zip _ _; have -> : terms_value terms = \sum_w (\sum_(x <- terms) cost w x) * weight w.
  under [RHS]eq_bigr do rewrite mulr_suml.
  rewrite exchange_big; apply: eq_big_seq => x /term_in_check/(map_f fst) there /=.
  rewrite (partition_big (fun w => word w (term_column x)) predT) //=; apply: eq_bigr => a _.
  by rewrite marginals // mulr_sumr; apply: eq_bigr => w /eqP<-.
apply: below_mean => // w /solved; rewrite /solves -{1}aligned big_map.
exact: (least_cost_below view_faithful F (section_at := section_of)).
Qed.

Lemma parts_hold v check_at parts :
  faithful v label -> all (fits t check_at) parts -> (forall j, mixed (check_at j) p) ->
  {in map (inequality_of v check_at) parts, forall i, holds i}.
Proof.
by move=> view_faithful /allP fit mixtures _ /mapP[[j vectors] /fit ? ->]; apply: part_holds.
Qed.
End Sound.

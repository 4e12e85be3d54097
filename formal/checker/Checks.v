(* From the matrix of Statements.v to sparse checks, and to words that are functions of the number
   of a column. *)
From LPVerify Require Import Numbers Tries Tables.

Definition check_columns (r : check) := unzip1 r.

(* Each row lists its columns once, with entries that are nonzero symbols. *)
Definition is_row t (r : check) :=
  uniq (check_columns r) && all (fun e => [&& is_column t e.1, is_symbol t e.2 & e.2 != 0%Z]) r.
Definition well_formed t := all (is_row t) (rows t).

Definition solves_test t (r : check) (word : Z -> Z) := add_up t r (fun e => times t (word e.1) e.2) == 0%Z.

Definition codeword_test t (word : seq Z) :=
  let symbol := indexed 0%Z 1 word in
  [&& well_formed t, size word == size (columns t), all (is_symbol t) word &
      all (fun r => solves_test t r symbol) (rows t)].

Lemma lookup_mem (r : check) e : uniq (check_columns r) -> e \in r -> lookup r e.1 = e.2.
Proof.
elim: r => //= -[k h] r IH /andP[new /IH later] /predU1P[->|there]; first by rewrite Z.eqb_refl.
by case: Z.eqb_spec new => [->|_ _]; [rewrite (map_f fst there) | apply: later].
Qed.

Lemma lookup_absent (r : check) k : k \notin check_columns r -> lookup r k = 0%Z.
Proof. by elim: r => //= -[k' h] r IH /norP[/eqP/nesym/Z.eqb_neq-> /IH]. Qed.

(* A test that goes through the rows and their evidence in step covers every row. *)
Lemma all2_mem (A : eqType) B (test : A -> B -> bool) (s : seq A) (evidence : seq B) x :
  all2 test s evidence -> x \in s -> exists y, test x y.
Proof.
elim: s evidence => [|a s IH] [|y evidence] //= /andP[first /IH later] /predU1P[->|//].
by exists y.
Qed.

Local Open Scope ring_scope.

Section Checks.
Variables (c : code) (R : ring_of c).
Local Notation t := (tables_of c).
Local Notation H := (matrix_of R).
Local Notation row_index := 'I_(size (sparse_rows c)).

Definition solves (r : check) (word : Z -> R) := \sum_(e <- r) word e.1 * element R e.2 = 0.
Definition solves_rows word := {in rows t, forall r, solves r word}.

Lemma solves_testP r word : solves_test t r word -> solves r (fun k => element R (word k)).
Proof.
rewrite /solves_test (add_upE R) number_eq0 => /eqP zero; rewrite /solves -[RHS]zero.
by apply: eq_bigr => e _; rewrite (timesE R) numberK.
Qed.

Lemma solves_row_at word j : solves_rows word -> solves (row_at t j) word.
Proof. by move=> solved; have /predU1P[->|/solved //] := row_at_mem c j; apply: big_nil. Qed.

(* A function on the columns, as a function of their numbers. *)
Definition by_number A (default : A) (g : position c -> A) (k : Z) :=
  if [pick i | column_number i == k] is Some i then g i else default.

Lemma by_numberE A (default : A) g i : by_number default g (column_number i) = g i.
Proof. by rewrite /by_number; case: pickP => [k /eqP/column_number_inj->|/(_ i)/eqP]. Qed.

Definition row (j : row_index) := nth [::] (sparse_rows c) j.

Lemma rowP r : reflect (exists j, r = row j) (r \in rows t).
Proof.
rewrite rowsE; apply: (iffP (nthP [::])) => [[j small <-]|[j ->]]; last by exists j.
by exists (Ordinal small).
Qed.

Lemma mem_row j : row j \in rows t.
Proof. by apply/rowP; exists j. Qed.

(* The sparse check r writes the row h. *)
Definition writes (r : check) (h : position c -> R) :=
  is_row t r /\ forall i, h i = element R (lookup r (column_number i)).

Lemma row_writes j : well_formed t -> writes (row j) (H j).
Proof. by move/allP/(_ _ (mem_row j)); split=> // i; rewrite mxE. Qed.

Section OneRow.
Variables (r : check) (h : position c -> R).
Hypothesis written : writes r h.

Lemma row_uniq : uniq (check_columns r).
Proof. by case: written => /andP[]. Qed.

Lemma row_entry e : e \in r -> exists i, [/\ e.1 = column_number i, i \in supp h & h i = element R e.2].
Proof.
move=> there; have [/andP[_ /allP/(_ e there)] + hE] := written.
rewrite is_columnE => /and3P[/columnsP[i column] symbol nonzero]; exists i.
have entry : h i = element R e.2 by rewrite hE -column (lookup_mem row_uniq).
by rewrite inE entry -number_eq0 number_element /as_symbol symbol.
Qed.

Lemma supp_row i : (i \in supp h) = (column_number i \in check_columns r).
Proof.
apply/idP/idP => [|/mapP[e /row_entry[k [-> used _]] /column_number_inj-> //]].
by rewrite inE written.2; apply: contraNT => /lookup_absent->; rewrite element0.
Qed.

Lemma big_row A (zero : A) (op : Monoid.com_law zero) (term : Z -> R -> A) :
  \big[op/zero]_(e <- r) term e.1 (element R e.2) =
  \big[op/zero]_(i in supp h) term (column_number i) (h i).
Proof.
pose at_column k := term k (element R (lookup r k)).
transitivity (\big[op/zero]_(k <- check_columns r) at_column k).
  by rewrite big_map; apply: eq_big_seq => e there; rewrite /at_column lookup_mem ?row_uniq.
under [RHS]eq_bigr do rewrite written.2.
rewrite -(big_over_image _ (@column_number _) _ at_column); apply/perm_big/uniq_perm => [||k].
- exact: row_uniq.
- by rewrite map_inj_uniq ?enum_uniq //; apply: column_number_inj.
apply/idP/imageP => [/mapP[e /row_entry[i [-> used _]] ->]|[i + ->]]; first by exists i.
by rewrite supp_row.
Qed.

Lemma size_row : size r = weight h.
Proof. by rewrite -sum1_size (big_row _ (fun _ _ => 1%N)) sum1_card. Qed.

Lemma solvesP word b : (forall i, word (column_number i) = b i) -> reflect (solves r word) (satisfies h b).
Proof.
move=> same; rewrite /solves (big_row _ (fun k entry => word k * entry)).
by under eq_bigr do rewrite same; apply: eqP.
Qed.
End OneRow.

Lemma codeword_solves b : well_formed t -> is_codeword H b -> solves_rows (by_number 0 b).
Proof. by move=> formed codeword r /rowP[j ->]; apply/(solvesP (row_writes j formed) (by_numberE 0 b)). Qed.
End Checks.

Lemma codeword_test_sound c word :
  codeword_test (tables_of c) word -> forall R : ring_of c, is_codeword (matrix_of R) (word_of R word).
Proof.
case/and4P=> formed _ _ /allP solved R j; have /(solves_testP R) := solved _ (mem_row j).
by move/(solvesP (row_writes R j formed)); apply=> i; rewrite indexed_column.
Qed.

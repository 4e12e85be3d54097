(* The code in a form that computes quickly, and what each part of that form means in the ring. *)
From LPVerify Require Import Numbers Tries.

(* A parity check: its pairs (column, entry). *)
Definition check := seq (Z * Z).

Record tables := Tables {
  symbols : seq Z;
  is_symbol : Z -> bool;
  plus : Z -> Z -> Z;
  times : Z -> Z -> Z;
  regular : Z -> bool; (* no nonzero symbol times this entry is 0; in a finite ring, it is a unit *)
  columns : seq Z;
  is_column : Z -> bool;
  rows : seq check;
  row_at : Z -> check (* from 1; any other number gives the empty check *) }.

Definition operation (symbols : seq Z) (table : seq (seq Z)) : Z -> Z -> Z :=
  let line a := tabulate 0%Z symbols (indexed 0%Z 0 (item [::] table a)) in
  tabulate (fun _ => 0%Z) symbols line.

Definition member (keys : seq Z) : Z -> bool := tabulate false keys (fun _ => true).

Definition tables_of (c : code) :=
  let symbols := range 0 (size (add_table c)) in
  let columns := range 1 (Z.to_nat (code_length c)) in
  let times := operation symbols (mul_table c) in
  let regular h := all (fun b => (b == 0) || (times b h != 0))%Z symbols in
  {| symbols := symbols; is_symbol := member symbols;
     plus := operation symbols (add_table c); times := times;
     regular := tabulate false symbols regular;
     columns := columns; is_column := member columns;
     rows := sparse_rows c; row_at := indexed [::] 1 (sparse_rows c) |}.

(* The number of the element that any integer stands for. *)
Definition as_symbol t a := if is_symbol t a then a else 0%Z.

(* The sum of some symbols. *)
Definition add_up t A (s : seq A) (term : A -> Z) :=
  foldr (fun x => plus t (as_symbol t (term x))) 0%Z s.

Lemma memberE keys key : member keys key = (key \in keys).
Proof. by rewrite /member tabulateE; case: ifP. Qed.

Lemma operationE count table a b : let symbols := range 0 count in
  operation symbols table a b = if (a \in symbols) && (b \in symbols) then cell table a b else 0%Z.
Proof.
rewrite /= /operation tabulateE; case: ifP => // _; rewrite tabulateE indexedE Z.sub_0_r.
by case: rangeP => // -[/Z.leb_le->].
Qed.

Section Code.
Variable c : code.
Local Notation t := (tables_of c).

Lemma is_symbolE a : is_symbol t a = (a \in symbols t). Proof. exact: memberE. Qed.
Lemma is_columnE k : is_column t k = (k \in columns t). Proof. exact: memberE. Qed.
Lemma rowsE : rows t = sparse_rows c. Proof. by []. Qed.
Lemma row_at_mem j : row_at t j \in [::] :: rows t. Proof. exact: indexed_mem. Qed.
Lemma columns_uniq : uniq (columns t). Proof. exact: range_uniq. Qed.

Lemma column_number_inj n : injective (@column_number n).
Proof. by rewrite /column_number => i k same; apply: ord_inj; lia. Qed.

Lemma columnsP k : reflect (exists i : position c, k = column_number i) (k \in columns t).
Proof.
rewrite /column_number; apply: (iffP (rangeP _ _ _)) => [inside|[i ->]]; last first.
  by have /ssrnat.ltP := ltn_ord i; lia.
have small : Z.to_nat (k - 1) < Z.to_nat (code_length c) by apply/ssrnat.ltP; lia.
by exists (Ordinal small); rewrite [nat_of_ord _]/=; lia.
Qed.

Lemma mem_columns (i : position c) : column_number i \in columns t.
Proof. by apply/columnsP; exists i. Qed.

Lemma indexed_column A (default : A) s (i : position c) :
  indexed default 1 s (column_number i) = nth default s i.
Proof.
rewrite indexedE /item /column_number; case: Z.leb_spec0 => ?; last by lia.
by congr nth; lia.
Qed.

Local Open Scope ring_scope.

Lemma big_columns A (zero : A) (op : Monoid.com_law zero) (term : Z -> A) :
  \big[op/zero]_(k <- columns t) term k = \big[op/zero]_(i : position c) term (column_number i).
Proof.
rewrite -(big_over_image _ _ (position c) term); apply/perm_big/uniq_perm => [||k].
- exact: columns_uniq.
- by rewrite map_inj_uniq ?enum_uniq //; apply: column_number_inj.
by apply/columnsP/imageP => [[i]|[i _]]; exists i.
Qed.

Lemma sum_columns (V : zmodType) (term : Z -> V) :
  \sum_(k <- columns t) term k = \sum_(i : position c) term (column_number i).
Proof. exact: big_columns. Qed.

Variable R : ring_of c.
Implicit Types x y : R.

Lemma symbolsP a : reflect (exists x, a = number x) (a \in symbols t).
Proof. by apply: (iffP (rangeP _ _ _)) => /(number_range R). Qed.

Lemma mem_symbols x : number x \in symbols t.
Proof. by apply/symbolsP; exists x. Qed.

Lemma number_ge0 x : (0 <= number x)%Z.
Proof. by have /rangeP[] := mem_symbols x. Qed.

Lemma eq_number x y : (number x == number y) = (x == y).
Proof. exact/inj_eq/number_injective. Qed.

Lemma number_eq0 x : (number x == 0%Z) = (x == 0).
Proof. by rewrite -(number_zero R) eq_number. Qed.

Lemma numberK x : element R (number x) = x.
Proof.
rewrite /element; case: pickP => [y /Z.eqb_eq/number_injective //|/(_ x)].
by rewrite Z.eqb_refl.
Qed.

Lemma element0 : element R 0%Z = 0.
Proof. by rewrite -(number_zero R) numberK. Qed.

Lemma number_element a : number (element R a) = as_symbol t a.
Proof.
rewrite /as_symbol is_symbolE; case: symbolsP => [[x ->]|none]; first by rewrite numberK.
by rewrite /element; case: pickP => [x /Z.eqb_eq/esym aE|_]; [case: none; exists x | apply: number_zero].
Qed.

Lemma plusE x y : plus t (number x) (number y) = number (x + y).
Proof. by rewrite [LHS]operationE !mem_symbols number_add. Qed.

Lemma timesE a b : times t a b = number (element R a * element R b).
Proof.
rewrite [LHS]operationE -[range _ _]/(symbols t).
have zero k : k \in symbols t = false -> element R k = 0.
  by move=> outside; apply/eqP; rewrite -number_eq0 number_element /as_symbol is_symbolE outside.
case a_in: (a \in _); last by rewrite zero // mul0r number_zero.
case b_in: (b \in _); last by rewrite (zero b) // mulr0 number_zero.
by rewrite number_mul !number_element /as_symbol !is_symbolE a_in b_in.
Qed.

Lemma regularP h x : regular t h -> x != 0 -> x * element R h != 0.
Proof.
rewrite [regular t h]tabulateE; case: ifP => // _ /allP/(_ _ (mem_symbols x)).
by rewrite -[operation _ _]/(times t) timesE numberK !number_eq0 -implyNb => /implyP.
Qed.

Lemma sum_symbols (V : zmodType) (term : Z -> V) :
  \sum_(a <- symbols t) term a = \sum_(x : R) term (number x).
Proof.
rewrite -(big_over_image _ _ R term); apply/perm_big/uniq_perm => [||a].
- exact: range_uniq.
- by rewrite map_inj_uniq ?enum_uniq //; apply: number_injective.
by apply/symbolsP/imageP => [[x]|[x _]]; exists x.
Qed.

Lemma add_upE A (s : seq A) term : add_up t s term = number (\sum_(k <- s) element R (term k)).
Proof.
elim: s => [|k s IH]; first by rewrite big_nil number_zero.
by rewrite big_cons -plusE -IH number_element.
Qed.
End Code.

(* The lemmas above say all that a proof needs to know. *)
#[global] Opaque tables_of.

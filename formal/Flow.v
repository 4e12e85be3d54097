(* Proposition III.1 is peeling over the integers, with every entry 1. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg ssrint.
From LPVerify Require Import Statements Sums Peeling.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma integer_peeling : flow_decomposition_statement.
Proof.
move=> R G M k x C_k k0 classes positions.
have [||i|a a0|w [w0 kw total marginals]] :=
  @peeling [the realDomainType of int : Type] R G (fun _ => 1) k M%:R (fun i a => (x i a)%:R).
- exact: ler0n.
- by move=> i a _; apply: ler0n.
- by rewrite -natr_sum ler_nat.
- rewrite -natrM -classes // natr_sum; apply: eq_bigr => i _; apply: big_pred1 => b /=.
  by rewrite mulr1 andb_idl // => /eqP->.
have inC c : w c != 0 -> c \in C_k.
  move=> wc; have counts a : a != 0 -> #|[set i | c i == a]| = k a.
    by move/(kw c a wc) <-; apply: eq_card => i; rewrite !inE mulr1.
  rewrite inE; apply/andP; split; last by apply/forall_inP => a /counts->.
  by rewrite sum_by_counts -[X in _ == X]k0; apply/eqP/eq_bigr => a /counts<-.
have cast (P : pred {ffun G -> R}) : (\sum_(c | P c) `|w c|)%N%:R = \sum_(c | P c) w c.
  by rewrite natr_sum; apply: eq_bigr => c _; rewrite natz gez0_abs.
exists (fun c => `|w c|%N); split=> [|i a a0]; apply/eqP; rewrite -(eqr_nat [the numDomainType of int : Type]) cast.
  by rewrite -total; apply/eqP/sum_nonzero => c /inC.
by rewrite marginals //; apply/eqP/sum_nonzero => c /inC->.
Qed.

(* Two tables that pass a test are those of a ring.

   Testing a law on all triples would take q^3 steps. But the elements that satisfy it in one place
   are closed under addition, so it is enough to test that place on generators of (R, +). *)
From LPVerify Require Import Numbers Tries Tables.

Section Test.
Variables (t : tables) (one : Z) (generators : seq Z).

(* In this section, + and * on numbers are the two tables. *)
Local Notation "a + b" := (plus t a b) : Z_scope.
Local Notation "a * b" := (times t a b) : Z_scope.
Local Open Scope Z_scope.

Definition for_pairs (law : Z -> Z -> bool) := all (fun a => all (law a) (symbols t)) (symbols t).

Definition is_square (table : seq (seq Z)) :=
  let q := size (symbols t) in
  (size table == q) && all (fun line => (size line == q) && all (is_symbol t) line) table.

Definition pair_laws a b := [&& is_symbol t (a + b), is_symbol t (a * b) & a + b == b + a].

Definition unit_laws a :=
  [&& 0%Z + a == a, has (fun b => b + a == 0%Z) (symbols t), one * a == a & a * one == a].

Definition triple_laws g a b := [&&
  a + (g + b) == (a + g) + b,
  a * (g + b) == a * g + a * b,
  (g + b) * a == g * a + b * a &
  a * (b * g) == (a * b) * g].

Definition generate :=
  let moves := [seq (fun a => a + g) | g <- generators] in
  all (reachable moves (size (symbols t)) generators) (symbols t).

Definition ring_laws := [&&
  all (is_symbol t) [:: 0%Z, one & generators], one != 0%Z, for_pairs pair_laws,
  all unit_laws (symbols t), generate & all (fun g => for_pairs (triple_laws g)) generators].
End Test.

Definition ring_test c one generators :=
  let t := tables_of c in
  [&& ring_laws t one generators, is_square t (add_table c) & is_square t (mul_table c)].

Section Construction.
Variables (c : code) (one_number : Z) (generators : seq Z).
Local Notation t := (tables_of c).
Hypothesis laws : ring_laws t one_number generators.

Let S := adhoc_seq_sub_finType (symbols t).
Implicit Types x y z g : S.

Local Fact named_are_symbols : {subset [:: 0%Z, one_number & generators] <= symbols t}.
Proof. by case/andP: laws => /allP named _ a /named; rewrite is_symbolE. Qed.

Local Fact on_pairs law x y : for_pairs t law -> law (ssval x) (ssval y).
Proof. by move/allP/(_ _ (ssvalP x))/allP/(_ _ (ssvalP y)). Qed.

Local Fact pairs_hold x y : pair_laws t (ssval x) (ssval y).
Proof. by apply: on_pairs; case/and4P: laws. Qed.

Local Fact units_hold x : unit_laws t one_number (ssval x).
Proof. by case/and5P: laws => _ _ _ /allP/(_ _ (ssvalP x)). Qed.

Local Fact triples_hold g x y : ssval g \in generators -> triple_laws t (ssval g) (ssval x) (ssval y).
Proof. by case/and5P: laws => _ _ _ _ /andP[_ /allP triples] /triples/on_pairs. Qed.

Let zero : S := SeqSub (named_are_symbols (mem_head _ _)).
Let one : S := insubd zero one_number.
Let add x y : S := insubd zero (plus t (ssval x) (ssval y)).
Let mul x y : S := insubd zero (times t (ssval x) (ssval y)).
Let opp x := odflt zero [pick y | add y x == zero].

Local Fact val_one : ssval one = one_number.
Proof. by apply/(insubdK zero)/named_are_symbols; rewrite !inE eqxx orbT. Qed.

Local Fact val_add x y : ssval (add x y) = plus t (ssval x) (ssval y).
Proof. by have /and3P[+ _ _] := pairs_hold x y; rewrite is_symbolE => /(insubdK zero). Qed.

Local Fact val_mul x y : ssval (mul x y) = times t (ssval x) (ssval y).
Proof. by have /and3P[_ + _] := pairs_hold x y; rewrite is_symbolE => /(insubdK zero). Qed.

Local Fact number_inj : injective (@ssval _ (symbols t)).
Proof. exact: val_inj. Qed.

Let valE := (val_add, val_mul, val_one).

Local Fact by_generators (P : S -> Prop) :
  (forall g, ssval g \in generators -> P g) -> (forall x y, P x -> P y -> P (add x y)) -> forall x, P x.
Proof.
move=> start closed x; pose Q a := exists2 y, a = ssval y & P y.
have on_generators : {in generators, forall a, Q a}.
  move=> a generator; have symbol : a \in symbols t by apply/named_are_symbols/predU1r/predU1r.
  by exists (SeqSub symbol); last apply: start.
suff [y /number_inj-> //] : Q (ssval x).
case/and5P: laws => _ _ _ _ /andP[/allP/(_ _ (ssvalP x)) + _]; apply: reachable_ind => // _ [y -> Py] b.
rewrite -map_comp => /mapP[_ /on_generators[g -> Pg] ->].
by exists (add y g); [rewrite valE | apply: closed].
Qed.

Local Fact addC : commutative add.
Proof. by move=> x y; apply/number_inj/eqP; rewrite !valE; case/and3P: (pairs_hold x y). Qed.

Local Fact add0 : left_id zero add.
Proof. by move=> x; apply/number_inj/eqP; rewrite !valE; case/and4P: (units_hold x). Qed.

Local Fact mul1 : left_id one mul.
Proof. by move=> x; apply/number_inj/eqP; rewrite !valE; case/and4P: (units_hold x). Qed.

Local Fact mul1_right : right_id one mul.
Proof. by move=> x; apply/number_inj/eqP; rewrite !valE; case/and4P: (units_hold x). Qed.

Local Fact one_nonzero : one != zero.
Proof. by rewrite -(inj_eq number_inj) valE; case/and3P: laws. Qed.

Local Fact addN : left_inverse zero opp add.
Proof.
move=> x; rewrite /opp; case: pickP => [y /eqP //|none].
have /and4P[_ /hasP[b symbol cancels] _ _] := units_hold x.
by have := none (SeqSub symbol); rewrite -(inj_eq number_inj) valE cancels.
Qed.

Local Fact addA : associative add.
Proof.
move=> x y; elim/by_generators: y x => [g generator|g h IHg IHh] x z.
  by apply/number_inj/eqP; rewrite !valE; case/and4P: (triples_hold x z generator).
by rewrite -IHh IHg IHh IHg.
Qed.

Local Fact mulD_right : right_distributive mul add.
Proof.
move=> x; elim/by_generators => [g generator|g h IHg IHh] z.
  by apply/number_inj/eqP; rewrite !valE; case/and4P: (triples_hold x z generator).
by rewrite -addA !IHg IHh addA.
Qed.

Local Fact mulD_left : left_distributive mul add.
Proof.
move=> + + x; elim/by_generators => [g generator|g h IHg IHh] z.
  by apply/number_inj/eqP; rewrite !valE; case/and4P: (triples_hold x z generator).
by rewrite -addA !IHg IHh addA.
Qed.

Local Fact mulA : associative mul.
Proof.
move=> x y; elim/by_generators => [g generator|g h IHg IHh].
  by apply/number_inj/eqP; rewrite !valE; case/and4P: (triples_hold x y generator).
by rewrite !mulD_right IHg IHh.
Qed.

Let finite_ring := as_finRingType addA addC add0 addN mulA mul1 mul1_right mulD_left mulD_right one_nonzero.

Lemma ring_of_laws : tables_form_a_ring c.
Proof.
split; apply: (@RingOf c finite_ring (@ssval _ _)) => [|a||x y|x y] //; first exact: number_inj.
- split=> [inside|[x ->]]; last by have /rangeP := ssvalP (x : S).
  by exists (@SeqSub _ (symbols t) a (introT (rangeP 0 _ a) inside)).
- by rewrite [LHS]val_add [LHS]operationE !(ssvalP (_ : S)).
by rewrite [LHS]val_mul [LHS]operationE !(ssvalP (_ : S)).
Qed.
End Construction.

Theorem ring_test_sound c one generators : ring_test c one generators -> tables_form_a_ring c.
Proof. by case/andP=> /ring_of_laws. Qed.

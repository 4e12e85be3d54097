(* What the proofs need from MathComp 1, where it differs from MathComp 2.
   The build copies one of the two files of this folder to Compat.v. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg.
Import Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Definition as_eqType T (e : rel T) (spec : Equality.axiom e) := EqType T (EqMixin spec).

Section FiniteRing.
Variables (S : finType) (zero one : S) (opp : S -> S) (add mul : S -> S -> S).
Hypotheses (addA : associative add) (addC : commutative add).
Hypotheses (add0 : left_id zero add) (addN : left_inverse zero opp add).
Hypotheses (mulA : associative mul) (mul1 : left_id one mul) (mul1_right : right_id one mul).
Hypotheses (mulD_left : left_distributive mul add) (mulD_right : right_distributive mul add).
Hypothesis one_nonzero : one != zero.

Let group := ZmodType S (ZmodMixin addA addC add0 addN).
Let ring := RingType group (@RingMixin group one mul mulA mul1 mul1_right mulD_left mulD_right one_nonzero).
Definition as_finRingType := FinRing.Ring.Pack (@FinRing.Ring.Class _ (GRing.Ring.class ring) (Finite.class S)).
End FiniteRing.

(* The lemmas that MathComp 2 has renamed. *)
Notation lerD := ler_add.
Notation lerD2l := ler_add2l.
Notation lerD2r := ler_add2r.
Notation lerDl := ler_addl.
Notation lerBrDl := ler_subr_addl.
Notation lerMn2r := ler_muln2r.
Notation ler_nMr := ler_nmulr.
Notation ler_pdivlMr := ler_pdivl_mulr.
Notation ler_pdivrMr := ler_pdivr_mulr.
Notation ler_piMr := ler_pimulr.
Notation ler_pM := ler_pmul.
Notation ler_pM2l := ler_pmul2l.
Notation ler_pM2r := ler_pmul2r.
Notation ler_wnM2l := ler_wnmul2l.
Notation ler_wpM2l := ler_wpmul2l.
Notation ler_wpM2r := ler_wpmul2r.
Notation ltr_pM2r := ltr_pmul2r.

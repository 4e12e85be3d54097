(* What the proofs need from MathComp 2, where it differs from MathComp 1.
   The build copies one of the two files of this folder to Compat.v. *)
From HB Require Import structures.
From mathcomp Require Import all_ssreflect ssralg finalg.
Set Implicit Arguments.
Unset Strict Implicit.

Definition as_eqType T (e : rel T) (spec : Equality.axiom e) : eqType := HB.pack T (hasDecEq.Build T spec).

Section FiniteRing.
Variables (S : finType) (zero one : S) (opp : S -> S) (add mul : S -> S -> S).
Hypotheses (addA : associative add) (addC : commutative add).
Hypotheses (add0 : left_id zero add) (addN : left_inverse zero opp add).
Hypotheses (mulA : associative mul) (mul1 : left_id one mul) (mul1_right : right_id one mul).
Hypotheses (mulD_left : left_distributive mul add) (mulD_right : right_distributive mul add).
Hypothesis one_nonzero : one != zero.

Definition as_finRingType : finRingType :=
  HB.pack (Finite.sort S)
    (GRing.isRing.Build S addA addC add0 addN mulA mul1 mul1_right mulD_left mulD_right one_nonzero).
End FiniteRing.

(* Everything that the file of a certificate uses: the types of evidence, the tests that read them,
   and for each test the theorem that `true` implies a claim of Statements.v. *)
From LPVerify Require Export Packing Tables Trellis Parts TableRing Equalities PointsOfU Refutation.
From LPVerify Require Export Members Optimum Combinations Trees Likelihood Hamming Guarantee Correction.
From LPVerify Require Export Attained Theorems.

(* Leaves it to Coq's kernel to run the test, once, when the proof is closed. *)
Ltac run_test := vm_cast_no_check (eq_refl true).

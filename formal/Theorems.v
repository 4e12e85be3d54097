(* Each statement of Statements.v, proved. *)
From LPVerify Require Import Statements Flow Compositions WholeOfU Counterexample Cascade.

Theorem flow_decomposition : flow_decomposition_statement.
Proof. exact integer_peeling. Qed.

Theorem u_repaired_equals_q : u_repaired_equals_q_statement.
Proof. exact repaired_is_Q. Qed.

Theorem u_equals_q_iff_caps : u_equals_q_iff_caps_statement.
Proof. exact printed_is_Q_iff. Qed.

Theorem unit_gives_cap : unit_gives_cap_statement.
Proof. exact unit_caps. Qed.

Theorem printed_u_rows : printed_u_rows_statement.
Proof. exact printed_by_rows. Qed.

Theorem cascade_code : cascade_code_statement.
Proof. exact cascade_has_code. Qed.

Theorem s_equals_q : s_equals_q_statement.
Proof. exact S_is_Q. Qed.

Theorem printed_theorem_false : printed_theorem_false_statement.
Proof. exact z4_fails. Qed.

Theorem printed_u_bound : printed_u_bound_statement.
Proof. exact bound_on_printed. Qed.

Theorem implied_bounds : implied_bounds_statement.
Proof. exact further_constraints. Qed.

Theorem composition_set : composition_set_statement.
Proof. exact formula_is_image. Qed.

Theorem q_bound : q_bound_statement.
Proof. exact bound_on_Q. Qed.

(* The polytopes Q, U and S of Skachek, Flanagan, Byrne and Greferath, "Polytope Representations
   for Linear-Programming Decoding of Non-Binary Linear Codes", by the paper's equation numbers,
   and the statements that Theorems.v proves about them. This file holds no proof.

   R is a finite ring with 1 <> 0, commutative or not, and F is an ordered field.
   [f i a] is f_i^(a); nothing reads it at a = 0. [a *+ k] is a + ... + a with k terms,
   [k%:R] is the number k in F, [#|A|] is the size of A, and [(...)%N] is arithmetic in N. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum finalg zmodp matrix.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * One parity check: h is the row H_j, over the columns I *)
Section Row.
Variables (F : realFieldType) (R : finRingType) (I : finType) (h : I -> R).

(* I_j and d_j. *)
Definition supp := [set i | h i != 0].
Definition weight := #|supp|.

(* (1): the word b satisfies the check. *)
Definition satisfies (b : I -> R) := \sum_(i in supp) b i * h i == 0.

(* C_j. A word on I_j is written as a word on I that is 0 outside I_j. *)
Definition C := [set b : {ffun I -> R} | satisfies b & [forall i in ~: supp, b i == 0]].

(* (3)-(5). They say that f lies in P_j, the convex hull of the indicator vectors of C_j. *)
Definition Q_row (f : I -> R -> F) (w : {ffun I -> R} -> F) := [/\
  (* 3 *) forall b, b \in C -> 0 <= w b,
  (* 4 *) \sum_(b in C) w b = 1 &
  (* 5 *) forall i a, i \in supp -> a != 0 -> f i a = \sum_(b in C | b i == a) w b].

(* The map kappa_j, and the printed formula for its image. *)
Definition kappa (b : I -> R) (a : R) := #|[set i in supp | b i * h i == a]|.
Definition T_formula (k : R -> nat) :=
  (\sum_(a | a != 0) a *+ k a == 0) && (\sum_(a | a != 0%R) k a <= weight)%N.

(* T_j as a finite set: the formula keeps each k_a in 0, ..., |I|, and the unused k_0 is 0. *)
Definition counts := {ffun R -> 'I_#|I|.+1}.
Definition T := [set k : counts | T_formula (fun a => k a) & k 0 == ord0].

(* The sum in (11), as printed and as repaired. *)
Inductive version := printed | repaired.
Definition sum_11 (v : version) (i : I) (z : R -> F) :=
  match v with
  | printed => \sum_(a | a != 0) \sum_(b | (b != 0) && (b * h i == a)) z b
  | repaired => \sum_(b | b != 0) z b
  end.

(* (7)-(11). [z i k a] is z_{i,j,k}^(a), and b stands for beta. *)
Definition U_row v (f : I -> R -> F) (sigma : counts -> F) (z : I -> counts -> R -> F) := [/\
  (* 7 *) forall i a, i \in supp -> a != 0 -> f i a = \sum_(k in T) z i k a,
  (* 8 *) \sum_(k in T) sigma k = 1,
  (* 9 *) forall k a, k \in T -> a != 0 ->
          \sum_(i in supp) \sum_(b | (b != 0) && (b * h i == a)) z i k b = (k a)%:R * sigma k,
  (* 10 *) forall i k a, i \in supp -> k \in T -> a != 0 -> 0 <= z i k a &
  (* 11 *) forall i k, i \in supp -> k \in T -> sum_11 v i (z i k) <= sigma k].

(* The coordinates (i, b) that the printed (9) and (11) both leave out. *)
Definition annihilated i b := [&& i \in supp, b != 0 & b * h i == 0].

(* A linear form on the coordinates of the row: its value at f, and at the indicator of a word. *)
Definition dot (c f : I -> R -> F) := \sum_(i in supp) \sum_(a | a != 0) c i a * f i a.
Definition dot_word (c : I -> R -> F) (b : I -> R) := \sum_(i in supp | b i != 0) c i (b i).
End Row.

(** * The whole matrix: [H j] is its row j *)
Section Matrix.
Variables (F : realFieldType) (R : finRingType) (m n : nat) (H : 'M[R]_(m, n)).
Implicit Types (f : 'I_n -> R -> F) (i : 'I_n) (j : 'I_m).

(* The projections of Q and U on f. No constraint mentions a zero column. *)
Definition Q_bar f := exists w, forall j, Q_row (H j) f (w j).
Definition U v f sigma z := forall j, U_row (H j) v f (sigma j) (z j).
Definition U_bar v f := exists sigma z, U v f sigma z.

(* The columns of the cascade: [inl i] is b_i and [inr (j, l)] is chi_l^j. Those with l outside
   1, ..., d_j - 3 are zero columns. [join x y] is the vector (x | y). *)
Definition column := ('I_n + 'I_m * 'I_n)%type.
Definition join A (x : 'I_n -> A) (y : 'I_m * 'I_n -> A) (c : column) :=
  match c with inl i => x i | inr jl => y jl end.

(* The terms b_{i_t} H_{j,i_t} and chi_l^j as rows of coefficients, where I_j = {i_1 < i_2 < ...}. *)
Definition place j i := (index i (enum (supp (H j)))).+1.
Definition bH j (t : nat) : {ffun column -> R} :=
  finfun (join (fun i => if place j i == t then H j i else 0) (fun _ => 0)).
Definition chi j (l : nat) : {ffun column -> R} :=
  finfun (join (fun _ => 0) (fun jl => if (jl.1 == j) && (l == jl.2) then 1 else 0)).

(* The checks that replace row j. A row of weight under 4 stays as it is. *)
Definition cascade j : seq {ffun column -> R} :=
  let d := weight (H j) in
  if (d < 4)%N then [:: finfun (join (H j) (fun _ => 0))] else
  (* 23 *) [:: bH j 1 + bH j 2 + chi j 1] ++
  (* 24 *) [seq - chi j l + bH j (l + 2) + chi j (l + 1) | l <- iota 1 (d - 4)] ++
  (* 25 *) [:: - chi j (d - 3) + bH j (d - 1) + bH j d].

(* The projection of S on f: (3)-(5) for every check r of the cascade, on the vector (f | h). *)
Definition S_bar f := exists h w, forall j r, r \in cascade j -> Q_row r (join f h) (w j r).

(* Some row uses column i. The cap of column i holds on U as printed. *)
Definition used i := exists j, H j i != 0.
Definition capped i := forall f, U_bar printed f -> \sum_(a | a != 0) f i a <= 1.
End Matrix.

Definition is_unit (R : finRingType) (x : R) := exists y, x * y = 1 /\ y * x = 1.

(** * The statements *)

(* Proposition III.1, with the hypothesis on k that the print omits. G is Gamma. *)
Definition flow_decomposition_statement : Prop :=
  forall (R : finRingType) (G : finType) (M : nat) (k : R -> nat) (x : G -> R -> nat),
  let C_k := [set c : {ffun G -> R} |
    \sum_i c i == 0 & [forall (a | a != 0), #|[set i | c i == a]| == k a]] in
  \sum_(a | a != 0) a *+ k a = 0 ->
  (* 18 *) (forall a, a != 0 -> (\sum_i x i a = k a * M)%N) ->
  (* 19 *) (forall i, (\sum_(a | a != 0%R) x i a <= M)%N) ->
  exists w : {ffun G -> R} -> nat,
  (* 20 *) (\sum_(c in C_k) w c)%N = M /\
  (* 21 *) forall i a, a != 0 -> x i a = (\sum_(c in C_k | c i == a) w c)%N.

(* Theorem III.2 ("Theorem 1") holds once (11) is repaired. *)
Definition u_repaired_equals_q_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  forall f : 'I_n -> R -> F, U_bar H repaired f <-> Q_bar H f.

(* As printed, it holds exactly when U implies the cap of every column that a row uses. *)
Definition u_equals_q_iff_caps_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  (forall f : 'I_n -> R -> F, U_bar H printed f <-> Q_bar H f) <->
  (forall i, used H i -> capped F H i).

(* A unit anywhere in a column gives its cap. *)
Definition unit_gives_cap_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  forall j i, is_unit (H j i) -> capped F H i.

(* As printed, row j allows a point p of P_j plus any amounts on its annihilated coordinates. *)
Definition printed_u_rows_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  forall f : 'I_n -> R -> F, U_bar H printed f <->
  forall j, exists p w, Q_row (H j) p w /\
    forall i a, i \in supp (H j) -> a != 0 ->
    if annihilated (H j) i a then p i a <= f i a else p i a == f i a.

(* Theorem IV.1. *)
Definition cascade_code_statement : Prop :=
  forall (R : finRingType) m n (H : 'M[R]_(m, n)) j (b : 'I_n -> R),
  satisfies (H j) b <-> exists x, forall r, r \in cascade H j -> satisfies r (join b x).

(* Theorem IV.2. *)
Definition s_equals_q_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  forall f : 'I_n -> R -> F, S_bar H f <-> Q_bar H f.

(* As printed, Theorem III.2 is false for H = [1 2] over Z4. *)
Definition printed_theorem_false_statement : Prop :=
  let H : 'M['Z_4]_(1, 2) := \matrix_(j, i) (if i == ord0 then 1 else 2%:R) in
  forall F : realFieldType, exists f : 'I_2 -> 'Z_4 -> F, U_bar H printed f /\ ~ Q_bar H f.

(* Bounds on the local codewords add up to a bound on U as printed, if no annihilated coordinate
   has a positive coefficient. *)
Definition printed_u_bound_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  forall (lambda : 'I_m -> 'I_n -> R -> F) (mu : 'I_m -> F),
  (forall j i a, annihilated (H j) i a -> lambda j i a <= 0) ->
  (forall j b, b \in C (H j) -> dot_word (H j) (lambda j) b <= mu j) ->
  forall f, U_bar H printed f -> \sum_j dot (H j) (lambda j) f <= \sum_j mu j.

(* (12)-(14) follow from the printed (7)-(11) if no column is zero, and U keeps each annihilated
   coordinate at most 1 in a row of weight 1, and at most 0 in a heavier row. *)
Definition implied_bounds_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  (forall i, used H i) ->
  (forall j i a (f : 'I_n -> R -> F), annihilated (H j) i a -> U_bar H printed f ->
     f i a <= if weight (H j) == 1%N then 1 else 0) ->
  forall (f : 'I_n -> R -> F) sigma z, U H printed f sigma z -> [/\
  (* 12 *) forall i a, a != 0 -> 0 <= f i a <= 1,
  (* 13 *) forall j k, k \in T (H j) -> 0 <= sigma j k <= 1 &
  (* 14 *) forall j i k a, i \in supp (H j) -> k \in T (H j) -> a != 0 -> z j i k a <= sigma j k].

(* Three cases in which the printed formula for T_j is the image of kappa_j. In the third, all
   entries but h_i0 are units, and the left ideal R h_i0 is half of the ring. *)
Definition composition_set_statement : Prop :=
  forall (R : finRingType) (I : finType) (h : I -> R),
  [\/ forall i, i \in supp h -> is_unit (h i),
      (weight h <= 1)%N |
      odd (weight h) /\ exists i0, (2 * #|[set (b * h i0)%R | b : R]| = #|R|)%N /\
        forall i, i \in supp h -> i != i0 -> is_unit (h i)] ->
  forall k, T_formula h k <-> exists2 b, b \in C h & forall a, a != 0 -> kappa h b a = k a.

(* A bound on the local codewords of a row holds on Q. *)
Definition q_bound_statement : Prop :=
  forall (F : realFieldType) (R : finRingType) m n (H : 'M[R]_(m, n)),
  forall j (lambda : 'I_n -> R -> F) (mu : F),
  (forall b, b \in C (H j) -> dot_word (H j) lambda b <= mu) ->
  forall f, Q_bar H f -> dot (H j) lambda f <= mu.

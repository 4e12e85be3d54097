(* The polytopes Q, U and S of Skachek, Flanagan, Byrne and Greferath, "Polytope Representations
   for Linear-Programming Decoding of Non-Binary Linear Codes", by the paper's equation numbers,
   and the statements that Theorems.v proves about them. The last part defines what
   `lpverify verify --coq` proves about the ring and H of one certificate. This file holds no proof.

   R is a finite ring with 1 <> 0, commutative or not, and F is an ordered field.
   [f i a] is f_i^(a); nothing reads it at a = 0. [a *+ k] is a + ... + a with k terms,
   [k%:R] is the number k in F, [#|A|] is the size of A, and [(...)%N] is arithmetic in N. *)
From Coq Require Import BinInt.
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

(** * What a certificate states

   A certificate writes everything with binary integers, the type Z. The elements of the ring
   are numbered from 0, and the columns from 1. *)

(* The ring is its two tables. A row of H is its pairs (column, nonzero entry). *)
Record code := Code {
  add_table : seq (seq Z);
  mul_table : seq (seq Z);
  code_length : Z;
  sparse_rows : seq (seq (Z * Z)) }.

(* Item k of a list, from 0; a cell of a table; and the value that a list of pairs gives to a key. *)
Definition item A (default : A) (s : seq A) (k : Z) := nth default s (Z.to_nat k).
Definition cell (table : seq (seq Z)) (a b : Z) := item 0%Z (item [::] table a) b.
Fixpoint lookup (pairs : seq (Z * Z)) (key : Z) : Z :=
  if pairs is (k, value) :: rest then if (k =? key)%Z then value else lookup rest key else 0%Z.

(* A ring whose elements are numbered 0, ..., q - 1 so that it has the tables of the code. *)
Record ring_of (c : code) := RingOf {
  carrier :> finRingType;
  number : carrier -> Z;
  number_injective : injective number;
  number_range : forall a, (0 <= a < Z.of_nat (size (add_table c)))%Z <-> exists x, a = number x;
  number_zero : number 0 = 0%Z;
  number_add : forall x y, number (x + y) = cell (add_table c) (number x) (number y);
  number_mul : forall x y, number (x * y) = cell (mul_table c) (number x) (number y) }.

(* The element with the number a. *)
Definition element c (R : ring_of c) (a : Z) : R := odflt 0 [pick x | (number x =? a)%Z].

(* The columns of the code, the number of each, and the matrix H. *)
Notation position c := 'I_(Z.to_nat (code_length c)).
Definition column_number n (i : 'I_n) := (Z.of_nat i + 1)%Z.
Definition matrix_of c (R : ring_of c) :=
  \matrix_(j < size (sparse_rows c), i < Z.to_nat (code_length c))
    element R (lookup (nth [::] (sparse_rows c) j) (column_number i)).

(* An integer, and a fraction such as -7 # 3, as elements of F. *)
Definition of_Z (F : realFieldType) (z : Z) : F := (Z.to_nat z)%:R - (Z.to_nat (- z))%:R.
Record fraction := Fraction { numerator : Z; denominator : positive }.
Infix "#" := Fraction (at level 55, no associativity) : Z_scope.
Definition of_fraction F (x : fraction) := of_Z F (numerator x) / of_Z F (Z.pos (denominator x)).

(** ** The claims of `check` *)

(* The tables are those of a ring. Every other claim is about all rings with these tables. *)
Definition tables_form_a_ring c := inhabited (ring_of c).

Definition u_is_q (v : version) c :=
  forall (F : realFieldType) (R : ring_of c) (f : position c -> R -> F),
  U_bar (matrix_of R) v f <-> Q_bar (matrix_of R) f.

Definition u_is_larger_than_q (v : version) c :=
  forall (F : realFieldType) (R : ring_of c), exists f : position c -> R -> F,
  U_bar (matrix_of R) v f /\ ~ Q_bar (matrix_of R) f.

Definition cascade_has_the_code c :=
  forall (R : ring_of c) j (b : position c -> R),
  satisfies (matrix_of R j) b <->
  exists x, forall r, r \in cascade (matrix_of R) j -> satisfies r (join b x).

Definition s_is_q c :=
  forall (F : realFieldType) (R : ring_of c) (f : position c -> R -> F),
  S_bar (matrix_of R) f <-> Q_bar (matrix_of R) f.

(** ** Codewords, and the polytope of the decoder *)
Section Decoder.
Variables (F : realFieldType) (R : finRingType) (m n : nat) (H : 'M[R]_(m, n)).
Implicit Types (f : 'I_n -> R -> F) (b : 'I_n -> R).

Definition is_codeword b := forall j, satisfies (H j) b.
Definition hamming_weight b := #|[set i | b i != 0]|.

(* The share of the symbol a in column i. The symbol 0 has what the others leave. *)
Definition share f i a := if a == 0 then 1 - \sum_(x | x != 0) f i x else f i a.

(* The projection of Q. That no share is negative is news only in a zero column. *)
Definition in_polytope f := Q_bar H f /\ forall i a, 0 <= share f i a.

(* The distance from f to the word b: the cost of f, up to a constant and a positive factor, when a
   symmetric channel delivers b. Where f is the indicator of a word, it is the Hamming distance. *)
Definition distance_to b f := \sum_i (1 - share f i (b i)).
End Decoder.

(* The word that a list of numbers spells. *)
Definition word_of c (R : ring_of c) (symbols : seq Z) (i : position c) :=
  element R (nth 0%Z symbols i).

(** ** The claims of `decode` *)

(* A table of costs has a line for each column, and in it an entry for each symbol, from 0. *)
Inductive price := Barred | Cost of fraction.

Section Costs.
Variables (c : code) (costs : seq (seq price)) (F : realFieldType) (R : ring_of c).
Implicit Types (f : position c -> R -> F) (b : position c -> R) (i : position c) (a : R).

Definition price_of i a := item Barred (nth [::] costs i) (number a).
Definition is_allowed i a := if price_of i a is Cost _ then true else false.
Definition cost_of i a := if price_of i a is Cost x then of_fraction F x else 0.

(* (2), and the points over which the decoder minimises it. *)
Definition point_cost f := \sum_i \sum_a cost_of i a * share f i a.
Definition feasible f :=
  in_polytope (matrix_of R) f /\ forall i a, share f i a != 0 -> is_allowed i a.

(* The same for words. *)
Definition word_cost b := \sum_i cost_of i (b i).
Definition candidate b := is_codeword (matrix_of R) b /\ forall i, is_allowed i (b i).

(* The point whose line i lists f_i^(a) for the symbols a from 1. *)
Definition point_of (lines : seq (seq fraction)) i a :=
  of_fraction F (item (0 # 1)%Z (nth [::] lines i) (number a - 1)%Z).
End Costs.

Definition lp_optimum c costs (point : seq (seq fraction)) (objective : fraction) :=
  forall (F : realFieldType) (R : ring_of c), let optimum := @point_of c F R point in [/\
  feasible costs optimum,
  point_cost costs optimum = of_fraction F objective &
  forall f : position c -> R -> F, feasible costs f -> of_fraction F objective <= point_cost costs f].

Definition lp_infeasible c costs :=
  forall (F : realFieldType) (R : ring_of c) (f : position c -> R -> F), ~ feasible costs f.

(* `decode --cuts` adds checks that every codeword satisfies, and solves the LP of the larger H. *)
Definition with_checks c checks :=
  Code (add_table c) (mul_table c) (code_length c) (sparse_rows c ++ checks).

Definition checks_are_redundant c (checks : seq (seq (Z * Z))) :=
  forall (R : ring_of c) (b : position c -> R), is_codeword (matrix_of R) b ->
  all (fun r => satisfies (fun i => element R (lookup r (column_number i))) b) checks.

(* A word is a most likely codeword if the next two hold with the same number. *)
Definition codeword_costs c costs (word : seq Z) (objective : fraction) :=
  forall (F : realFieldType) (R : ring_of c),
  candidate costs (word_of R word) /\ word_cost costs F (word_of R word) = of_fraction F objective.

Definition no_codeword_costs_less c costs (bound : fraction) :=
  forall (F : realFieldType) (R : ring_of c) (b : position c -> R),
  candidate costs b -> of_fraction F bound <= word_cost costs F b.

Definition every_codeword_is_barred c costs :=
  forall (R : ring_of c) (b : position c -> R), ~ candidate costs b.

(** ** The claims of `distance` *)

Definition nonzero_codeword c (word : seq Z) (d : Z) :=
  forall R : ring_of c, let b := word_of R word in
  [/\ is_codeword (matrix_of R) b, Z.of_nat (hamming_weight b) = d & (0 < d)%Z].

Definition minimum_distance_at_least c (d : Z) :=
  forall (R : ring_of c) (b : position c -> R), is_codeword (matrix_of R) b ->
  hamming_weight b = 0%N \/ (d <= Z.of_nat (hamming_weight b))%Z.

(* With x_i the sum of f_i^(a) over the nonzero a: the sum of the x_i is at least d times each. *)
Definition max_fractional_distance_at_least c (d : fraction) :=
  forall (F : realFieldType) (R : ring_of c) (f : position c -> R -> F),
  let x i := \sum_(a | a != 0) f i a in
  in_polytope (matrix_of R) f -> forall i, of_fraction F d * x i <= \sum_k x k.

(* At some point, the sum of the x_i is at most d times one of them, which is positive. *)
Definition max_fractional_distance_at_most c (d : fraction) :=
  forall (F : realFieldType) (R : ring_of c), exists (f : position c -> R -> F) i,
  let x i := \sum_(a | a != 0) f i a in
  [/\ in_polytope (matrix_of R) f, 0 < x i & \sum_k x k <= of_fraction F d * x i].

(* The max-fractional distance is infinite. *)
Definition polytope_is_zero c :=
  forall (F : realFieldType) (R : ring_of c) (f : position c -> R -> F),
  in_polytope (matrix_of R) f -> forall i a, a != 0 -> f i a = 0.

(* After at most t symbol errors, a point that costs no more than the word sent is that word. *)
Definition corrects_errors c (t : Z) :=
  forall (F : realFieldType) (R : ring_of c) (sent received : position c -> R),
  let errors := hamming_weight (fun i => received i - sent i) in
  is_codeword (matrix_of R) sent -> (Z.of_nat errors <= t)%Z ->
  forall f : position c -> R -> F, in_polytope (matrix_of R) f ->
  distance_to received f <= errors%:R -> forall i, share f i (sent i) = 1.

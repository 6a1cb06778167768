(** The two brokers that the theorems speak of. Both hold a dyadic price, and add up the bits that it gets. *)
Require Import Reals ZArith List.
From Brokerage Require Import Statements.
Import ListNotations.
Open Scope Z_scope.

(** * Dyadic intervals

    An interval is the list of the answers that led to it from [0, 1], the last one first. The answer [true] means
    "too high", and leads to the lower half. *)
Definition interval := list bool.

Fixpoint index (u : interval) : Z :=
  match u with [] => 0 | high :: parent => 2 * index parent + (if high then 0 else 1) end.

(** The pair (i, d) stands for i / 2^d. *)
Definition dyadic : Type := Z * nat.
Definition value (p : dyadic) : R := (IZR (fst p) / 2 ^ snd p)%R.

Definition midpoint (u : interval) : dyadic := (2 * index u + 1, S (length u)).
Definition endpoint (upper : bool) (u : interval) : dyadic := (index u + (if upper then 1 else 0), length u).

(** The lead is the number of ones, less the number of rounds. *)
Definition vote (first second : bool) : Z := Z.b2z first + Z.b2z second - 1.

(** * Median Binary Search: the paper's Algorithm 2, with delta = 2/T^3 *)
Record epoch := { place : interval; epoch_rounds : Z; epoch_lead : Z }.

Definition mbs_observe (ends : Z -> Z -> bool) (e : epoch) (first second : bool) : epoch :=
  let rounds := epoch_rounds e + 1 in
  let lead := epoch_lead e + vote first second in
  if ends rounds lead then Build_epoch ((0 <? lead) :: place e) 0 0 else Build_epoch (place e) rounds lead.

(** With s = 2 rounds and Y = lead + rounds ones, this is the paper's |Y/s - 1/2| > sqrt(ln(2/delta)/(2s)). *)
Definition ends_epoch (T : nat) (rounds lead : Z) : bool :=
  if Rlt_dec (IZR rounds * (3 * ln (INR T))) (IZR (lead * lead)) then true else false.

Definition mbs (T : nat) : broker := {|
  start := Build_epoch [] 0 0;
  post e := value (midpoint (place e));
  observe := mbs_observe (ends_epoch T)
|}.

(** * bracket *)

(** A test ends when a bet k = 0, 1, 2, ... wins. None wins from log2 |lead| on: see [no_winner]. *)
Definition wins (hint : nat) (rounds size : Z) (bet : nat) : bool :=
  let k := Z.of_nat bet in (4 + Z.abs (k - Z.of_nat hint)) * (2 ^ k * 2 ^ k) <=? 2 * 2 ^ k * size - rounds.

Definition least_winner (hint : nat) (rounds size : Z) : option nat :=
  find (wins hint rounds size) (seq 0 (Z.to_nat (Z.log2 size))).

(** A step tests the midpoint of an interval, and then the end that the answer points to. *)
Inductive stage := Middle (u : interval) | End (u : interval) (high : bool).

Definition tested (at_ : stage) : dyadic :=
  match at_ with Middle u => midpoint u | End u high => endpoint (negb high) u end.

(** The ends 0 and 1 need no test. An interval touches one of them if all its answers are the same. *)
Definition next (at_ : stage) (high : bool) : stage :=
  match at_ with
  | Middle u => if forallb (Bool.eqb high) u then Middle (high :: u) else End u high
  | End u before => if Bool.eqb high before then Middle (tl u) else Middle (before :: u)
  end.

(** There is a hint for each answer. *)
Record test := { stage_of : stage; hints : bool -> nat; test_rounds : Z; test_lead : Z }.

Definition update {A} (pair : bool -> A) (which : bool) (new : A) : bool -> A :=
  let other := pair (negb which) in fun b => if Bool.eqb b which then new else other.

Definition bracket_observe (t : test) (first second : bool) : test :=
  let rounds := test_rounds t + 1 in
  let lead := test_lead t + vote first second in
  let high := 0 <? lead in
  match least_winner (hints t high) rounds (Z.abs lead) with
  | Some k => Build_test (next (stage_of t) high) (update (hints t) high k) 0 0
  | None => Build_test (stage_of t) (hints t) rounds lead
  end.

Definition bracket : broker := {|
  start := Build_test (Middle []) (fun _ => O) 0 0;
  post t := value (tested (stage_of t));
  observe := bracket_observe
|}.

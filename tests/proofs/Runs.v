(** Runs to play, and their prices in few words. *)
Require Import ZArith List String Ascii.
From Brokerage Require Import Brokers.
Import ListNotations.
Open Scope Z_scope.

Definition run := list (bool * bool).

(** A digit for each round: 2 first + second. *)
Definition decode (digits : list string) : run :=
  map (fun '(Ascii second first _ _ _ _ _ _) => (first, second)) (flat_map list_ascii_of_string digits).

(** In the order of their digits. *)
Fixpoint all_runs (rounds : nat) : list run :=
  match rounds with
  | O => [[]]
  | S rest => flat_map (fun bits => map (cons bits) (all_runs rest)) (list_prod [false; true] [false; true])
  end.

(** The run, the round, i and d, wherever the price i / 2^d is written otherwise than the one before. *)
Fixpoint changes (number round : Z) (last : dyadic) (prices : list dyadic) : list Z :=
  match prices with
  | [] => []
  | (i, d) :: rest =>
      (if (i =? fst last) && (d =? snd last)%nat then [] else [number; round; i; Z.of_nat d])%bool
      ++ changes number (round + 1) (i, d) rest
  end.

(** Each run is taken to start from 1/2. One without prices shows as a change in round -1. *)
Definition all_changes (play : run -> option (list dyadic)) (runs : list run) : list (list Z) :=
  snd (fold_left (fun '(number, found) bits =>
    (number + 1, match option_map (changes number 0 (1, 1%nat)) (play bits) with
                 | Some [] => found
                 | Some new => new :: found
                 | None => [number; -1; 0; 0] :: found
                 end)) runs (0, [])).

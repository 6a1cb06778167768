(** The prices that the brokers post on given bits, computed on integers. tests/proofs compares them with the C++. *)
Require Import Reals Lra Lia List Bool.
From Brokerage Require Import Statements Brokers.
Import ListNotations.
Open Scope Z_scope.

(** Before the first round, and after each. *)
Fixpoint prices (B : broker) (s : state B) (bits : list (bool * bool)) : list R :=
  post B s :: match bits with [] => [] | (a, b) :: rest => prices B (observe B s a b) rest end.

Fixpoint bracket_prices (t : test) (bits : list (bool * bool)) : list dyadic :=
  tested (stage_of t) :: match bits with [] => [] | (a, b) :: rest => bracket_prices (bracket_observe t a b) rest end.

Lemma bracket_prices_are_posted bits : forall t, prices bracket t bits = map value (bracket_prices t bits).
Proof. induction bits as [|[a b] rest IH]; intros t; simpl; [|rewrite IH]; easy. Qed.

(** The rule of MBS, with 3 ln T replaced by threshold / 2^60. *)
Definition ends_at (threshold rounds lead : Z) : bool := rounds * threshold <? lead * lead * 2 ^ 60.

(** Nothing, if the two thresholds ever disagree. *)
Fixpoint mbs_prices (low high : Z) (e : epoch) (bits : list (bool * bool)) : option (list dyadic) :=
  option_map (cons (midpoint (place e))) match bits with
    | [] => Some []
    | (a, b) :: rest =>
        let ends threshold := ends_at threshold (epoch_rounds e + 1) (epoch_lead e + vote a b) in
        if eqb (ends low) (ends high) then mbs_prices low high (mbs_observe (ends_at low) e a b) rest else None
  end.

Definition encloses (T : nat) (low high : Z) : Prop := (IZR low <= 3 * ln (INR T) * IZR (2 ^ 60) <= IZR high)%R.

Lemma enclosure_decides T low high rounds lead : encloses T low high -> 0 <= rounds ->
  ends_at low rounds lead = ends_at high rounds lead -> ends_epoch T rounds lead = ends_at low rounds lead.
Proof.
  unfold encloses, ends_epoch, ends_at. assert (0 < IZR (2 ^ 60))%R by now apply IZR_lt.
  intros ? ?%IZR_le. destruct (Z.ltb_spec (rounds * low) (lead * lead * 2 ^ 60)) as [_ | E%IZR_le].
  - intros E%eq_sym%Z.ltb_lt%IZR_lt. rewrite !mult_IZR in *. destruct Rlt_dec; [easy | nra].
  - intros _. rewrite !mult_IZR in *. destruct Rlt_dec; [nra | easy].
Qed.

Lemma mbs_prices_are_posted T low high bits : encloses T low high -> forall e posted, 0 <= epoch_rounds e ->
  mbs_prices low high e bits = Some posted -> prices (mbs T) e bits = map value posted.
Proof.
  intros enclosed. induction bits as [|[a b] rest IH]; intros e posted ?; cbn [mbs_prices]; [now intros [= <-]|].
  destruct eqb eqn:agree; [|easy]. apply eqb_prop, (enclosure_decides T) in agree; [|easy | lia].
  destruct mbs_prices eqn:later; [intros [= <-] | easy]. simpl. f_equal.
  unfold mbs_observe in *. rewrite agree. apply IH; [destruct (ends_at low _ _); simpl; lia | easy].
Qed.

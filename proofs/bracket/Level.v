(** The level of a price, and steps 2 and 4. A "purse" is a function of a test's state that bounds what is still to come:
    the loss of its remaining rounds, plus the miss that its winner leaves if that bet is not bad. *)
Require Import Reals Arith Lra Lia.
From Brokerage Require Import Statements Brokers Numbers Round Tree Rule.
Open Scope R_scope.

(** The j with 3/4 < 2^j a <= 3/2, but at most [cap]. *)
Fixpoint level (cap : nat) (a : R) : nat :=
  match cap with O => O | S less => if Rlt_dec (3 / 4) a then O else S (level less (2 * a)) end.

Lemma level_le_cap cap : forall a, (level cap a <= cap)%nat.
Proof. induction cap; intros; simpl; [|destruct Rlt_dec; [|specialize (IHcap (2 * a))]]; lia. Qed.

Lemma level_antitone cap : forall a b, a <= b -> (level cap b <= level cap a)%nat.
Proof. induction cap; intros; simpl; [|do 2 destruct Rlt_dec]; try lia; try lra. apply le_n_S, IHcap. lra. Qed.

Lemma gap_below cap : forall a, a <= 3 / 2 -> a <= 3 / 2 * scale (level cap a).
Proof.
  induction cap; intros; simpl; [|destruct Rlt_dec]; try (unfold scale; simpl; lra).
  rewrite scale_succ. specialize (IHcap (2 * a)). lra.
Qed.

Lemma gap_above cap : forall a, (level cap a < cap)%nat -> 3 / 4 * scale (level cap a) < a.
Proof.
  induction cap; intros a; simpl; [lia|]. destruct Rlt_dec; [unfold scale; simpl; lra|].
  intros H%Nat.succ_lt_mono%IHcap. rewrite scale_succ. lra.
Qed.

(** A level above K is cheap. Any other test has a fee, and every round an allowance. *)
Definition fee (K j : nat) : R := if (j <=? K)%nat then 5.4 else 0.
Definition allowance (K : nat) : R := 7.4 * (scale K * scale K).

Lemma allowance_nonneg K : 0 <= allowance K.
Proof. pose proof (scale_range K). unfold allowance. nra. Qed.

Lemma scale_square k : 4 ^ k * (scale k * scale k) = 1.
Proof. replace 4 with (2 * 2) by ring. rewrite Rpow_mult_distr. pose proof (scale_inverse k). nra. Qed.

Section Purse.
  (** The test starts with the miss d, at a price of level j on the side [high]. *)
  Variables (K j : nat) (f d : R) (high : bool).

  (** The purse may run into debt. The reserve for bad bets then takes 0.314 (d + debt) + 0.446. *)
  Record is_purse (debt : R) (purse : Z -> Z -> R) : Prop := {
    debt_range : 0 <= debt <= 1;
    pays_rounds r l : loss f + mean f (fun a b => purse (r + 1)%Z (l + vote a b)%Z) <= purse r l + allowance K;
    above_debt r l : (0 <= r)%Z -> log_wealth high j r l <= 5 + d -> - debt <= purse r l;
    pays_miss r l k : log_wealth high j r l <= 5 + d -> (j <= k + 2)%nat -> 3 / 2 * 4 ^ k <= IZR r ->
      distance k j <= purse r l;
    affordable : purse 0%Z 0%Z + 0.314 * (d + debt) + 0.446 <= d + fee K j
  }.

  Let a := sign high * (2 * f - 1).

  Lemma loss_by_gap : loss f = a * a / 2.
  Proof. unfold a, loss. destruct high; simpl; field. Qed.

  Lemma miss_of_good_bet k : (j <= k + 2)%nat ->
    distance k j <= 2 + 4 ^ k * (scale j * scale j) / 64 /\
      distance k j + 2 / 3 <= 128 / 3 * (4 ^ k * (scale j * scale j)).
  Proof.
    intros good. set (i := (k + 2 - j)%nat). assert (E : (k + 2 = i + j)%nat) by lia. clearbody i.
    pose proof (f_equal INR E) as linear. pose proof (f_equal (pow 4) E) as power.
    rewrite !plus_INR in linear. rewrite !pow_add in power. simpl in linear.
    replace (4 ^ k) with (4 ^ i / 16 * 4 ^ j) by lra. rewrite Rmult_assoc, scale_square.
    unfold distance. replace (INR k - INR j) with (INR i - 2) by lra. clear.
    do 5 (destruct i as [|i]; [simpl; without_abs; lra|]).
    assert (INR i + 1 <= 4 ^ i) by (induction i; [|rewrite S_INR; pose proof (pos_INR i)]; simpl; lra).
    rewrite !S_INR. pose proof (pos_INR i). simpl. without_abs; lra.
  Qed.

  (** The log-wealth of the bet (high, j) gains in proportion to the loss, and stops at 5 + d. *)
  Lemma dear_purse : 0 <= d -> (j <= K)%nat -> 3 / 4 * scale j <= a <= 3 / 2 * scale j ->
    is_purse 0 (fun r l => 7 / 12 * (5 + d - log_wealth high j r l) + 2 + IZR r * (scale j * scale j) / 96).
  Proof.
    intros Hd dear%Nat.leb_le Ha. pose proof (scale_range j). assert (0 <= scale j * scale j) by nra. split.
    - lra.
    - intros r l. pose proof (allowance_nonneg K). rewrite loss_by_gap.
      assert (gain : a * a / 2 + scale j * scale j / 96 <= 7 / 12 * (2 * scale j * a - scale j * scale j)) by nra.
      unfold mean, log_wealth. rewrite !plus_IZR. unfold vote, a in *. simpl. lra.
    - intros r l ?%IZR_le ?. nra.
    - intros r l k ? [? _]%miss_of_good_bet ?. nra.
    - unfold fee, log_wealth. rewrite dear. lra.
  Qed.

  (** A cheap test saves up its allowance. *)
  Lemma cheap_purse : 0 <= d -> j = S K -> 0 <= a <= 3 / 2 * scale j ->
    is_purse (2 / 3) (fun r _ => 256 / 9 * (scale j * scale j) * IZR r - 2 / 3).
  Proof.
    intros Hd cheap Ha. pose proof (scale_range j). assert (0 <= scale j * scale j) by nra. split.
    - lra.
    - intros r l. rewrite loss_by_gap. unfold mean, allowance. rewrite plus_IZR.
      replace (scale K) with (2 * scale j) by (rewrite cheap, scale_succ; field).
      assert (a * a <= 9 / 4 * (scale j * scale j)) by nra. lra.
    - intros r l ?%IZR_le ?. nra.
    - intros r l k ? [_ ?]%miss_of_good_bet ?. nra.
    - unfold fee. destruct Nat.leb; lra.
  Qed.

  Lemma purse_exists : 0 <= d -> 0 <= a <= 1 -> j = level (S K) a -> exists debt purse, is_purse debt purse.
  Proof.
    intros Hd Ha E. pose proof (gap_below (S K) a) as below. pose proof (gap_above (S K) a) as above.
    pose proof (level_le_cap (S K) a). rewrite <- E in *. destruct (le_lt_dec j K); do 2 eexists.
    - apply dear_purse; try easy. specialize (above ltac:(lia)). lra.
    - apply cheap_purse; [easy | lia | lra].
  Qed.
End Purse.

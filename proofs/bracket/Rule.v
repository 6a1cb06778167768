(** When a test ends, and step 3 of the proof: a small bet wins late. *)
Require Import Reals ZArith Lra Lia List.
From Brokerage Require Import Statements Brokers Numbers Tree.
Open Scope Z_scope.

Lemma find_in_order (holds : nat -> bool) : forall n first k, find holds (seq first n) = Some k ->
  forall j, (first <= j < k)%nat -> holds j = false.
Proof.
  induction n; simpl; intros first k; [easy|]. destruct (holds first) eqn:E; [intros [= ->]; lia|].
  intros H j ?. destruct (Nat.eq_dec first j) as [<-|]; [easy | apply (IHn _ _ H); lia].
Qed.

(** The search for a winner misses none. *)
Lemma no_winner hint rounds size k : 0 <= rounds -> least_winner hint rounds size = None ->
  wins hint rounds size k = false.
Proof.
  intros Hr none. destruct (wins hint rounds size k) eqn:won; [|easy]. rewrite <- won.
  apply (find_none _ _ none), in_seq. apply Z.leb_le in won.
  assert (0 < 2 ^ Z.of_nat k) by (apply Z.pow_pos_nonneg; lia).
  enough (Z.succ (Z.of_nat k) <= Z.log2 size) by lia.
  assert (4 * (2 ^ Z.of_nat k * 2 ^ Z.of_nat k) <= 2 * 2 ^ Z.of_nat k * size) by nia.
  apply Z.log2_le_pow2; [|rewrite Z.pow_succ_r]; nia.
Qed.

Lemma winner_is_late hint rounds size k : size <= rounds -> least_winner hint rounds size = Some k ->
  3 * (2 ^ Z.of_nat k * 2 ^ Z.of_nat k) <= 2 * rounds.
Proof.
  intros Hs least. destruct (find_some _ _ least) as [_ won%Z.leb_le]. destruct k as [|k].
  - change (2 ^ Z.of_nat 0) with 1 in *. lia.
  - pose proof (find_in_order _ _ _ _ least k ltac:(lia)) as lost%Z.leb_gt.
    rewrite Nat2Z.inj_succ, Z.pow_succ_r in * by lia. set (b := 2 ^ Z.of_nat k) in *.
    assert (0 <= b * b) by nia. set (e := Z.abs (Z.succ _ - _)) in *.
    assert (0 <= e * (b * b)) by nia. assert (Z.abs (Z.of_nat k - Z.of_nat hint) * (b * b) <= (e + 1) * (b * b)) by nia.
    lia.
Qed.

Lemma winner_lt_rounds hint rounds size k : size <= rounds -> least_winner hint rounds size = Some k ->
  Z.of_nat k < rounds.
Proof. intros H late%winner_is_late; [|easy]. pose proof (Z.pow_gt_lin_r 2 (Z.of_nat k)). nia. Qed.

Open Scope R_scope.

Definition scale (k : nat) : R := / 2 ^ k.
Definition distance (k hint : nat) : R := Rabs (INR k - INR hint).
Definition log_wealth (high : bool) (k : nat) (rounds lead : Z) : R :=
  2 * scale k * (sign high * IZR lead) - IZR rounds * (scale k * scale k).

Lemma scale_inverse k : scale k * 2 ^ k = 1.
Proof. pose proof (two_power_pos k). unfold scale. field. lra. Qed.

Lemma scale_range k : 0 < scale k <= 1.
Proof. pose proof (two_power_pos k). pose proof (scale_inverse k). nra. Qed.

Lemma scale_succ k : scale (S k) = scale k / 2.
Proof. pose proof (two_power_pos k). unfold scale. simpl. field. lra. Qed.

Lemma scale_le j k : (j <= k)%nat -> scale k <= scale j.
Proof. induction 1 as [|k]; [|rewrite scale_succ; pose proof (scale_range k)]; lra. Qed.

Lemma wins_by_wealth hint rounds lead k :
  wins hint rounds (Z.abs lead) k = true <-> 4 + distance k hint <= log_wealth (0 <? lead)%Z k rounds lead.
Proof.
  unfold wins, log_wealth. rewrite Z.leb_le, <- abs_lead. pose proof (two_power_pos k).
  replace (_ - IZR rounds * _) with (IZR (2 * 2 ^ Z.of_nat k * Z.abs lead - rounds) * (scale k * scale k))
    by (rewrite minus_IZR, !mult_IZR, <- pow_IZR; unfold scale; field; lra).
  replace (4 + distance k hint) with
    (IZR ((4 + Z.abs (Z.of_nat k - Z.of_nat hint)) * (2 ^ Z.of_nat k * 2 ^ Z.of_nat k)) * (scale k * scale k))
    by (rewrite !mult_IZR, plus_IZR, abs_IZR, minus_IZR, <- pow_IZR, <- !INR_IZR_INZ; unfold distance, scale; field;
      lra).
  assert (0 < scale k * scale k) by (pose proof (scale_range k); nra).
  split; intros E; [apply IZR_le in E; nra | apply le_IZR; nra].
Qed.

Lemma wealth_below_goal hints rounds lead high k : (0 <= rounds)%Z ->
  least_winner (hints (0 <? lead)%Z) rounds (Z.abs lead) = None ->
  log_wealth high k rounds lead <= 4 + distance k (hints high).
Proof.
  intros Hr none%(no_winner _ _ _ k); [|easy]. destruct (Bool.bool_dec (0 <? lead)%Z high) as [<- | other].
  - apply Rnot_lt_le. intros won%Rlt_le%wins_by_wealth. congruence.
  - assert (0 <= IZR (Z.abs lead)) as size by (apply IZR_le; lia). rewrite abs_lead in size. apply IZR_le in Hr.
    pose proof (scale_range k). assert (0 <= distance k (hints high)) by apply Rabs_pos.
    assert (sign high * IZR lead <= 0) by (destruct high, Z.ltb; simpl in *; easy || lra).
    unfold log_wealth. assert (0 <= scale k * scale k); nra.
Qed.

Lemma rounds_of_winner hint rounds size k : (size <= rounds)%Z -> least_winner hint rounds size = Some k ->
  3 / 2 * 4 ^ k <= IZR rounds.
Proof.
  intros H late%winner_is_late%IZR_le; [|easy]. rewrite !mult_IZR, <- pow_IZR, <- Rpow_mult_distr in late.
  replace (2 * 2) with 4 in late; lra.
Qed.

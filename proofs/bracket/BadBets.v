(** Step 1: bad bets seldom win. A reserve holds, for each of them, what its win would cost times its wealth. *)
Require Import Reals Arith Lra Lia.
From Brokerage Require Import Statements Brokers Numbers Round Hoeffding Tree Rule.
Open Scope R_scope.

(** Over the bets k < n of one sign. The win of k costs c + |k - hint|. *)
Definition reserve (theta c : R) (high : bool) (hint n : nat) (rounds lead : Z) : R :=
  sum n (fun k => (c + distance k hint) *
    wealth (2 * theta * scale k * sign high) (theta * (scale k * scale k)) (theta * (4 + distance k hint)) rounds lead).

Lemma cost_nonneg c k hint : 0 <= c -> 0 <= c + distance k hint.
Proof. intros. apply Rplus_le_le_0_compat; [easy | apply Rabs_pos]. Qed.

Lemma reserve_nonneg theta c high hint n r l : 0 <= c -> 0 <= reserve theta c high hint n r l.
Proof. intros. apply sum_nonneg. auto using Rmult_le_pos, cost_nonneg, wealth_nonneg. Qed.

Lemma reserve_supermartingale f theta c high hint n : 0 <= f <= 1 -> 0 <= c -> 0 <= theta ->
  (forall k, (k < n)%nat -> 2 * (sign high * (2 * f - 1)) <= (1 - theta) * scale k) ->
  supermartingale f (reserve theta c high hint n).
Proof.
  intros Hf Hc Ht bad. apply sum_supermartingale. intros k Hk%bad.
  apply wealth_supermartingale; auto using cost_nonneg. pose proof (scale_range k).
  apply (Rmult_le_compat_l (theta * scale k)) in Hk; [|nra]. destruct high; simpl in *; lra.
Qed.

Lemma reserve_pays theta c hint n r l k : 0 <= c -> 0 <= theta -> (k < n)%nat -> wins hint r (Z.abs l) k = true ->
  c + distance k hint <= reserve theta c (0 <? l)%Z hint n r l.
Proof.
  intros Hc Ht Hk won%wins_by_wealth.
  eapply Rle_trans; [|apply (term_le_sum n _ k); auto using Rmult_le_pos, cost_nonneg, wealth_nonneg].
  rewrite <- (Rmult_1_r (c + _)) at 1. apply Rmult_le_compat_l; [now apply cost_nonneg|].
  apply exp_ge_1. apply (Rmult_le_compat_l theta) in won; [|easy]. unfold log_wealth in won. lra.
Qed.

Lemma two_sided_sum g tail hint n : (forall i, 0 <= g i /\ 0 <= tail i /\ g i + tail (S i) <= tail i) ->
  sum n (fun k => g (k - hint + (hint - k))%nat) <= tail 0%nat + tail 1%nat.
Proof.
  intros H. set (term k := g _).
  assert (falls : forall i, tail (S i) <= tail 1%nat) by (induction i; [|specialize (H (S i))]; lra).
  enough (E : sum n term <= tail (S (hint - n)) + tail 0%nat - tail (n - hint)%nat)
    by (specialize (falls (hint - n)%nat); specialize (H (n - hint)%nat); lra).
  induction n; [specialize (H (S (hint - 0))); simpl; lra|]. cbn [sum]. unfold term at 2.
  destruct (le_lt_dec hint n).
  - replace (hint - S n)%nat with 0%nat by lia. replace (hint - n)%nat with 0%nat in * by lia.
    rewrite Nat.add_0_r, Nat.sub_succ_l by lia. specialize (H (n - hint)%nat). lra.
  - replace (S n - hint)%nat with 0%nat by lia. replace (n - hint)%nat with 0%nat in * by lia.
    replace (S (hint - S n)) with (hint - n)%nat by lia. specialize (H (hint - n)%nat). simpl. lra.
Qed.

(** With x = exp(-theta), the two factors are delta(theta) and eta(theta). *)
Lemma reserve_at_start theta x c high hint n : exp (- theta) <= x < 1 -> 0 <= c ->
  reserve theta c high hint n 0 0 <= c * (x ^ 4 * (1 + x) / (1 - x)) + x ^ 4 * 2 * x / (1 - x) ^ 2.
Proof.
  intros Hx Hc. pose proof (exp_pos (- theta)).
  set (g i := (c + INR i) * x ^ (4 + i)). set (tail i := x ^ (4 + i) * ((c + INR i) / (1 - x) + x / (1 - x) / (1 - x))).
  eapply Rle_trans; [|eapply Rle_trans; [apply (two_sided_sum g tail hint n) | right; unfold tail; simpl; field; lra]].
  - apply sum_le. intros k _. rewrite wealth_at_start. set (i := (_ + _)%nat).
    replace (distance k hint) with (INR i).
    + pose proof (pos_INR i). apply Rmult_le_compat_l; [lra|].
      replace (- (theta * _)) with (INR (4 + i) * - theta) by (rewrite plus_INR; simpl; ring).
      rewrite exp_times. apply pow_incr. lra.
    + unfold distance. rewrite !INR_IZR_INZ, <- minus_IZR, <- abs_IZR. f_equal. lia.
  - intros i. pose proof (pos_INR i). assert (0 <= x ^ (4 + i)) by (apply pow_le; lra).
    assert (0 < / (1 - x)) by (apply Rinv_0_lt_compat; lra). unfold g, tail. repeat split; [nra | |].
    + apply Rmult_le_pos; [easy|]. apply Rplus_le_le_0_compat; repeat apply Rmult_le_pos; lra.
    + right. rewrite S_INR. simpl. field. lra.
Qed.

(** From exp(theta) >= (1 + theta/m)^m. *)
Lemma exp_opp_le n theta x : 0 < theta -> 1 <= x * (1 + theta / 2 ^ n) ^ (2 ^ n) -> exp (- theta) <= x.
Proof.
  intros Ht H. pose proof (two_power_pos n). assert (0 < theta / 2 ^ n) by (apply Rdiv_lt_0_compat; lra).
  assert (0 < (1 + theta / 2 ^ n) ^ (2 ^ n) <= exp theta).
  { split; [apply pow_lt; lra|].
    replace theta with (INR (2 ^ n) * (theta / 2 ^ n)) at 2 by (rewrite pow_INR; change (INR 2) with 2; field; lra).
    rewrite exp_times. apply pow_incr. pose proof (exp_ineq1_le (theta / 2 ^ n)). lra. }
  rewrite exp_Ropp.
  apply Rmult_le_reg_r with (exp theta); [lra|]. rewrite Rinv_l by lra. assert (0 <= x); nra.
Qed.

Lemma wrong_sign_reserve c high hint n : 0 <= c -> reserve 1 c high hint n 0 0 <= 0.04 * c + 0.035.
Proof.
  intros. eapply Rle_trans; [apply (reserve_at_start _ 0.3685); [split|] |]; try lra.
  apply (exp_opp_le 9); cbn [Nat.pow Nat.mul Nat.add]; lra.
Qed.

Lemma too_large_reserve c high hint n : 0 <= c -> reserve (5 / 8) c high hint n 0 0 <= 0.274 * c + 0.411.
Proof.
  intros. eapply Rle_trans; [apply (reserve_at_start _ 0.536); [split|] |]; try lra.
  apply (exp_opp_le 9); cbn [Nat.pow Nat.mul Nat.add]; lra.
Qed.
